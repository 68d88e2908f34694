titel: Wärmelieferungsvertrag
untertitel: Contracting
nummerierung: dezimal
erste_nummer: 0
anlage: Anhang
rollen: {kunde: Kunde, lieferant: Wärmelieferant}
anfang: [contracting-deckblatt, contracting-ueberblick]
abschnitte:
  - contracting-praeambel
  - contracting-gegenstand
  - contracting-lieferumfang
  - contracting-versorgungsanlage
  - contracting-endschaft
  - contracting-raeume
  - contracting-dienstbarkeit
  - contracting-beitrag
  - contracting-preise
  - contracting-preisanpassung
  - contracting-abrechnung
  - contracting-stoerungen
  - contracting-haftung
  - contracting-zutritt
  - contracting-kuendigung
  - contracting-schluss
  - sondervereinbarungen
ende: [anlagenliste, unterschriften]
anlagen:
  - contracting-technik
  - contracting-bauteile
  - contracting-grenzen
  - contracting-bewilligung
  - contracting-preisblatt
  - avbfernwaermev
  - contracting-ausschreibung
