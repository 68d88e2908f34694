# Das Projekt: alles, was für jeden Vertrag gleich ist. Namen und Anschriften sind erfunden.
format: 1
vertrag: vorvertrag-biogas
tarif: tarif.yaml

lieferant:
  firma: Bioenergie Musterried GmbH & Co. KG
  kurzname: Bioenergie Musterried
  strasse: Am Gärfeld 2
  plz: "86999"
  ort: Musterried
  telefon: 08299 0000-0
  email: waerme@bioenergie-musterried.example
  internet: www.bioenergie-musterried.example
  vertreter: die Muster Verwaltungs-GmbH, diese durch den Geschäftsführer Georg Beispiel
  register: Amtsgericht Musterstadt, HRA 0002
  glaeubiger_id: DE98ZZZ09999999999
  iban: DE89 3704 0044 0532 0130 00

# Die Fußzeile entsteht aus den Angaben unter „lieferant“.
briefkopf:
  logo: logo.png
  farbe: "#2F6B3A"

# Gilt für jeden Auftrag, der nichts anderes sagt. „vertragsgen options“ zeigt alle Möglichkeiten.
vorgaben:
  lieferbeginn: 2027-10-01  # Zieltermin des Netzes; er steht auch im leeren Formular
  laufzeit_jahre: 10  # mehr nur mit der Option „abweichung_vereinbart“
  optionen:
    anschlusszeitpunkt: netzbau  # oder nachtraeglich
    zahlung: lastschrift         # oder ueberweisung
  angaben:
    # Für das öffentliche Preisblatt (--document preisblatt). Auch diese Zahlen sind erfunden.
    preisblatt_bedingungen: www.bioenergie-musterried.example/bedingungen
    preisblatt_netzverluste: 290  # MWh im Jahr
    preisblatt_primaerenergiefaktor: 0.3
    preisblatt_erneuerbare: 96 %
    preisblatt_zeitraum: Planwerte (erfundene Beispielwerte)
    # Für den Vertrag:
    netzgebiet: Musterried
    wartezeit_lieferung: 12 Monate  # ab dem Zieltermin; danach darf der Kunde zurücktreten
