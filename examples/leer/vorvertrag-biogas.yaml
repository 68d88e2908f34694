# What `init --type vorvertrag-biogas` asks for.
voraussetzung: >-
  Der Lieferant plant ein Netz für die Abwärme seiner Biogasanlage, mit einem Reservekessel. Er
  vereinbart Bruttopreise, und der Arbeitspreis folgt dem Verbraucherpreisindex für Fernwärme.
vorgaben:
  - optionen.anschlusszeitpunkt
  - optionen.zahlung
  - angaben.netzgebiet
auftrag:
  - objekt.leistung_kw
  - objekt.waermebedarf_kwh
  - objekt.leitung_m
  - objekt.zaehler
  - optionen.gebaeude
tarif: |
  brutto_bei:  # nötig: Der Steuersatz in den Bruttopreisen, mit „%“

  positionen:
    grundpreis:
      name: Grundpreis
      einheit: €/Monat
      faelle:
        - wenn: gebaeude=einfamilienhaus
          gilt_fuer: Einfamilienhaus
          brutto:  # nötig: Grundpreis für ein Einfamilienhaus
          frei:  # nötig: Wie lange er anfangs entfällt, in Monaten mit dem Wort „Monate“
        - wenn: gebaeude=mehrfamilienhaus
          gilt_fuer: Mehrfamilienhaus mit einem Zähler
          brutto:  # nötig: Grundpreis für ein Mehrfamilienhaus mit einem Zähler
        - wenn: gebaeude=mehrfamilienhaus_einzelzaehler
          gilt_fuer: Mehrfamilienhaus mit Einzelzählern
          brutto:  # nötig: Grundpreis für ein Mehrfamilienhaus mit Einzelzählern
          zuschlaege:
            - name: Zählerzuschlag
              einheit: €/Zähler/Monat
              brutto:  # nötig: Zuschlag je Zähler
    arbeitspreis:
      name: Arbeitspreis
      einheit: ct/kWh
      brutto:  # nötig: Arbeitspreis
      formel: AP
    hausanschluss:
      name: Hausanschluss
      einheit: €/m
      faelle:
        - wenn: anschlusszeitpunkt=netzbau
          gilt_fuer: Anschluss beim Netzbau
          brutto:  # nötig: Preis je Meter beim Netzbau
          freimenge:  # nötig: Wie viele Meter beim Netzbau kostenlos sind
          je_angefangene: 1
        - wenn: anschlusszeitpunkt=nachtraeglich
          gilt_fuer: nachträglicher Anschluss
          brutto:  # nötig: Preis je Meter bei nachträglichem Anschluss

  # a ist der Anteil der Indexänderung, den Sie weitergeben: bei allem 1.
  formeln:
    AP:
      formel:  # nötig: Formel für den Arbeitspreis, in der Form AP_alt * (1 + a * (FW/FW_alt - 1))
      termine:  # nötig: Tag der Anpassung im Jahr, geschrieben wie „1. Januar“
      preisbindung:  # nötig: Wie lange die Preise fest sind, in Jahren mit dem Wort „Jahre“
      rundung: {preis: 2}  # Nachkommastellen des neuen Preises, in seiner Einheit

  faktoren:
    FW:
      name: Verbraucherpreisindex für Fernwärme
      rolle: markt
      reihe:  # nötig: Name der Reihe für FW; „vertragsgen index DATEI“ zeigt ihn
      basis:  # nötig: Basisjahr der Reihe für FW, geschrieben wie 2020=100
      quelle:  # nötig: Wer den Index FW veröffentlicht
      basiswert:  # nötig: Der Wert FW0, zu dem Ihre Preise gelten
      basiszeitraum:  # nötig: In Worten, aus welcher Zeit FW0 stammt
      zeitraum:  # nötig: Welche Werte zählen; {jahre: -1} ist das Vorjahr, {monate: -3} ein Monat
