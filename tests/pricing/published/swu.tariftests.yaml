format: 1
auftrag:
  lieferbeginn: 2023-04-01
  objekt: {leistung_kw: 10, waermebedarf_kwh: 15000}
faelle:
  - name: 10 kW
    erwartet:
      grundpreis.brutto: 509.75
      arbeitspreis.brutto: 16.15
      emissionspreis.brutto: 0.96
      gasumlage.brutto: 0.66
      verrechnungspreis.brutto: 51.87
  - name: ein angefangenes kW mehr
    auftrag: {objekt: {leistung_kw: 10.2}}
    erwartet: {grundpreis.zeilen.2.einzelpreis.brutto: 50.97}
