format: 1
faelle:
  - name: Rechenbeispiel
    auftrag:
      lieferbeginn: 2021-01-01
      objekt: {leistung_kw: 10, waermebedarf_kwh: 13000}
    erwartet:
      grundpreis.brutto: 194.10
      arbeitspreis.jahresbetrag.brutto: 1104.22
      messpreis.brutto: 77.64
      jahreskosten.brutto: 1375.96
