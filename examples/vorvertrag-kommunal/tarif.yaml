# Gewichte und Indexwerte sind erfunden. Jeden Schlüssel erklärt docs/tariffs.md.
format: 1
brutto_bei: 19 %  # der Arbeitspreis enthält diesen Steuersatz

positionen:
  grundpreis:
    name: Grundpreis
    wenn: anschluss=aktiv
    gilt_fuer: aktiver Anschluss
    einheit: €/kW/Jahr
    netto: 37.00
    mindestmenge: 15
    formel: GP
  arbeitspreis:
    name: Arbeitspreis
    wenn: anschluss=aktiv
    gilt_fuer: aktiver Anschluss
    einheit: ct/kWh
    brutto: 8.40
    formel: AP
  bereitstellung:
    name: Bereitstellungsentgelt
    wenn: anschluss=ruhend
    gilt_fuer: ruhender Anschluss
    einheit: €/Monat
    netto: 37.00
    frei: 2 Jahre
    endet_nach: 4 Jahre
  hausanschluss:
    name: Hausanschluss
    einheit: €
    faelle:
      - wenn: anschluss=aktiv
        gilt_fuer: aktiver Anschluss
        nach: leistung_kw
        stufen:
          - {bis: 20, netto: 10000.00}
          - {bis: 30, netto: 11000.00}
          - {auf_anfrage: ja}  # der Auftrag nennt den Betrag unter preise.hausanschluss
      - wenn: anschluss=ruhend
        gilt_fuer: ruhender Anschluss
        netto: 4250.00
  mehrlaenge:
    name: Mehrlänge der Anschlussleitung
    wenn: anschluss=aktiv
    gilt_fuer: aktiver Anschluss
    einheit: €/m
    netto: 220.00
    freimenge: 10
    hinweis: Gemessen wird ab der Straßenmitte.

formeln:
  GP:
    formel: GP0 * (0,40 + 0,35 * I/I0 + 0,25 * L/L0)
    termine: 1. Januar
    alle_jahre: 3
    preisbindung: 3 Jahre
    rundung: {mittel: 1, faktor: 4, preis: 2}
  AP:
    formel: AP0 * (0,15 + 0,45 * H/H0 + 0,10 * L/L0 + 0,30 * W/W0)
    termine: 1. Januar
    alle_jahre: 3
    preisbindung: 3 Jahre
    rundung: {mittel: 1, faktor: 4, preis: 2}

# Ein Zeitraum zählt vom Termin an zurück: Zum 1. Januar ist -1 das 4. Quartal des Vorjahres.
faktoren:
  I:
    name: Investitionsgüterindex
    rolle: kosten
    reihe: investitionsgueter
    basis: 2020=100
    quelle: erfundene Beispielwerte
    basiswert: 118.0
    basiszeitraum: Oktober 2025 bis September 2026
    zeitraum: {quartale: [-5, -2]}
  L:
    name: Lohnindex
    rolle: kosten
    reihe: lohn
    basis: 2020=100
    quelle: erfundene Beispielwerte
    basiswert: 112.0
    basiszeitraum: Oktober 2025 bis September 2026
    zeitraum: {quartale: [-5, -2]}
  H:
    name: Preisindex für Holzhackschnitzel
    rolle: brennstoff
    reihe: hackschnitzel
    basis: 2020=100
    quelle: erfundene Beispielwerte
    basiswert: 130.0
    basiszeitraum: Oktober 2025 bis September 2026
    zeitraum: {quartale: [-5, -2]}
  W:
    name: Wärmemarktindex
    rolle: markt
    reihe: waermemarkt
    basis: 2020=100
    quelle: erfundene Beispielwerte
    basiswert: 165.0
    basiszeitraum: Oktober 2025 bis September 2026
    zeitraum: {quartale: [-5, -2]}
