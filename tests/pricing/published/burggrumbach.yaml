# https://nahwaerme-burggrumbach.jimdofree.com/das-nahwärmeprojekt/preise/
# The source gives the Grundpreis for 10 kW only.
format: 1
name: Nahwärme Burggrumbach
brutto_bei: 19 %
positionen:
  grundpreis:
    name: Grundpreis
    einheit: €/Jahr
    nach: leistung_kw
    stufen:
      - {bis: 10, brutto: 714}
      - {auf_anfrage: ja}
  arbeitspreis: {name: Arbeitspreis, einheit: ct/kWh, netto: "3,500"}
  anteil: {name: Genossenschaftsanteil, einheit: €, netto: 3000, rueckzahlbar: ja}
