# Ein Auftrag ist ein Vertrag. Erstellen mit: vertragsgen build auftrag.yaml
vertragsnummer: VVK-2027-0001
datum: 2027-01-15
lieferbeginn: 2027-10-01  # Zieltermin; beim ruhenden Anschluss der Tag der Fertigstellung

# Alle Eigentümer unterschreiben.
kunde:
  anrede: Eheleute
  personen:
    - {anrede: Frau, vorname: Erika, nachname: Mustermann}
    - {anrede: Herr, vorname: Max, nachname: Mustermann}
  strasse: Brunnengasse 7
  plz: "97999"
  ort: Musterbach

# Ohne eigene Anschrift (strasse, plz, ort) liegt das Objekt an der des Kunden.
objekt:
  leistung_kw: 18  # über 30 kW braucht der Auftrag einen eigenen Preis: preise.hausanschluss
  waermebedarf_kwh: 24000
  leitung_m: 14.5  # ab der Straßenmitte

optionen:
  anschluss: aktiv  # oder ruhend

angaben:
  bisherige_heizung: Ölkessel, Baujahr 1998, rund 3.000 Liter im Jahr
