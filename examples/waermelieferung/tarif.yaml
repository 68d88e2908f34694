# Alle Preise, Gewichte und Indexwerte sind erfunden. Jeden Schlüssel erklärt docs/tariffs.md.
format: 1
stand: 2026-01-01  # Tag der Basispreise

positionen:
  grundpreis:
    name: Grundpreis
    einheit: €/kW/Jahr
    zonen:  # jeder Preis gilt für den Teil der Leistung, der in seine Zone fällt
      - {bis: 15, netto: 48.00}
      - {bis: 50, netto: 42.00}
      - {netto: 36.00}
    formel: GP
  messpreis:
    name: Messpreis
    einheit: €/Jahr
    nach: zaehlergroesse
    stufen:  # es gilt der Preis der Stufe, in die der Zähler fällt
      - {bis: 2.5, netto: 84.00}
      - {bis: 6, netto: 132.00}
      - {bis: 15, netto: 216.00}
      - {auf_anfrage: ja}
  arbeitspreis:
    name: Arbeitspreis
    einheit: ct/kWh
    netto: 10.80
    formel: AP
  emissionspreis:
    name: Emissionspreis
    einheit: ct/kWh
    formel: EP  # ergibt sich allein aus der Formel
  baukostenzuschuss:
    name: Baukostenzuschuss
    einheit: €/kW
    netto: 90.00
  hausanschluss:
    name: Hausanschluss
    einheit: €
    nach: leistung_kw
    stufen:
      - {bis: 30, netto: 6500.00}
      - {bis: 100, netto: 9800.00}
      - {auf_anfrage: ja}  # der Auftrag nennt den Betrag unter preise.hausanschluss
  mehrlaenge:
    name: Mehrlänge der Anschlussleitung
    einheit: €/m
    netto: 280.00
    freimenge: 10

# Mit „ab“ gelten für alle Kunden dieselben Preise, gleich wann ihre Lieferung beginnt.
formeln:
  GP:
    formel: GP0 * (0,30 + 0,40 * I/I0 + 0,30 * L/L0)
    termine: 1. Januar
    ab: 2027-01-01
    rundung: {mittel: 1, faktor: 4, preis: 2}
  AP:
    formel: AP0 * (0,10 + 0,35 * G/G0 + 0,15 * S/S0 + 0,40 * W/W0)
    termine: 1. Januar
    ab: 2027-01-01
    rundung: {mittel: 1, faktor: 4, preis: 2}
  EP:
    formel: EF * CO2 / 10
    termine: 1. Januar
    ab: 2027-01-01
    rundung: {preis: 2}

# Ein Zeitraum zählt vom Termin an zurück: Zum 1. Januar ist Monat -1 der Dezember davor.
faktoren:
  I:
    name: Investitionsgüterindex
    rolle: kosten
    reihe: investitionsgueter
    basis: 2020=100
    quelle: erfundene Beispielwerte
    basiswert: 116.0
    basiszeitraum: Oktober 2024 bis September 2025
    zeitraum: {monate: [-15, -4]}
  L:
    name: Lohnindex
    rolle: kosten
    reihe: lohn
    basis: 2020=100
    quelle: erfundene Beispielwerte
    basiswert: 110.0
    basiszeitraum: Oktober 2024 bis September 2025
    zeitraum: {quartale: [-5, -2]}
  G:
    name: Erdgasindex
    rolle: brennstoff
    reihe: erdgas
    basis: 2020=100
    quelle: erfundene Beispielwerte
    basiswert: 170.0
    basiszeitraum: Oktober 2024 bis September 2025
    zeitraum: {monate: [-15, -4]}
  S:
    name: Stromindex
    rolle: kosten
    reihe: strom
    basis: 2020=100
    quelle: erfundene Beispielwerte
    basiswert: 124.0
    basiszeitraum: Oktober 2024 bis September 2025
    zeitraum: {monate: [-15, -4]}
  W:
    name: Wärmemarktindex
    rolle: markt
    reihe: waermemarkt
    basis: 2020=100
    quelle: erfundene Beispielwerte
    basiswert: 162.0
    basiszeitraum: Oktober 2024 bis September 2025
    zeitraum: {monate: [-15, -4]}
  EF:
    name: Emissionsfaktor des Wärmenetzes
    einheit: t/MWh
    wert: 0.140
  CO2:
    name: Kohlendioxidpreis
    einheit: €/t
    rolle: kosten
    reihe: co2_preis
    quelle: erfundene Beispielwerte
    basiswert: 60
    basiszeitraum: Jahr 2026
    zeitraum: {jahre: 0}
