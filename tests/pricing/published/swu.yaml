# https://www.swu.de/privatkunden/service/waerme/fernwaermepreise
format: 1
name: SWU
stand: 2023-04-01
positionen:
  grundpreis:
    name: Jahresgrundpreis
    einheit: €/Jahr
    netto: 476.40
    zuschlaege:
      - {name: Mehrleistung, einheit: €/kW/Jahr, netto: 47.64, freimenge: 10, je_angefangene: 1}
  arbeitspreis: {name: Arbeitspreis, einheit: ct/kWh, netto: 15.09}
  emissionspreis: {name: Emissionspreis, einheit: ct/kWh, netto: 0.90}
  gasumlage: {name: Gasumlage, einheit: ct/kWh, netto: 0.62}
  verrechnungspreis: {name: Verrechnungspreis, einheit: €/Jahr, netto: 48.48}
