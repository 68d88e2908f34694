format: 1
auftrag:
  lieferbeginn: 2025-01-01
  objekt: {leistung_kw: 15, waermebedarf_kwh: 25000, leitung_m: 15}
  angaben: {anteile: 93}
faelle:
  - {name: 93 Anteile, erwartet: {rueckzahlbar.brutto: 9300, einmalkosten.brutto: 300}}
