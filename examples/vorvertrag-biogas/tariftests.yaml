# Testfälle für tarif.yaml: ein Auftrag, vielleicht ein Tag, und was herauskommen muss.
# „vertragsgen check“ rechnet sie nach. Ändern Sie die Beträge, wenn Sie den Tarif ändern.
format: 1

auftrag:
  datum: 2027-01-15
  lieferbeginn: 2027-10-01
  objekt: {waermebedarf_kwh: 24000, leitung_m: 15}
  optionen: {gebaeude: einfamilienhaus, anschlusszeitpunkt: netzbau}

# Statt der Dateien in indizes/.
indexwerte:
  fernwaerme: {2030-10: 125.0, 2031-10: 131.0, 2032-10: 120.0}

faelle:
  - name: Einfamilienhaus
    erwartet:
      grundpreis: {monatlich.brutto: 19.99, brutto: 239.88, netto: 201.58}
      arbeitspreis: {einzelpreis.brutto: 0.064, brutto: 6.40, netto: 5.38}  # €/kWh und ct/kWh
      jahreskosten: {brutto: 1775.88, netto: 1492.34}
      abschlag.brutto: 147.99

  - name: Unterschrift am Stichtag
    auftrag: {datum: 2027-04-15}
    erwartet:
      grundpreis.frei: {monate: 24, bis: 2029-09-30, ersparnis.brutto: 479.76}

  - name: Unterschrift am Tag danach
    auftrag: {datum: 2027-04-16}
    erwartet:
      grundpreis.frei: {monate: 12, bis: 2028-09-30, ersparnis.brutto: 239.88}

  - name: Lieferbeginn am 29. Februar
    auftrag: {lieferbeginn: 2028-02-29}
    erwartet:
      grundpreis.frei.bis: 2030-02-28
      arbeitspreis.naechste_anpassung: 2031-03-01
      fristen.vertragsende: 2038-02-28

  - name: Mehrfamilienhaus
    auftrag: {optionen: {gebaeude: mehrfamilienhaus}}
    erwartet:
      grundpreis: {monatlich.brutto: 25.99, brutto: 311.88, frei: entfällt}

  - name: Mehrfamilienhaus mit drei Zählern
    auftrag: {optionen: {gebaeude: mehrfamilienhaus_einzelzaehler}, objekt: {zaehler: 3}}
    erwartet:
      grundpreis: {monatlich.brutto: 55.99, brutto: 671.88}

  - name: Einzelzähler ohne ihre Zahl
    auftrag: {optionen: {gebaeude: mehrfamilienhaus_einzelzaehler}}
    abgelehnt: objekt.zaehler

  - name: 15 m sind frei
    erwartet: {hausanschluss.brutto: 0}

  - name: 15,01 m kosten einen angefangenen Meter
    auftrag: {objekt: {leitung_m: 15.01}}
    erwartet:
      hausanschluss: {menge: 1, brutto: 100.00, netto: 84.03}

  - name: der nachträgliche Anschluss zählt anteilig ab der Grenze
    auftrag: {objekt: {leitung_m: 15.01}, optionen: {anschlusszeitpunkt: nachtraeglich}}
    erwartet:
      hausanschluss: {einzelpreis.brutto: 250.00, brutto: 3752.50}

  - name: bei 7 % Umsatzsteuer bleibt der Nettopreis
    auftrag: {datum: 2022-06-01, lieferbeginn: 2022-10-01}
    erwartet:
      grundpreis: {ust_satz: 7, netto: 201.58, brutto: 215.69}
      arbeitspreis: {netto: 5.38, brutto: 5.76}

  - name: drei Jahre fest, dann bis zum 1. März
    am: 2031-02-28
    erwartet: {arbeitspreis.brutto: 6.40}

  - name: die erste Anpassung vergleicht mit dem Basiswert
    am: 2031-03-01
    erwartet: {arbeitspreis.brutto: 6.75, grundpreis.brutto: 239.88}  # 6,40 × 1,05503

  - name: die zweite geht vom gerundeten Preis aus
    am: 2032-03-01
    erwartet: {arbeitspreis.brutto: 7.03}  # 6,75 × 1,0408

  - name: Senkungen wirken ebenso
    am: 2033-03-01
    erwartet: {arbeitspreis.brutto: 6.53}  # 7,03 × 0,92863
