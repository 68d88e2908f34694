titel: Vorvertrag zum Nahwärmeanschluss
untertitel: Wärme aus der Biogasanlage
vorvertrag: true
liefervertrag: {optionen: {stationseigentum: lieferant}}
nummerierung: paragraphen
rollen: {kunde: Wärmekunde, lieferant: Betreiber}
anfang: [biogas-titelseite]
abschnitte:
  - biogas-praeambel
  - biogas-zweck
  - biogas-abschluss
  - biogas-ausstieg
  - biogas-geltung
  - biogas-lieferung
  - biogas-station
  - biogas-grundstueck
  - biogas-anschluss
  - biogas-preise
  - biogas-preisaenderung
  - messung
  - netz-abrechnung
  - vv-zahlung
  - netz-stoerung-haftung
  - biogas-laufzeit
  - verbraucherrechte
  - sondervereinbarungen
  - netz-schluss
ende: [unterschriften]
anlagen:
  - preisblatt
  - biogas-index
  - avbfernwaermev
  - abweichungserklaerung
  - datenschutzhinweise
  - widerrufsbelehrung
  - widerrufsformular
  - vorzeitiger-beginn
  - sepa-mandat
