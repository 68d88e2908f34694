# Testfälle für tarif.yaml: ein Auftrag, vielleicht ein Tag, und was herauskommen muss.
# „vertragsgen check“ rechnet sie nach. Ändern Sie die Beträge, wenn Sie den Tarif ändern.
format: 1

auftrag:
  datum: 2027-01-15
  lieferbeginn: 2027-10-01
  objekt: {waermebedarf_kwh: 8000, leitung_m: 25, wohnflaeche_m2: 120}

# Statt der Dateien in indizes/. Eine einzelne Zahl gilt für jeden Monat.
indexwerte:
  vpi: {2027: 128.0, 2028: 131.3, 2029: 122.0}
  heizoel: {2027: 150.0, 2028: 161.0, 2029: 119.0}

faelle:
  - name: Preisliste
    erwartet:
      grundpreis: {netto: 500.00, brutto: 595.00}
      arbeitspreis: {einzelpreis.netto: 100.00, brutto: 11.90}  # €/MWh und ct/kWh
      mindestabnahme: {netto: 320.00, brutto: 380.80}
      mehrlaenge: {netto: 0, einzelpreis: {netto: 300.00, brutto: 357.00}}
      genossenschaftsanteile: {ust_satz: 0, einzelpreis: {netto: 500.00, brutto: 500.00}}
      jahreskosten: {netto: 1300.00, brutto: 1547.00}
      abschlag.brutto: 128.92

  - name: das erste Jahr zählt nach Tagen
    erwartet:
      grundpreis.rumpfjahr: {tage: 92, netto: 126.03}

  - name: unter der Mindestabnahme
    auftrag: {objekt: {waermebedarf_kwh: 2000}}
    erwartet: {arbeitspreis.menge: 3200, jahreskosten.netto: 820.00}

  - name: knapp über der Mindestabnahme
    auftrag: {objekt: {waermebedarf_kwh: 3201}}
    erwartet: {jahreskosten.netto: 820.10}

  - name: die Mehrlänge zählt anteilig
    auftrag: {objekt: {leitung_m: 28.5}}
    erwartet:
      mehrlaenge: {netto: 1050.00, brutto: 1249.50}
      einmalkosten: {netto: 3050.00, brutto: 3249.50}

  - name: negative Länge
    auftrag: {objekt: {leitung_m: -1}}
    abgelehnt: objekt.leitung_m

  - name: 120 m² sind vier Anteile
    erwartet:
      genossenschaftsanteile: {menge: 4, brutto: 2000.00}

  - name: 121 m² sind fünf Anteile
    auftrag: {objekt: {wohnflaeche_m2: 121}}
    erwartet:
      genossenschaftsanteile: {menge: 5, brutto: 2500.00}

  - name: Lieferbeginn bei 7 % Umsatzsteuer
    auftrag: {datum: 2023-01-15, lieferbeginn: 2023-10-01}
    erwartet: {grundpreis.brutto: 535.00, arbeitspreis.brutto: 10.70, genossenschaftsanteile.ust: 0}

  - name: im Jahr nach dem Lieferbeginn noch keine Anpassung
    am: 2028-12-31
    erwartet: {jahreskosten.netto: 1300.00, grundpreis.naechste_anpassung: 2029-01-01}

  - name: erste Anpassung, ohne einen Wert für Hackschnitzel
    am: 2029-01-01
    erwartet:
      grundpreis.netto: 525.20                # 500 × 131,3 / 125
      arbeitspreis.einzelpreis.netto: 107.03  # 100 × (0,2 × 1,15 + 0,8 × 1,0504)
      mindestabnahme.netto: 342.50

  - name: Senkung unter die Basispreise
    am: 2030-01-01
    erwartet: {grundpreis.netto: 488.00, arbeitspreis.einzelpreis.netto: 95.08}

  - name: ohne Indexwert kein Preis
    am: 2031-01-01
    abgelehnt: index-fehlt
