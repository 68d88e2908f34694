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

angaben:
  # Liegt die Lageskizze schon vor, wird sie so beigefügt:
  # lageskizze: anlagen/lageskizze.png

  # Die bisherige Heizung. Diese Angaben braucht nur der Kostenvergleich (Option „umstellung“),
  # und der ist nur mit einem Tarif ohne Mindestabnahme zulässig.
  endenergieverbrauch: 11500  # kWh im Jahr
  brennstoffpreis: 11.9       # ct/kWh brutto
  sonstige_heizkosten: 380
  jahresnutzungsgrad: 70
  preisstand_fest: 98
  preisstand_je_kwh: 98
