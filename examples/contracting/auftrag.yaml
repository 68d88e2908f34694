# Ein Vertrag mit einer Wohnungsgesellschaft. Was hier fehlt, kommt aus vertragsgen.yaml.
vertragsnummer: WLV-2027-0001
datum: 2027-01-15
lieferbeginn: 2027-10-01
laufzeit_jahre: 10

kunde:
  firma: Wohnbau Beispielhöhe GmbH
  vertreter: Geschäftsführer Max Mustermann
  kundennummer: K-1001
  strasse: Musterallee 10
  plz: "12345"
  ort: Musterstadt
  telefon: 01234 0000-200
  email: verwaltung@beispielhoehe.example

objekt:
  bezeichnung: Wohnanlage Lindenhof
  strasse: Beispielweg 12–14
  plz: "12345"
  ort: Musterstadt
  leistung_kw: 120
  waermebedarf_kwh: 210000

optionen:
  eigentumsart: alleineigentum
  dienstbarkeit: ja
  anschlusskostenbeitrag: einmalzahlung
  ausschreibung: nein
  umstellung: nein

# Die beiden Teile des Anschlusskostenbeitrags, netto
preise:
  baukostenzuschuss: 30000
  hausanschluss: 18000

angaben:
  grundstuecke:
    - {amtsgericht: Musterstadt, bezirk: Beispielhöhe, band: "12", blatt: "3456", flur: "7",
       flurstuecke: "118/2, 118/3"}
  zeichnung: anlagen/schema.png
  # Nur bei „ausschreibung: ja“
  ausschreibung_datum: 2026-09-14
  ausschreibung_datei: anlagen/ausschreibung.pdf
  # Nur bei „umstellung: ja“: die bisherige Heizung
  endenergieverbrauch: 262500
  brennstoffpreis: 11.9
  sonstige_heizkosten: 2400
  jahresnutzungsgrad: 80
