# https://lawinsider.com/de/clause/basispreise, first entry. It names no supplier and no date.
format: 1
name: Basispreise
positionen:
  grundpreis:
    name: Grundpreis
    einheit: €/kW/Jahr
    zonen:
      - {bis: 25, netto: 610.00, pauschal: ja}
      - {bis: 100, netto: 25.00}
      - {von: 101, netto: 20.00}
  arbeitspreis:
    name: Arbeitspreis
    einheit: €/MWh
    zonen:
      - {bis: 50000, netto: 65.90}
      - {bis: 250000, netto: 62.61}
      - {netto: 59.35}
