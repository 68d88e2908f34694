# Not met: the Abschlag of 70 + 52 = 122 € for 12 kW and 15.000 kWh. It is in whole euros, and
# the source lacks the Grundpreis for 12 kW.
format: 1
auftrag:
  lieferbeginn: 2013-10-01
  objekt: {leistung_kw: 10, waermebedarf_kwh: 15000}
faelle:
  - name: 19 %
    erwartet: {arbeitspreis.brutto: "4,165", rueckzahlbar.brutto: 3000}
  - name: 16 %
    am: 2020-07-01
    erwartet: {grundpreis.monatlich.brutto: 58, arbeitspreis.brutto: 4.06}
  - name: 7 %
    am: 2022-10-01
    erwartet: {grundpreis.monatlich.brutto: 53.50, arbeitspreis.brutto: "3,745"}
