# Ein Auftrag ist ein Vertrag. Erstellen mit: vertragsgen build auftrag.yaml
vertragsnummer: VVB-2027-0001
datum: 2027-01-15         # entscheidet über die Monate ohne Grundpreis, siehe tarif.yaml
lieferbeginn: 2027-10-01  # Zieltermin für die Straße dieses Gebäudes

kunde:
  anrede: Herr
  vorname: Max
  nachname: Mustermann
  strasse: Wiesenweg 4
  plz: "86999"
  ort: Musterried

# Ohne eigene Anschrift (strasse, plz, ort) liegt das Objekt an der des Kunden.
objekt:
  leistung_kw: 15
  waermebedarf_kwh: 24000
  leitung_m: 18.5  # ab der Grundstücksgrenze
  zaehler: 2       # zählt nur beim Mehrfamilienhaus mit Einzelzählern

optionen:
  gebaeude: einfamilienhaus  # oder mehrfamilienhaus, mehrfamilienhaus_einzelzaehler
  nachtspeicher: nein        # ja, wenn das Haus erst Heizkörper erhalten muss
