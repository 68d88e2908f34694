# Das Projekt eines Contractors. Alle Namen, Orte und Nummern sind erfunden.
format: 1
vertrag: contracting
tarif: tarif.yaml

lieferant:
  firma: Musterwärme Contracting GmbH
  kurzname: Musterwärme
  strasse: Am Heizwerk 4
  plz: "12345"
  ort: Musterstadt
  telefon: 01234 0000-100
  email: vertrag@musterwaerme.example
  internet: www.musterwaerme.example
  vertreter: Geschäftsführerin Johanna Beispiel
  register: Amtsgericht Musterstadt HRB 00001
  glaeubiger_id: DE98ZZZ09999999999
  iban: DE36 0000 0000 0000 0000 00

briefkopf:
  logo: logo.png
  farbe: "#1F4E79"

# Nur aus diesen Ordnern darf ein Auftrag Dateien beifügen.
ordner: [anlagen]

# Was für alle Kunden gilt. Ein Auftrag kann jeden Wert überschreiben.
# „vertragsgen options“ zeigt alle Optionen und Angaben mit ihren Standardwerten.
vorgaben:
  laufzeit_jahre: 10
  optionen:
    versorgung: [raumheizung, trinkwasser]
    beheizung: heizperiode
    anlage_auf_grundstueck: ja
    endschaft: ausbau
    raeume: unentgeltlich
    buergschaft_abbau: zehntel
    erstbefuellung: lieferant
    versicherung: lieferant
    maschinenbruch: ja
  angaben:
    # Für das öffentliche Preisblatt (--document preisblatt). Auch diese Zahlen sind erfunden.
    preisblatt_bedingungen: www.musterwaerme.example/bedingungen
    preisblatt_netzverluste: 38  # MWh im Jahr
    preisblatt_primaerenergiefaktor: 0.4
    preisblatt_erneuerbare: 82 %
    preisblatt_zeitraum: Kalenderjahr 2025 (erfundene Beispielwerte)
    # Für den Vertrag:
    waermeerzeuger: Holzpelletkessel mit Pufferspeicher und Gas-Brennwertkessel für die Spitzenlast
    energietraeger: Holzpellets und Erdgas
    wetterort: Musterstadt
    deckung_personen: 5000000
    deckung_sachen: 3000000
    # Nur bei „anlage_auf_grundstueck: nein“
    erzeugerstandort: Heizzentrale Am Heizwerk 4, 12345 Musterstadt
    # Nur bei „raeume: miete“
    raummiete: 120
    # Nur bei „umstellung: ja“
    effizienzverbesserung: >-
      Die neue Versorgungsanlage erreicht an der Übergabestelle voraussichtlich einen
      Jahresnutzungsgrad von 91 Prozent.
    preisstand_fest: 98
    preisstand_je_kwh: 97
