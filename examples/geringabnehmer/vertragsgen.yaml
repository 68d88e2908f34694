# Das Projekt: alles, was für jeden Vertrag gleich ist. Namen und Zahlen sind erfunden.
format: 1
vertrag: geringabnehmer
tarif: tarif.yaml

lieferant:
  firma: Dorfwärme Musterrode eG
  kurzname: Dorfwärme Musterrode
  strasse: Am Anger 4
  plz: "37999"
  ort: Musterrode
  telefon: 05599 0000-10
  email: vorstand@dorfwaerme-musterrode.example
  internet: www.dorfwaerme-musterrode.example
  vertreter: den Vorstand Grete Beispiel und Hannes Muster
  register: Amtsgericht Musterstadt, GnR 0001
  glaeubiger_id: DE98ZZZ09999999999
  iban: DE89 3704 0044 0532 0130 00

# Die Fußzeile entsteht aus den Angaben unter „lieferant“.
briefkopf:
  logo: logo.png
  farbe: "#2F6B3A"

# Aus diesen Ordnern darf ein Auftrag Dateien beifügen, etwa die Lageskizze.
ordner: [anlagen]

# Gilt für jeden Auftrag, der nichts anderes sagt. „vertragsgen options“ zeigt alle Möglichkeiten.
vorgaben:
  lieferbeginn: 2027-10-01  # ein Termin für das ganze Dorf
  laufzeit_jahre: 10
  optionen:
    zahlung: lastschrift    # oder ueberweisung
  angaben:
    # Für das öffentliche Preisblatt (--document preisblatt). Auch diese Zahlen sind erfunden.
    preisblatt_bedingungen: www.dorfwaerme-musterrode.example/bedingungen
    preisblatt_netzverluste: 410  # MWh im Jahr
    preisblatt_primaerenergiefaktor: 0.3
    preisblatt_erneuerbare: 94 %
    preisblatt_zeitraum: Kalenderjahr 2025 (erfundene Beispielwerte)
    # Für den Vertrag:
    waermequellen: >-
      Die Wärme stammt überwiegend aus der Abwärme einer Biogasanlage; Reservekessel decken die
      Spitzenlast und springen bei einem Ausfall ein.
    stationsleistung: 15    # kW
    mahnpauschale: 1.50
    # Nur für Vermieter, die ihre eigene Heizung aufgeben (Option „umstellung“):
    effizienzverbesserung: >-
      Die Wärme kommt künftig aus einem Wärmenetz, das überwiegend bisher ungenutzte Abwärme einer
      Biogasanlage verteilt. Die Verluste des bisherigen Heizkessels entfallen; der
      Primärenergiefaktor der Versorgung sinkt voraussichtlich von 1,1 auf 0,3.
