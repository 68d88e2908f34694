titel: Wärmelieferungsvertrag
untertitel: für Geringabnehmer
nummerierung: dezimal
rollen: {kunde: Kunde, lieferant: Versorger}
anfang: [ga-titelseite]
abschnitte:
  - ga-praeambel
  - ga-gegenstand
  - ga-vorbehalt
  - ga-anschluss
  - ga-eigentum
  - netz-grundstueck
  - ga-leistung
  - ga-voraussetzungen
  - netz-kundenanlage
  - ga-preise
  - ga-preisaenderung
  - ga-messung
  - netz-abrechnung
  - ga-zahlung
  - ga-laufzeit
  - ga-rechtsnachfolge
  - ga-zutritt
  - netz-stoerung-haftung
  - netz-vertragsstrafe
  - verbraucherrechte
  - sondervereinbarungen
  - netz-schluss
ende: [unterschriften]
anlagen:
  - preisblatt
  - ga-lageskizze
  - kostenvergleich
  - avbfernwaermev
  - abweichungserklaerung
  - datenschutzhinweise
  - widerrufsbelehrung
  - widerrufsformular
  - vorzeitiger-beginn
  - sepa-mandat
