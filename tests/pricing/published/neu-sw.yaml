# https://www.neu-sw.de/Fernwaerme/Preisinformationen
# Preisstufe 1, with the forecast of 31 July 2021 for 2022.
format: 1
name: neu.sw
positionen:
  grundpreis:
    name: Grundpreis
    einheit: €/Jahr
    nach: leistung_kw
    stufen:
      - {bis: 16, netto: {2021-01-01: 119.39, 2022-01-01: 120.52}}
      - {auf_anfrage: ja}
  arbeitspreis: {name: Arbeitspreis, einheit: ct/kWh, netto: {2021-01-01: 6.75, 2022-01-01: 7.88}}
  emissionspreis: {name: Emissionspreis, einheit: ct/kWh, netto: {2021-01-01: 0.52, 2022-01-01: 0.86}}
  messpreis: {name: Messpreis, einheit: €/Jahr, netto: 33.23}
