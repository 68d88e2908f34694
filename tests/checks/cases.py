"""A small contract type that every rule can reach, and the cases that vary it."""

from typing import NamedTuple

from tests.clause_library.scratch import TARIFF, clause, draft, found, project
from tests.projects import ROOT

MAIN = clause(
    """\
Er läuft {{ laufzeit_jahre }}. Zahlbar in {{ angaben.zahlungsziel | dativ }}.
Die Strafe ist das {{ angaben.faktor }}-Fache.
{wenn angaben.grundstuecke}Das Grundbuch ist bekannt.{ende}

::: wahl dienstbarkeit
  {{ angaben.grundstuecke }}
:::
::: wahl buergschaft
  {{ werte.abbau }}
:::
::: wahl raten
  {{ werte.plan }}
:::

{{ klausel.zustimmung }}

{{ klausel.vergleich }}""",
    """\
optionen:
  dienstbarkeit: &aus {frage: Gewünscht?, standard: nein}
  buergschaft: *aus
  raten: *aus
  umstellung: *aus
  abweichung_vereinbart: *aus
angaben:
  zahlungsziel: {typ: frist, frage: Ziel, standard: 2 Wochen, pruefung: zahlungsfrist}
  faktor: {typ: zahl, frage: Faktor, standard: 2, pruefung: vertragsstrafe_faktor}
  netzkosten: {typ: betrag, frage: Kosten, optional: true, pruefung: verteilungskosten}
  schritte: {typ: ganzzahl, frage: Schritte, standard: 10}
  zins: {typ: prozent, frage: Zins, standard: 0}
  erste_rate: {typ: datum, frage: Erste Rate, standard: 2027-11-01}
  grundstuecke:
    typ: tabelle
    frage: Grundstücke
    pruefung: grundbuch
    spalten: {flur: {frage: Flur}, blatt: {frage: Blatt, optional: true}}
werte:
  abbau: {abbauplan: 1000, schritte: angaben.schritte, ab: lieferbeginn}
  plan: {ratenplan: 1200, anzahl: 12, zins: angaben.zins, ab: angaben.erste_rate}""",
)
COMPARISON = clause(
    "{{ angaben.effizienzverbesserung }} {{ preise.grundpreis.monatlich }} "
    "{{ werte.kosten_eigenversorgung }} {{ werte.kosten_waermelieferung }}",
    """\
wenn: umstellung
angaben:
  effizienzverbesserung: {frage: Effizienz, standard: Besser.}
  bisher: {typ: betrag, frage: Bisher, standard: 9000}
werte:
  kosten_eigenversorgung: {formel: angaben.bisher}
  kosten_waermelieferung: {formel: jahreskosten.brutto}""",
)
CONTACT = "{{ lieferant.anschrift }}, {{ lieferant.telefon }}, {{ lieferant.email }}"
OFFICIAL = "\namtliches_muster: true"


def notice(text=CONTACT, more=""):
    return clause(text, f"wenn: verbraucher\nzweck: widerruf{more}")


def form(more=""):
    return clause(CONTACT, f"wenn: verbraucher\nzweck: widerrufsformular{more}")


CLAUSES = {
    "haupt": MAIN,
    "vergleich": COMPARISON,
    "zustimmung": clause("{{ baustein.abweichungen }}", "wenn: abweichung_vereinbart"),
    "belehrung": notice(),
    "vordruck": form(),
}
LAYOUT = "abschnitte: [haupt]\nanlagen: [belehrung, vordruck]"


def formula(second_role, written="AP0 * (0,5 * B/B0 + 0,5 * M/M0)", base="basiswert: 100, "):
    factor = "quelle: Erfunden, reihe: probe, basiszeitraum: Beginn, zeitraum: {quartale: [-3, -2]}"
    return TARIFF.replace("netto: 10}", "netto: 10, formel: AP}") + (
        f'formeln:\n  AP: {{formel: "{written}", termine: 1. Januar}}\n'
        "faktoren:\n"
        f"  B: {{name: Brennstoff, rolle: brennstoff, {base}{factor}}}\n"
        f"  M: {{name: Markt, rolle: {second_role}, basiswert: 100, {factor}}}\n"
    )


def one_off(position, name, net=7000):
    return f"{TARIFF}  {position}: {{name: {name}, einheit: €, netto: {net}}}\n"


class Case(NamedTuple):
    order: dict = {}
    clauses: dict = {}
    tariff: str = TARIFF
    settings: dict = {}
    layout: str = LAYOUT

    def project(self, folder):
        folder.mkdir(exist_ok=True)
        (folder / "avb.pdf").write_bytes(A_PDF.read_bytes())
        return project(folder, CLAUSES | self.clauses, self.layout, self.tariff, self.settings)

    def findings(self, folder, mode="reinschrift"):
        return found(draft, self.project(folder), self.order, mode)


A_PDF = next((ROOT / "examples").glob("*/anlagen/*.pdf"))
CONSUMER = {"kunde.firma": None, "kunde.nachname": "Muster", "kunde.verbraucher": "ja"}
AGREED = {"optionen.abweichung_vereinbart": "ja"}
LONG = AGREED | {"laufzeit_jahre": 15}
CONVERTING = {"optionen.umstellung": "ja"}
EASEMENT = {"optionen.dienstbarkeit": "ja"}
COUPLE = CONSUMER | {"kunde.anrede": "Eheleute"}
MINIMUM_TAKE = TARIFF.replace("netto: 10}", "netto: 10, mindestmenge: 5000}")
CONTRIBUTION = one_off("baukostenzuschuss", "Baukostenzuschuss")
