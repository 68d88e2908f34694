# https://aquapark-baunatal.de/de/leben-in-baunatal/bauen-wohnen/stadtwerke/preise.php?fontsize=0
format: 1
name: Stadtwerke Baunatal
positionen:
  grundpreis: {name: Grundpreis, einheit: €/kW/Jahr, netto: {2021-05-01: 18.00, 2022-07-01: 18.18}}
  arbeitspreis: {name: Arbeitspreis, einheit: €/MWh, netto: {2021-05-01: 55.68, 2022-07-01: 77.63}}
  verrechnungspreis: {name: Verrechnungspreis, einheit: €/Jahr, auf_anfrage: ja}
