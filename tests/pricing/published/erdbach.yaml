# https://energie.erdbach.eu/?p=7641
# Planned prices. The source names no side for the Grundpreis and the pipe; they are taken as gross.
format: 1
name: Nahwärme Erdbach
brutto_bei: 19 %
positionen:
  grundpreis: {name: Grundpreis, einheit: €/Monat, brutto: 45}
  arbeitspreis: {name: Arbeitspreis, einheit: ct/kWh, brutto: 15.34}
  anteile: {name: Genossenschaftsanteile, einheit: €/Stück, menge: angaben.anteile, netto: 100, rueckzahlbar: ja}
  zuleitung:
    name: Mehrlänge
    einheit: €
    nach: leitung_m
    stufen:
      - {bis: 4, brutto: 0}
      - {bis: 15, brutto: 300}
      - {brutto: 500}
