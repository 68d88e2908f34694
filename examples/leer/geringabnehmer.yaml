# What `init --type geringabnehmer` asks for.
voraussetzung: >-
  Der Lieferant ist eine Genossenschaft, die ihr Wärmenetz erst noch baut, und der Kunde wird
  Mitglied. Grund- und Arbeitspreis ändern sich am selben Tag.
vorgaben:
  - optionen.zahlung
  - angaben.waermequellen
  - angaben.stationsleistung
auftrag:
  - objekt.leistung_kw
  - objekt.waermebedarf_kwh
  - objekt.leitung_m
  - objekt.wohnflaeche_m2
tarif: |
  positionen:
    grundpreis:
      name: Grundpreis
      einheit:  # nötig: Einheit für „Grundpreis“: €/Jahr, €/Monat oder €/kW/Jahr
      netto:  # nötig: Grundpreis ohne Umsatzsteuer
      formel: GP
    arbeitspreis:
      name: Arbeitspreis
      einheit:  # nötig: Einheit für „Arbeitspreis“: ct/kWh oder €/MWh
      netto:  # nötig: Arbeitspreis ohne Umsatzsteuer
      formel: AP
      mindestmenge:  # Mindestabnahme in kWh im Jahr, wenn es eine gibt
    # Weitere Preise: Entfernen Sie „# “ vor denen, die Sie verlangen.
    # mindestabnahme:  # nur mit „mindestmenge“ beim Arbeitspreis
    #   name: Mindestabnahme
    #   mindestbetrag_von: arbeitspreis
    # mehrlaenge:
    #   name: Mehrlänge der Anschlussleitung
    #   einheit: €/m
    #   netto:  # nötig: Preis je Meter ohne Umsatzsteuer
    #   freimenge:  # nötig: Wie viele Meter ohne Aufpreis sind
    # genossenschaftsanteile:
    #   name: Genossenschaftsanteile
    #   einheit: €/m²
    #   netto:  # nötig: Ein Anteil ohne Umsatzsteuer
    #   je_angefangene:  # nötig: Für wie viele m² Wohnfläche ein Anteil fällig ist
    #   rueckzahlbar: ja

  # Die Gewichte a, b und c ergeben zusammen 1. Für feste Preise löschen Sie „formeln“, „faktoren“
  # und oben die Zeilen mit „formel“.
  formeln:
    GP:
      formel:  # nötig: Formel für den Grundpreis, in der Form GP0 * (a + b * K/K0)
      termine:  # nötig: Tag der Anpassung im Jahr, geschrieben wie „1. Januar“
      rundung: {preis: 2}  # Nachkommastellen des neuen Preises, in seiner Einheit
    AP:
      formel:  # nötig: Formel für den Arbeitspreis, in der Form AP0 * (a + b * B/B0 + c * M/M0)
      termine:  # nötig: Tag der Anpassung im Jahr, geschrieben wie „1. Januar“
      rundung: {preis: 2}  # Nachkommastellen des neuen Preises, in seiner Einheit

  faktoren:
    K:
      name:  # nötig: Name des Index für Ihre festen Kosten
      rolle: kosten
      reihe:  # nötig: Name der Reihe für K; „vertragsgen index DATEI“ zeigt ihn
      basis:  # nötig: Basisjahr der Reihe für K, geschrieben wie 2020=100
      quelle:  # nötig: Wer den Index K veröffentlicht
      basiswert:  # nötig: Der Wert K0, zu dem Ihre Preise gelten
      basiszeitraum:  # nötig: In Worten, aus welcher Zeit K0 stammt
      zeitraum:  # nötig: Welche Werte zählen; {jahre: -1} ist das Vorjahr, {monate: -3} ein Monat
    B:
      name:  # nötig: Name des Index für Ihren Brennstoff
      rolle: brennstoff
      reihe:  # nötig: Name der Reihe für B; „vertragsgen index DATEI“ zeigt ihn
      basis:  # nötig: Basisjahr der Reihe für B, geschrieben wie 2020=100
      quelle:  # nötig: Wer den Index B veröffentlicht
      basiswert:  # nötig: Der Wert B0, zu dem Ihre Preise gelten
      basiszeitraum:  # nötig: In Worten, aus welcher Zeit B0 stammt
      zeitraum:  # nötig: Welche Werte zählen; {jahre: -1} ist das Vorjahr, {monate: -3} ein Monat
    M:
      name:  # nötig: Name des Index für den Wärmemarkt
      rolle: markt
      reihe:  # nötig: Name der Reihe für M; „vertragsgen index DATEI“ zeigt ihn
      basis:  # nötig: Basisjahr der Reihe für M, geschrieben wie 2020=100
      quelle:  # nötig: Wer den Index M veröffentlicht
      basiswert:  # nötig: Der Wert M0, zu dem Ihre Preise gelten
      basiszeitraum:  # nötig: In Worten, aus welcher Zeit M0 stammt
      zeitraum:  # nötig: Welche Werte zählen; {jahre: -1} ist das Vorjahr, {monate: -3} ein Monat
