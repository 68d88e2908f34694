# Not met: the second zone is published as 74,50 gross, but 62,61 × 1,19 is 74,5059.
format: 1
auftrag:
  lieferbeginn: 2021-01-01
  objekt: {leistung_kw: 101, waermebedarf_kwh: 251000}
faelle:
  - name: alle Zonen
    erwartet:
      grundpreis.zeilen.1.einzelpreis.brutto: 725.90
      grundpreis.zeilen.2.einzelpreis.brutto: 29.75
      grundpreis.zeilen.3.einzelpreis.brutto: 23.80
      arbeitspreis.zeilen.1.einzelpreis.brutto: 78.42
      arbeitspreis.zeilen.3.einzelpreis.brutto: 70.63
