# Alle Preise, Gewichte und Indexwerte sind erfunden. Jeden Schlüssel erklärt docs/tariffs.md.
format: 1

positionen:
  grundpreis:
    name: Jahresgrundpreis
    preisname: Leistungspreis
    einheit: €/kW/Jahr
    netto: 68.50
    formel: LP
  arbeitspreis:
    name: Arbeitspreis
    einheit: €/MWh
    netto: 92.40
    formel: AP
  baukostenzuschuss:
    name: Baukostenzuschuss
    wenn: anschlusskostenbeitrag=einmalzahlung oder anschlusskostenbeitrag=raten
    gilt_fuer: nur mit Anschlusskostenbeitrag
    einheit: €
    auf_anfrage: ja  # der Auftrag nennt den Betrag unter preise.baukostenzuschuss
  hausanschluss:
    name: Hausanschlusskosten
    wenn: anschlusskostenbeitrag=einmalzahlung oder anschlusskostenbeitrag=raten
    gilt_fuer: nur mit Anschlusskostenbeitrag
    einheit: €
    auf_anfrage: ja
  anschlusskostenbeitrag:
    name: Anschlusskostenbeitrag
    summe_aus: [baukostenzuschuss, hausanschluss]

formeln:
  LP:
    formel: LP0 * (0,35 + 0,40 * I/I0 + 0,25 * L/L0)
    termine: 1. Januar
    rundung: {faktor: 4, preis: 2}
  AP:
    formel: AP0 * (0,10 + 0,50 * B/B0 + 0,05 * S/S0 + 0,35 * M/M0)
    termine: [1. Januar, 1. April, 1. Juli, 1. Oktober]
    rundung: {faktor: 4, preis: 2}
    ueberpruefung_ab: 30 %

# Ein Zeitraum zählt vom Termin an zurück: Zum 1. Januar ist -1 das 4. Quartal des Vorjahres.
faktoren:
  I:
    name: Instandhaltungsindex
    rolle: kosten
    reihe: instandhaltung
    basis: 2020=100
    quelle: erfundene Beispielwerte
    basiswert: 125.0
    basiszeitraum: Stand bei Vertragsschluss
    zeitraum: {quartale: [-5, -2]}
  L:
    name: Lohnindex
    rolle: kosten
    reihe: lohn
    basis: 2020=100
    quelle: erfundene Beispielwerte
    basiswert: 112.0
    basiszeitraum: Stand bei Vertragsschluss
    zeitraum: {quartale: [-5, -2]}
  B:
    name: Brennstoffindex
    rolle: brennstoff
    reihe: brennstoff
    basis: 2020=100
    quelle: erfundene Beispielwerte
    basiswert: 160.0
    basiszeitraum: Stand bei Vertragsschluss
    zeitraum: {quartale: [-3, -2]}
  S:
    name: Strompreis
    einheit: ct/kWh
    rolle: kosten
    reihe: strom
    quelle: erfundene Beispielwerte
    basiswert: 28.0
    basiszeitraum: Stand bei Vertragsschluss
    zeitraum: {letzter_wert: 0}
  M:
    name: Wärmemarktindex
    rolle: markt
    reihe: waermemarkt
    basis: 2020=100
    quelle: erfundene Beispielwerte
    basiswert: 165.0
    basiszeitraum: Stand bei Vertragsschluss
    zeitraum: {quartale: [-3, -2]}
