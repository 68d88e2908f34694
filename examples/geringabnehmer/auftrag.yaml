# Ein Auftrag ist ein Vertrag. Erstellen mit: vertragsgen build auftrag.yaml
vertragsnummer: GA-2027-0001
datum: 2027-01-15

kunde:
  anrede: Eheleute
  personen:
    - {anrede: Frau, vorname: Marie, nachname: Mustermann}
    - {anrede: Herr, vorname: Karl, nachname: Mustermann}
  strasse: Kirchgasse 7
  plz: "37999"
  ort: Musterrode

# Ohne eigene Anschrift (strasse, plz, ort) liegt das Objekt an der des Kunden.
objekt:
  leistung_kw: 6       # darf fehlen; dann ermittelt sie der Planer
  waermebedarf_kwh: 8000
  leitung_m: 28.5
  wohnflaeche_m2: 110  # bestimmt die Zahl der Geschäftsanteile

# Liegt die Lageskizze schon vor, wird sie so beigefügt:
# angaben:
#   lageskizze: anlagen/lageskizze.png
