# Das Projekt: alles, was für jeden Vertrag gleich ist. Namen und Zahlen sind erfunden.
format: 1
vertrag: waermelieferung
tarif: tarif.yaml

lieferant:
  firma: Stadtwerke Musterfurt GmbH
  kurzname: Stadtwerke Musterfurt
  strasse: Am Heizwerk 1
  plz: "34999"
  ort: Musterfurt
  telefon: 05699 0000-0
  email: waerme@stadtwerke-musterfurt.example
  internet: www.stadtwerke-musterfurt.example
  vertreter: die Geschäftsführerin Johanna Beispiel
  register: Amtsgericht Musterfurt, HRB 0001
  glaeubiger_id: DE98ZZZ09999999999
  iban: DE89 3704 0044 0532 0130 00

# Die Fußzeile entsteht aus den Angaben unter „lieferant“.
briefkopf:
  logo: logo.png
  farbe: "#1F4E79"

# Gilt für jeden Auftrag, der nichts anderes sagt. „vertragsgen options“ zeigt alle Möglichkeiten.
vorgaben:
  laufzeit_jahre: 10
  optionen:
    stationseigentum: lieferant  # oder kunde
    endschaft: ausbau            # oder verbleib
    zahlung: lastschrift         # oder ueberweisung
  angaben:
    # Für das öffentliche Preisblatt (--document preisblatt). Auch diese Zahlen sind erfunden.
    preisblatt_bedingungen: www.stadtwerke-musterfurt.example/bedingungen
    preisblatt_netzverluste: 1840  # MWh im Jahr
    preisblatt_primaerenergiefaktor: 0.5
    preisblatt_erneuerbare: 41 %
    preisblatt_zeitraum: Kalenderjahr 2025 (erfundene Beispielwerte)
    # Für den Vertrag:
    technische_anschlussbedingungen: >-
      TAB Heizwasser, Stand Januar 2027, abrufbar unter www.stadtwerke-musterfurt.example/tab
    datenschutzbeauftragter: datenschutz@stadtwerke-musterfurt.example
    # Nur für Vermieter, die ihre eigene Heizung aufgeben (Option „umstellung“):
    effizienzverbesserung: >-
      Die Wärme kommt künftig aus einem Wärmenetz, das überwiegend aus Kraft-Wärme-Kopplung und
      einer Großwärmepumpe gespeist wird. Die Verluste des bisherigen Heizkessels entfallen; der
      Primärenergiefaktor der Versorgung sinkt voraussichtlich von 1,1 auf 0,5.
