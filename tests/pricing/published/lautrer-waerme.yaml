# https://expydoc.com/doc/757763/preisblatt-f%C3%BCr-die-lieferung-von-fernw%C3%A4rme-tarif--lautrer
# The prices of that day, without the formula.
format: 1
name: Lautrer Wärme
stand: 2015-04-01
positionen:
  arbeitspreis: {name: Arbeitspreis, einheit: ct/kWh, netto: "7,241"}
  verrechnungspreis: {name: Verrechnungspreis, einheit: €/Zähler/Jahr, netto: 69.30}
