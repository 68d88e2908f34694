# Die Indexwerte sind erfunden. Jeden Schlüssel erklärt docs/tariffs.md.
format: 1
rumpfjahr: {bis: 31. Dezember}

positionen:
  grundpreis:
    name: Grundpreis
    einheit: €/Jahr
    netto: 500.00
    formel: GP
    hinweis: Er gilt je Übergabestation.
  arbeitspreis:
    name: Arbeitspreis
    einheit: €/MWh
    netto: 100.00
    mindestmenge: 3200  # kWh im Jahr
    formel: AP
  mindestabnahme:
    name: Mindestabnahme
    mindestbetrag_von: arbeitspreis
  mehrlaenge:
    name: Mehrlänge der Anschlussleitung
    einheit: €/m
    netto: 300.00
    freimenge: 25
  genossenschaftsanteile:
    name: Genossenschaftsanteile
    einheit: €/m²
    je_angefangene: 30
    netto: 500.00
    ust: keine

formeln:
  GP:
    formel: GP0 * VPI/VPI0
    termine: 1. Januar
    erstes_jahr: 2  # erstmals im zweiten Kalenderjahr nach dem Jahr des Lieferbeginns
    rundung: {mittel: 1, preis: 2}
  AP:
    formel: AP0 * (0,0 * HP/HP0 + 0,2 * HEL/HEL0 + 0,8 * VPI/VPI0)
    termine: 1. Januar
    erstes_jahr: 2
    rundung: {mittel: 1, preis: 2}

faktoren:
  VPI:
    name: Verbraucherpreisindex
    rolle: kosten
    reihe: vpi  # so heißt auch die Reihe im Download 61111-0002 des Statistischen Bundesamts
    basis: 2020=100
    quelle: Statistisches Bundesamt; die Beispielwerte ab 2026 sind erfunden
    basiswert: 125.0
    basiszeitraum: Jahresdurchschnitt 2026
    zeitraum: {jahre: -1}
  HEL:
    name: Preisindex für leichtes Heizöl
    rolle: brennstoff
    reihe: heizoel
    basis: 2020=100
    quelle: erfundene Beispielwerte
    basiswert: 140.0
    basiszeitraum: Jahresdurchschnitt 2026
    zeitraum: {jahre: -1}
  HP:
    name: Preisindex für Holzhackschnitzel
    rolle: brennstoff
    reihe: hackschnitzel
    quelle: C.A.R.M.E.N. e. V.; der Basiswert ist erfunden
    basiswert: 130.0
    basiszeitraum: Jahresdurchschnitt 2026
    zeitraum: {jahre: -1}
