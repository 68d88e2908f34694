# Die Indexwerte sind erfunden. Jeden Schlüssel erklärt docs/tariffs.md.
format: 1
brutto_bei: 19 %  # die Bruttopreise enthalten diesen Steuersatz

positionen:
  grundpreis:
    name: Grundpreis
    einheit: €/Monat
    faelle:
      - wenn: gebaeude=einfamilienhaus
        gilt_fuer: Einfamilienhaus
        brutto: 19.99
        frei:
          - {dauer: 24 Monate, unterschrift_bis: 2027-04-15}
          - {dauer: 12 Monate}
      - wenn: gebaeude=mehrfamilienhaus
        gilt_fuer: Mehrfamilienhaus mit einem Zähler
        brutto: 25.99
      - wenn: gebaeude=mehrfamilienhaus_einzelzaehler
        gilt_fuer: Mehrfamilienhaus mit Einzelzählern
        brutto: 25.99
        zuschlaege:
          - {name: Zählerzuschlag, einheit: €/Zähler/Monat, brutto: 10.00}
  arbeitspreis:
    name: Arbeitspreis
    einheit: €/kWh
    brutto: 0.064
    formel: AP
  hausanschluss:
    name: Hausanschluss
    einheit: €/m
    faelle:
      - wenn: anschlusszeitpunkt=netzbau
        gilt_fuer: Anschluss beim Netzbau
        brutto: 100.00
        freimenge: 15
        je_angefangene: 1
      - wenn: anschlusszeitpunkt=nachtraeglich
        gilt_fuer: nachträglicher Anschluss
        brutto: 250.00
    hinweis: Gemessen wird ab der Grundstücksgrenze.

formeln:
  AP:
    formel: AP_alt * (1 + 0,85 * (FW/FW_alt - 1))
    termine: 1. März
    preisbindung: 3 Jahre
    rundung: {preis: 4}  # in €/kWh, also auf 0,01 ct

faktoren:
  FW:
    name: Verbraucherpreisindex für Fernwärme
    rolle: markt
    reihe: fernwaerme
    basis: 2020=100
    quelle: erfundene Beispielwerte
    basiswert: 117.4
    basiszeitraum: Oktober 2026
    zeitraum: {monate: -5}  # zum 1. März der Oktober davor
