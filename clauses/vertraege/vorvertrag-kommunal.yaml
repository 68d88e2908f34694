titel: Vorvertrag zur Dorfwärmeversorgung
untertitel: Anschluss an das geplante Wärmenetz
vorvertrag: true
liefervertrag: {optionen: {stationseigentum: kunde}}
nummerierung: paragraphen
rollen: {kunde: Kunde, lieferant: Betreiber}
anfang: [kommunal-datenblatt]
abschnitte:
  - kommunal-zweck
  - kommunal-gesellschaft
  - kommunal-entscheidung
  - kommunal-ausstieg
  - kommunal-lieferung
  - kommunal-ruhend
  - kommunal-leistung
  - kommunal-station
  - kommunal-grundstueck
  - kommunal-anschlusskosten
  - kommunal-preise
  - kommunal-preisaenderung
  - messung
  - kommunal-abrechnung
  - vv-zahlung
  - netz-stoerung-haftung
  - kommunal-laufzeit
  - kommunal-widerruf
  - kommunal-erklaerungen
  - sondervereinbarungen
  - netz-schluss
ende: [kommunal-abgabe]
anlagen:
  - kommunal-preisblatt
  - avbfernwaermev
  - abweichungserklaerung
  - datenschutzhinweise
  - kommunal-einwilligung
  - widerrufsbelehrung
  - widerrufsformular
  - vorzeitiger-beginn
  - sepa-mandat
