format: 1
stand: 2012-01-01
brutto_bei: 19 %
positionen:
  grundpreis: {name: Grundpreis, einheit: €/kW/Monat, brutto: 3.45}
  messpreis: {name: Messpreis, einheit: €/Jahr, brutto: 71.00}
  arbeitspreis: {name: Arbeitspreis, einheit: €/kWh, brutto: 0.0934, formel: AP}
formeln:
  AP:
    formel: AP_alt * (0,3 + 0,5 * H/H_alt + 0,2 * V/V_alt)
    termine: 1. April
    rundung: {preis: 4}
faktoren:
  H:
    name: Holzindex
    rolle: brennstoff
    reihe: holz
    quelle: erfundene Werte
    basiswert: 107.3
    zeitraum: {jahre: -1}
  V:
    name: Lebenshaltungsindex
    rolle: markt
    reihe: leben
    basis: 2010=100
    quelle: erfundene Werte
    basiswert: 102.1
    zeitraum: {jahre: -1}
