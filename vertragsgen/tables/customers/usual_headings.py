"""The headings that offices, Outlook and DATEV give the order's fields."""

HEADINGS = {
    "vertragsnummer": "Vertragsnr., Vertrag Nr., Vertrag Nummer",
    "datum": "Vertragsdatum",
    "lieferbeginn": "Lieferstart, Versorgungsbeginn, Beginn der Lieferung, Lieferung ab",
    "laufzeit_jahre": "Laufzeit, Vertragslaufzeit",
    "verlaengerung_jahre": "Verlängerung",
    "kuendigungsfrist_monate": "Kündigungsfrist",
    "sondervereinbarungen": "Sondervereinbarung",
    "kunde.kundennummer": "Kundennr., KdNr, Kd.-Nummer, Debitorennummer, Debitorennr., Debitor",
    "kunde.titel": "Titel/Akad. Grad, Akad. Grad, Akad. Titel",
    "kunde.vorname": "Vorname 1, Vorname (Adressattyp natürl. Person)",
    "kunde.nachname": (
        "Name, Name 1, Nachname 1, Familienname, Zuname, Name (Adressattyp natürl. Person)"
    ),
    "kunde.zusatz": "Name 2, Adresszusatz",
    "kunde.firma": "Firmenname, Unternehmen, Name (Adressattyp Unternehmen)",
    "kunde.vertreter": "Vertreten durch",
    "kunde.strasse": (
        "Str., Straße und Hausnummer, Straße Hausnummer, Straße Hausnr., Straße Nr., Str. Nr., "
        "Straße und Hausnr., Straße und Nr., Str. Hausnr."
    ),
    "kunde.hausnummer": "Hausnr., HNr, Hs.-Nr.",
    "kunde.hausnummernzusatz": "Hausnummer Zusatz, Hausnr. Zusatz",
    "kunde.namensvorsatz": "Namensvorsatz",
    "kunde.plz": "Postleitzahl",
    "kunde.ort": "Wohnort, Stadt",
    "kunde.land": "Land/Region, Länderkennzeichen",
    "kunde.email": "E-Mail-Adresse, Mail, Mailadresse",
    "kunde.telefon": "Tel., Telefonnummer, Tel.-Nr.",
    "kunde.iban": "IBAN-Nr., IBAN-Nr. 1",
    "kunde.personen.2.anrede": "Anrede 2",
    "kunde.personen.2.titel": "Titel 2",
    "kunde.personen.2.vorname": "Vorname 2",
    "kunde.personen.2.nachname": "Nachname 2",
    "kunde.personen.2.geburtsdatum": "Geburtsdatum 2",
    "objekt.strasse": "Lieferstraße",
    "objekt.plz": "Liefer-PLZ, Objekt Postleitzahl",
    "objekt.ort": "Lieferort",
    "objekt.hausnummer": "Objekt Hausnr.",
    "objekt.leistung_kw": "Leistung, Anschlussleistung, Wärmeleistung, Anschlusswert",
    "objekt.waermebedarf_kwh": "Wärmebedarf, Jahreswärmebedarf",
    "objekt.leitung_m": "Leitung, Leitungslänge, Anschlussleitung",
    "objekt.wohnflaeche_m2": "Wohnfläche",
    "objekt.zaehler": "Anzahl Zähler, Zähleranzahl",
    "objekt.wohneinheiten": "Wohnungen, Anzahl Wohneinheiten",
    "objekt.zaehlergroesse": "Zählergröße",
    "objekt.durchfluss_lh": "Durchfluss",
    "objekt.warmwasser_m3": "Warmwasser (m³), Warmwasser in m³, Warmwasserbedarf, Warmwassermenge",
    "objekt.sommerbedarf_kwh": "Sommerbedarf, Sommerverbrauch, Wärmebedarf Sommer",
}
"""The headings of each field. Case, spaces, punctuation and umlaut spelling are ignored."""

PARTS = {
    "kunde.namensvorsatz": ("kunde.nachname", -1),
    "kunde.hausnummer": ("kunde.strasse", 1),
    "kunde.hausnummernzusatz": ("kunde.strasse", 2),
    "objekt.hausnummer": ("objekt.strasse", 1),
    "objekt.hausnummernzusatz": ("objekt.strasse", 2),
}
"""Columns that are joined to a field, each with its place before or after that field's column."""

BY_NEIGHBOUR = {
    ("strasse", "nr"): "hausnummer",
    ("strasse", "nummer"): "hausnummer",
    ("hausnummer", "zusatz"): "hausnummernzusatz",
}
"""Headings that mean something else directly after a certain column of an address."""

ADDRESS_FIELDS = tuple(
    f"kunde.{name}" for name in ("strasse", "hausnummer", "plz", "ort", "postfach", "land")
)
ADDRESS_KINDS = ("privat", "geschaeftlich")
"""The words that Outlook appends to the headings of its two addresses."""

DATEV_MARKER = "Adressattyp"
DATEV_FALLBACKS = {
    "Konto": "kunde.kundennummer",
    "Name (Adressattyp keine Angabe)": "kunde.nachname",
}
"""The columns of a DATEV export that are used where the field's own column is empty."""
