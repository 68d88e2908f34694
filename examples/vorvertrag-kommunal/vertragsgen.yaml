# Das Projekt: alles, was für jeden Vertrag gleich ist. Namen und Anschriften sind erfunden.
format: 1
vertrag: vorvertrag-kommunal
tarif: tarif.yaml

lieferant:
  firma: Gemeinde Musterbach
  strasse: Rathausplatz 1
  plz: "97999"
  ort: Musterbach
  telefon: 09399 0000-0
  email: dorfwaerme@musterbach.example
  internet: www.musterbach.example
  vertreter: die Bürgermeisterin Clara Beispiel
  glaeubiger_id: DE98ZZZ09999999999
  iban: DE89 3704 0044 0532 0130 00
  # Wer auf dieser Seite mit unterschreibt.
  weitere:
    - firma: Kommunalunternehmen Musterbach AöR
      strasse: Bauhofstraße 5
      plz: "97999"
      ort: Musterbach
      vertreter: den Vorstand Felix Vorlage

# Die Fußzeile entsteht aus den Angaben unter „lieferant“.
briefkopf:
  logo: logo.png
  farbe: "#8A3324"

# Gilt für jeden Auftrag, der nichts anderes sagt. „vertragsgen options“ zeigt alle Möglichkeiten.
vorgaben:
  lieferbeginn: 2027-10-01  # Zieltermin des Netzes; er steht auch im leeren Formular
  laufzeit_jahre: 10
  optionen:
    zahlung: lastschrift  # oder ueberweisung
  angaben:
    # Für das öffentliche Preisblatt (--document preisblatt). Auch diese Zahlen sind erfunden.
    preisblatt_bedingungen: www.musterbach.example/bedingungen
    preisblatt_netzverluste: 520  # MWh im Jahr
    preisblatt_primaerenergiefaktor: 0.4
    preisblatt_erneuerbare: 90 %
    preisblatt_zeitraum: Planwerte (erfundene Beispielwerte)
    # Für den Vertrag:
    versorgungsgebiet: Musterbach
    baubeginn: 2027-05-03
    # Diese Zeile löschen, wenn niemand vorab aus einer mobilen Heizanlage versorgt wird.
    vorranggebiete: [Schulstraße, Neubaugebiet Sonnenhang]
    abgabestelle: |-
      Gemeinde Musterbach, Bürgerbüro (Zimmer 2)
      Rathausplatz 1, 97999 Musterbach
    datenschutzbeauftragter: datenschutz@musterbach.example
