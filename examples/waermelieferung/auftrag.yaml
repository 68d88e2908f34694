# Ein Auftrag ist ein Vertrag. Erstellen mit: vertragsgen build auftrag.yaml
vertragsnummer: WLV-2027-0001
datum: 2027-01-15
lieferbeginn: 2027-10-01
# Folgt der Vertrag auf einen Vorvertrag, kommen Kunde, Objekt und Preise aus dessen Akte. Ihr
# Ordner muss in vertragsgen.yaml unter „ordner“ stehen.
# vorvertrag: vorvertraege/VVB-2027-0001.json

kunde:
  anrede: Frau
  titel: Dr.
  vorname: Erika
  nachname: Mustermann
  strasse: Lindenweg 12
  plz: "34999"
  ort: Musterfurt

# Ohne eigene Anschrift (strasse, plz, ort) liegt das Objekt an der des Kunden.
objekt:
  leistung_kw: 18
  waermebedarf_kwh: 24000
  leitung_m: 14.5
  zaehlergroesse: 1.5  # Nenndurchfluss in m³/h; bestimmt den Messpreis

# Die bisherige Heizung. Diese Angaben braucht nur der Kostenvergleich (Option „umstellung“).
angaben:
  endenergieverbrauch: 32000  # kWh im Jahr
  brennstoffpreis: 13.8       # ct/kWh brutto
  sonstige_heizkosten: 620
  jahresnutzungsgrad: 75
  preisstand_fest: 98
  preisstand_je_kwh: 97
