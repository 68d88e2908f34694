# Testfälle für tarif.yaml: ein Auftrag, vielleicht ein Tag, und was herauskommen muss.
# „vertragsgen check“ rechnet sie nach. Ändern Sie die Beträge, wenn Sie den Tarif ändern.
format: 1

auftrag:
  datum: 2027-01-15
  lieferbeginn: 2027-10-01
  laufzeit_jahre: 10
  objekt: {leistung_kw: 120, waermebedarf_kwh: 210000}
  optionen: {anschlusskostenbeitrag: keiner}

# Statt der Dateien in indizes/. Eine einzelne Zahl gilt für jeden Monat.
indexwerte: {instandhaltung: 125.0, lohn: 112.0, brennstoff: 160.0, strom: 28.0, waermemarkt: 165.0}

faelle:
  - name: Wohnanlage mit 120 kW
    auftrag:
      optionen: {anschlusskostenbeitrag: einmalzahlung}
      preise: {baukostenzuschuss: 30000, hausanschluss: 18000}
    erwartet:
      grundpreis: {netto: 8220.00, brutto: 9781.80, einzelpreis: {netto: 68.50}}
      arbeitspreis: {netto: 9.24, einzelpreis: {netto: 92.40}}  # ct/kWh und €/MWh
      jahreskosten: {netto: 27624.00, brutto: 32872.56}
      abschlag: {netto: 2302.00, brutto: 2739.38}
      anschlusskostenbeitrag: {netto: 48000.00, brutto: 57120.00}
      einmalkosten.netto: 48000.00
      fristen: {vertragsende: 2037-09-30, kuendigung_bis: 2036-12-31}

  - name: ohne Anschlusskostenbeitrag
    erwartet: {anschlusskostenbeitrag: entfällt, einmalkosten.brutto: 0}

  - name: Anschlusskostenbeitrag ohne Betrag
    auftrag: {optionen: {anschlusskostenbeitrag: raten}}
    abgelehnt: preise.baukostenzuschuss

  - name: Lieferbeginn bei 7 % Umsatzsteuer
    auftrag: {datum: 2022-06-01, lieferbeginn: 2023-01-01}
    erwartet:
      grundpreis: {ust_satz: 7, brutto: 8795.40}
      jahreskosten: {netto: 27624.00, brutto: 29557.68}

  - name: Lieferbeginn am 29. Februar
    auftrag: {lieferbeginn: 2028-02-29}
    erwartet:
      fristen.vertragsende: 2038-02-28
      arbeitspreis.naechste_anpassung: 2028-04-01
      grundpreis.naechste_anpassung: 2029-01-01

  - name: bei Basiswerten bleiben die Basispreise
    am: 2030-01-01
    erwartet: {jahreskosten.netto: 27624.00, arbeitspreis.preisstand: 2030-01-01}

  - name: am Tag vor der ersten Anpassung
    am: 2027-12-31
    indexwerte: {lohn: 120.0, brennstoff: 200.0}
    erwartet: {jahreskosten.netto: 27624.00}

  - name: erste Anpassung
    am: 2028-01-01
    indexwerte:
      instandhaltung: {2026-Q4: 127.0, 2027-Q1: 129.0, 2027-Q2: 131.0, 2027-Q3: 133.0}
      lohn: 115.0
      brennstoff: {2027-Q2: 170.0, 2027-Q3: 182.0}
      strom: 30.0
      waermemarkt: 170.0
    erwartet:
      grundpreis: {einzelpreis.netto: 70.05, netto: 8406.00}  # 68,50 × 1,0227
      arbeitspreis.einzelpreis.netto: 98.33                   # 92,40 × 1,0642

  - name: zum 1. April sinkt allein der Arbeitspreis
    am: 2028-04-01
    indexwerte:
      brennstoff: {2027-Q3: 150.0, 2027-Q4: 138.0}
    erwartet:
      grundpreis: {netto: 8220.00, preisstand: 2028-01-01}
      arbeitspreis.einzelpreis.netto: 87.78  # 92,40 × 0,95
