# What `init --type contracting` asks for.
voraussetzung: >-
  Der Lieferant baut und betreibt eine Heizanlage für ein Gebäude des Kunden. Der Grundpreis ist
  ein Preis je kW.
vorgaben:
  - optionen.versorgung
  - optionen.endschaft
  - angaben.wetterort
  - angaben.deckung_personen
  - angaben.deckung_sachen
auftrag:
  - objekt.bezeichnung
  - objekt.leistung_kw
  - objekt.waermebedarf_kwh
  - optionen.eigentumsart
  - angaben.waermeerzeuger
  - angaben.energietraeger
tarif: |
  positionen:
    grundpreis:
      name: Jahresgrundpreis
      einheit: €/kW/Jahr
      netto:  # nötig: Leistungspreis ohne Umsatzsteuer
      preisname: Leistungspreis
      formel: LP
    arbeitspreis:
      name: Arbeitspreis
      einheit:  # nötig: Einheit für „Arbeitspreis“: ct/kWh oder €/MWh
      netto:  # nötig: Arbeitspreis ohne Umsatzsteuer
      formel: AP
    baukostenzuschuss:
      name: Baukostenzuschuss
      wenn: anschlusskostenbeitrag=einmalzahlung oder anschlusskostenbeitrag=raten
      gilt_fuer: nur mit Anschlusskostenbeitrag
      einheit: €
      auf_anfrage: ja  # der Auftrag nennt den Betrag unter „preise“
    hausanschluss:
      name: Hausanschlusskosten
      wenn: anschlusskostenbeitrag=einmalzahlung oder anschlusskostenbeitrag=raten
      gilt_fuer: nur mit Anschlusskostenbeitrag
      einheit: €
      auf_anfrage: ja  # der Auftrag nennt den Betrag unter „preise“
    anschlusskostenbeitrag:
      name: Anschlusskostenbeitrag
      summe_aus: [baukostenzuschuss, hausanschluss]

  # Die Gewichte a, b und c ergeben zusammen 1.
  formeln:
    LP:
      formel:  # nötig: Formel für den Leistungspreis, in der Form LP0 * (a + b * K/K0)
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
