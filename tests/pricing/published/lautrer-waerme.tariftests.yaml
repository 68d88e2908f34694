format: 1
faelle:
  - name: Bruttopreise
    auftrag:
      lieferbeginn: 2015-04-01
      objekt: {leistung_kw: 10, waermebedarf_kwh: 15000, zaehler: 1}
    erwartet: {arbeitspreis.brutto: "8,617", verrechnungspreis.brutto: 82.47}
