format: 1
auftrag:
  lieferbeginn: 2017-04-01
  objekt: {leistung_kw: 10, waermebedarf_kwh: 15000}
faelle:
  - name: Bruttopreise
    erwartet: {grundpreis.einzelpreis.brutto: 79.72, arbeitspreis.brutto: 6.88, verrechnungspreis.brutto: 137.54}
