# https://www.evl.de/fernwaerme/preisbestandteile/
format: 1
name: EVL
stand: 2025-01-01
positionen:
  grundpreis: {name: Leistungspreis, einheit: €/kW/Jahr, netto: 38.51}
  arbeitspreis: {name: Arbeitspreis, einheit: ct/kWh, netto: "17,954"}
  emissionspreis: {name: Emissionspreis, einheit: ct/kWh, netto: "1,159"}
  verrechnungspreis:
    name: Verrechnungspreis
    einheit: €/Jahr
    nach: leistung_kw
    stufen:
      - {bis: 70, netto: 90.00}
      - {von: 71, bis: 180, netto: 170.00}
      - {von: 181, bis: 450, netto: 360.00}
      - {von: 451, bis: 750, netto: 480.00}
      - {ueber: 750, netto: 650.00}
