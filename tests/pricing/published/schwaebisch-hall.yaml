# https://stadtwerke-hall.de/waerme/preisinformation-waerme/
# The source gives no base prices, so its formulas are left out.
format: 1
name: Stadtwerke Schwäbisch Hall
brutto_bei: 19 %
positionen:
  grundpreis: {name: Grundpreis, einheit: €/kW/Jahr, brutto: 19.41}
  arbeitspreis: {name: Verbrauchspreis, einheit: ct/kWh, brutto: "8,494"}
  messpreis: {name: Messpreis, einheit: €/Monat, brutto: 6.47}
