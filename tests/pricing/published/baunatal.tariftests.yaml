format: 1
auftrag:
  lieferbeginn: 2021-05-01
  objekt: {leistung_kw: 1, waermebedarf_kwh: 1000}
  preise: {verrechnungspreis: 0}
faelle:
  - name: Mai 2021
    erwartet: {grundpreis.einzelpreis.brutto: 21.42, arbeitspreis.einzelpreis.brutto: 66.26}
  - name: Juli 2022
    am: 2022-07-01
    erwartet: {grundpreis.einzelpreis.brutto: 21.63, arbeitspreis.einzelpreis.brutto: 92.38}
