format: 1
stand: 2018-01-01
positionen:
  grundpreis:
    name: Grundpreis
    einheit: €/kW/Jahr
    zonen: [{bis: 15, netto: 44.50}, {netto: 38.20}]
    frei: 18 Monate
    formel: GP
  messpreis: {name: Messpreis, einheit: €/Jahr, netto: 84.00}
  arbeitspreis: {name: Arbeitspreis, einheit: €/MWh, netto: 78.50, formel: AP}
formeln:
  GP:
    formel: GP0 * (0,4 + 0,6 * V/V0)
    termine: 1. Januar
    ab: 2019-01-01
    rundung: {mittel: 1, faktor: 4, preis: 2}
  AP:
    formel: AP0 * (0,2 + 0,45 * G/G0 + 0,35 * V/V0)
    termine: 1. Januar
    ab: 2019-01-01
    rundung: {mittel: 1, faktor: 4, preis: 2}
faktoren:
  G:
    name: Gasindex
    rolle: brennstoff
    reihe: gas
    quelle: erfundene Werte
    basiswert: 94.0
    zeitraum: {monate: [-15, -4]}
  V:
    name: Lebenshaltungsindex
    rolle: markt
    reihe: leben
    basis: 2010=100
    quelle: erfundene Werte
    basiswert: 107.4
    zeitraum: {jahre: -2}
