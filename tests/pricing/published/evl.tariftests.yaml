# Not met: the Leistungspreis is published as 45,82 gross, but 38,51 × 1,19 is 45,8269.
format: 1
auftrag:
  lieferbeginn: 2025-01-01
  objekt: {leistung_kw: 70, waermebedarf_kwh: 100000}
faelle:
  - name: 70 kW
    erwartet:
      arbeitspreis.brutto: "21,365"
      emissionspreis.brutto: "1,379"
      verrechnungspreis.brutto: 107.10
  - {name: 71 kW, auftrag: {objekt: {leistung_kw: 71}}, erwartet: {verrechnungspreis.brutto: 202.30}}
  - {name: 450 kW, auftrag: {objekt: {leistung_kw: 450}}, erwartet: {verrechnungspreis.brutto: 428.40}}
  - {name: 750 kW, auftrag: {objekt: {leistung_kw: 750}}, erwartet: {verrechnungspreis.brutto: 571.20}}
  - {name: 751 kW, auftrag: {objekt: {leistung_kw: 751}}, erwartet: {verrechnungspreis.brutto: 773.50}}
