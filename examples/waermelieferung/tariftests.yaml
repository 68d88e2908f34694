# Testfälle für tarif.yaml: ein Auftrag, vielleicht ein Tag, und was herauskommen muss.
# „vertragsgen check“ rechnet sie nach. Ändern Sie die Beträge, wenn Sie den Tarif ändern.
format: 1

auftrag:
  datum: 2026-03-02
  lieferbeginn: 2026-10-01  # vor der ersten Anpassung, also zu den Basispreisen
  objekt: {leistung_kw: 15, waermebedarf_kwh: 24000, leitung_m: 14.5, zaehlergroesse: 2.5}

# Statt der Dateien in indizes/. Eine einzelne Zahl gilt für jeden Monat.
indexwerte:
  investitionsgueter: 121.8
  lohn: 121.0
  erdgas: 153.0
  strom: 124.0
  waermemarkt: 170.1
  co2_preis: {2027: 65}

faelle:
  - name: 15 kW liegen ganz in der ersten Zone
    erwartet:
      grundpreis: {netto: 720.00, brutto: 856.80}
      messpreis.netto: 84.00
      arbeitspreis: {netto: 10.80, brutto: 12.85}
      emissionspreis.netto: 0.84  # 0,140 t/MWh × 60 €/t
      jahreskosten: {netto: 3597.60, brutto: 4281.14}
      abschlag.brutto: 356.76
      baukostenzuschuss.netto: 1350.00
      hausanschluss.netto: 6500.00
      mehrlaenge.netto: 1260.00
      einmalkosten: {netto: 9110.00, brutto: 10840.90}

  - name: 15,5 kW
    auftrag: {objekt: {leistung_kw: 15.5}}
    erwartet: {grundpreis.netto: 741.00}

  - name: 16 kW
    auftrag: {objekt: {leistung_kw: 16}}
    erwartet: {grundpreis.netto: 762.00}

  - name: 60 kW reichen in die dritte Zone
    auftrag: {objekt: {leistung_kw: 60}}
    erwartet: {grundpreis.netto: 2550.00, hausanschluss.netto: 9800.00}

  - name: ein Zähler zwischen zwei Stufen zählt zur höheren
    auftrag: {objekt: {zaehlergroesse: 3.5}}
    erwartet: {messpreis.netto: 132.00}

  - name: ein großer Zähler nur auf Anfrage
    auftrag: {objekt: {zaehlergroesse: 25}}
    abgelehnt: objekt.zaehlergroesse

  - name: Anpassung zum 1. Januar
    am: 2027-01-01
    erwartet:
      grundpreis.netto: 756.00    # 15 kW × 48,00 × 1,05
      arbeitspreis.netto: 10.64   # 10,80 × 0,985
      emissionspreis.netto: 0.91
      messpreis.netto: 84.00

  - name: ein späterer Kunde beginnt mit den angepassten Preisen
    auftrag: {datum: 2027-01-15, lieferbeginn: 2027-10-01}
    erwartet:
      arbeitspreis: {netto: 10.64, preisstand: 2027-01-01}

  - name: fehlt ein Indexwert noch, nennt der Vertrag den letzten bekannten Preis
    auftrag: {datum: 2027-01-15, lieferbeginn: 2028-10-01}
    erwartet:
      emissionspreis: {netto: 0.91, preisstand: 2027-01-01, naechste_anpassung: 2028-01-01}
