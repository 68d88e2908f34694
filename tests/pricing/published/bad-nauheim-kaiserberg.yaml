# https://www.stadtwerke-bad-nauheim.de/energieprodukte/waerme-contracting.html
format: 1
name: Stadtwerke Bad Nauheim, Am Kaiserberg
stand: 2017-04-01
positionen:
  grundpreis: {name: Leistungspreis, einheit: €/kW/Jahr, netto: 66.99}
  arbeitspreis: {name: Arbeitspreis, einheit: ct/kWh, netto: 5.78}
  verrechnungspreis: {name: Verrechnungspreis, einheit: €/Jahr, netto: 115.58}
