# A tariff with every shape. Each index is 100 in 2026 and rises by 5 a year.
format: 1
stand: 2026-01-01
abschlaege: 11
positionen:
  grundpreis: {name: Grundpreis, einheit: €/kW/Jahr, netto: 50.00, mindestbetrag: 800, formel: GP}
  netz: {name: Netzzuschlag, prozent: 10, prozent_von: grundpreis}
  arbeitspreis:
    name: Arbeitspreis
    einheit: ct/kWh
    formel: AP
    saisons:
      - {name: Winter, ab: 1. Oktober, netto: 12.00}
      - {name: Sommer, ab: 1. Mai, netto: 7.00, anteil: 15 %, menge: sommerbedarf_kwh}
  umlage: {name: Umlage, einheit: €/MWh, netto: 5.00}
  gesamt: {name: Gesamtpreis, summe_aus: [arbeitspreis, umlage]}
  wasser:
    name: Warmwasser
    einheit: €/m³
    ust: ermaessigt
    zonen: [{bis: 50, netto: 11.00}, {bis: 200, netto: 10.00}, {auf_anfrage: ja}]
  treue: {name: Treuebonus, einheit: ct/kWh, netto: 0.50, nachlass: ja}
  baukostenzuschuss: {name: Baukostenzuschuss, einheit: €/kW, netto: 90}
  hausanschluss: {name: Hausanschluss, einheit: €, netto: 5000}
  fruehbucher: {name: Frühbucher, prozent: 15, prozent_von: hausanschluss, nachlass: ja}
  anteile: {name: Anteile, einheit: €, netto: 2500, rueckzahlbar: ja}
formeln:
  GP: {formel: "GP0 * (0,5 + 0,5 * I/I0)", termine: 1. Januar}
  AP: {formel: "AP0 * (0,5 * G/G0 + 0,5 * W/W0)", termine: 1. Januar}
faktoren:
  I: {name: Güter, rolle: kosten, reihe: probe, quelle: Amt, basiswert: lieferbeginn, zeitraum: {jahre: -1}}
  G: {name: Gas, rolle: brennstoff, reihe: probe, quelle: Amt, basiswert: 100, zeitraum: {jahre: -1}}
  W: {name: Wärme, rolle: markt, reihe: probe, quelle: Amt, basiswert: unterschrift, zeitraum: {jahre: -1}}
