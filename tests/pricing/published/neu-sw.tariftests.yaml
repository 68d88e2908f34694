format: 1
auftrag:
  lieferbeginn: 2021-01-01
  objekt: {leistung_kw: 12, waermebedarf_kwh: 20000}
faelle:
  - name: Rechenbeispiel 2021
    erwartet:
      arbeitspreis.jahresbetrag.netto: 1350.00
      emissionspreis.jahresbetrag.netto: 104.00
      jahreskosten.netto: 1606.62
  - name: Rechenbeispiel 2022
    am: 2022-01-01
    erwartet:
      arbeitspreis.jahresbetrag.netto: 1576.00
      emissionspreis.jahresbetrag.netto: 172.00
      jahreskosten.netto: 1901.75
