# Testfälle für tarif.yaml: ein Auftrag, vielleicht ein Tag, und was herauskommen muss.
# „vertragsgen check“ rechnet sie nach. Ändern Sie die Beträge, wenn Sie den Tarif ändern.
format: 1

auftrag:
  datum: 2027-01-15
  lieferbeginn: 2027-10-01
  objekt: {leistung_kw: 15, waermebedarf_kwh: 24000, leitung_m: 10}
  optionen: {anschluss: aktiv}

# Statt der Dateien in indizes/. Eine einzelne Zahl gilt für jeden Monat.
indexwerte: {investitionsgueter: 129.8, lohn: 126.0, hackschnitzel: 156.0, waermemarkt: 181.5}

faelle:
  - name: 15 kW
    erwartet:
      grundpreis: {netto: 555.00, brutto: 660.45, einzelpreis: {netto: 37.00, brutto: 44.03}}
      arbeitspreis: {brutto: 8.40, netto: 7.06}
      hausanschluss: {netto: 10000.00, brutto: 11900.00}
      mehrlaenge: {netto: 0, einzelpreis: {netto: 220.00, brutto: 261.80}}
      bereitstellung: entfällt
      jahreskosten: {netto: 2249.12, brutto: 2676.45}
      abschlag.brutto: 223.04

  - name: unter der Mindestleistung
    auftrag: {objekt: {leistung_kw: 9}}
    erwartet: {grundpreis.brutto: 660.45}

  - name: 15,5 kW
    auftrag: {objekt: {leistung_kw: 15.5}}
    erwartet:
      grundpreis: {netto: 573.50, brutto: 682.47}

  - name: 16 kW
    auftrag: {objekt: {leistung_kw: 16}}
    erwartet:
      grundpreis: {netto: 592.00, brutto: 704.48}

  - name: 20 kW sind die erste Stufe
    auftrag: {objekt: {leistung_kw: 20}}
    erwartet: {hausanschluss.netto: 10000.00}

  - name: 20,1 kW sind die zweite Stufe
    auftrag: {objekt: {leistung_kw: 20.1}}
    erwartet:
      hausanschluss: {netto: 11000.00, brutto: 13090.00}

  - name: 30 kW sind die zweite Stufe
    auftrag: {objekt: {leistung_kw: 30}}
    erwartet: {hausanschluss.netto: 11000.00}

  - name: über 30 kW nur auf Anfrage
    auftrag: {objekt: {leistung_kw: 30.1}}
    abgelehnt: objekt.leistung_kw

  - name: über 30 kW mit vereinbartem Preis
    auftrag: {objekt: {leistung_kw: 45}, preise: {hausanschluss: 14500}}
    erwartet:
      hausanschluss: {netto: 14500.00, brutto: 17255.00}

  - name: die Mehrlänge zählt anteilig
    auftrag: {objekt: {leitung_m: 14.5}}
    erwartet:
      mehrlaenge: {netto: 990.00, brutto: 1178.10}

  - name: ruhender Anschluss
    auftrag: {optionen: {anschluss: ruhend}}
    erwartet:
      hausanschluss: {netto: 4250.00, brutto: 5057.50}
      bereitstellung:
        monatlich: {netto: 37.00, brutto: 44.03}
        frei.bis: 2029-09-30
        endet: 2031-09-30
      grundpreis: entfällt
      arbeitspreis: entfällt
      mehrlaenge: entfällt

  - name: ruhender Anschluss nach vier Jahren
    auftrag: {optionen: {anschluss: ruhend}}
    am: 2031-10-01
    erwartet: {bereitstellung: entfällt, jahreskosten.brutto: 0}

  - name: Lieferbeginn bei 7 % Umsatzsteuer
    auftrag: {datum: 2023-01-15, lieferbeginn: 2024-03-31}
    erwartet:
      hausanschluss.brutto: 10700.00
      arbeitspreis: {netto: 7.06, brutto: 7.55}

  - name: drei Jahre fest, dann bis zum 1. Januar
    am: 2030-12-31
    erwartet: {jahreskosten.brutto: 2676.45}

  - name: erste Anpassung
    am: 2031-01-01
    erwartet:
      grundpreis.einzelpreis.netto: 39.45  # 37,00 × 1,0663
      arbeitspreis.brutto: 9.51            # 8,40 × 1,1325
      arbeitspreis.naechste_anpassung: 2034-01-01
