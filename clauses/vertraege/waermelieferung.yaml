titel: Anschluss- und Wärmeliefervertrag
untertitel: für die Versorgung aus dem Wärmenetz
nummerierung: paragraphen
rollen: {kunde: Kunde, lieferant: Versorger}
anfang: [wl-titelseite]
abschnitte:
  - wl-gegenstand
  - wl-vorvertrag
  - wl-ruhend
  - wl-hausanschluss
  - wl-station
  - wl-grundstueck
  - netz-kundenanlage
  - wl-lieferung
  - wl-leistung
  - wl-anschlusskosten
  - wl-waermepreis
  - netz-preisaenderung
  - messung
  - netz-abrechnung
  - wl-zahlung
  - netz-zutritt
  - netz-stoerungen
  - wl-haftung
  - wl-einstellung
  - wl-laufzeit
  - wl-rechtsnachfolge
  - wl-endschaft
  - verbraucherrechte
  - sondervereinbarungen
  - netz-schluss
ende: [unterschriften]
anlagen:
  - preisblatt
  - kostenvergleich
  - avbfernwaermev
  - abweichungserklaerung
  - datenschutzhinweise
  - widerrufsbelehrung
  - widerrufsformular
  - vorzeitiger-beginn
  - sepa-mandat
