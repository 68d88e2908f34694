"""Handles the warnings that a project acknowledges under `hingenommen`."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from vertragsgen.checks.rules import RULES
from vertragsgen.findings import Finding, closest_match, suggest
from vertragsgen.german.errors import quoted

ERRORS_STAY = "Ein Fehler lässt sich nicht hinnehmen."
LIBRARY_WARNINGS = (
    *("alternative-unerreichbar", "wert-ohne-text", "nicht-verwendet", "preis-fehlt"),
    *("anlage-ohne-verweis", "klausel-doppelt", "klausel-ungenutzt", "original-geaendert"),
    *("verweis-getippt", "nummer-getippt", "betrag-getippt", "steuersatz-getippt"),
    *("laufzeit-getippt", "absatz-verbunden", "wort-doppelt"),
)
OTHER_REMARKS = (
    *("feld-ungenutzt", "preis-ungenutzt", "preisstand", "index-vorlaeufig", "index-veraltet"),
    *("vorvertrag-ausstieg", "vorvertrag-lieferbeginn", "briefkopf", "index-ungenutzt"),
    *("preise-ohne-akte", "preis-nicht-vereinbart", "preis-aus-heutigem-tarif"),
    *("leistung-anpassung", "laufzeit-verkuerzt", "nachtrag-wortlaut", "vorgabe-verwendet"),
    *("spaeteres-dokument", "nachtrag-formular", "sondervereinbarung-ersetzt", "einmalige-kosten"),
    *("preis-sprung", "kuendigung-termin", "uebernahme-pruefen"),
    *("beispieldaten", "altvorgabe", "index-jahreswert", "index-reihe"),
    *("angebot-verkuerzt", "preisblatt-angabe", "tarif-abgeloest"),
    *("email-fehlt", "anschrift-zu-lang", "formular-rueckseite", "anlage-nicht-gedruckt"),
    *("nachlass-begrenzt", "preis-ersetzt-zonen", "basiswert-offen"),
    *("spalte-statt-vorgabe", "spalte-gedeutet", "plz-vorgabe", "anschrift-unklar"),
    "plz-ergaenzt",
)
"""The warnings and notes on an order that come from no rule."""


def apply_acknowledgements(
    findings: Iterable[Finding], reasons: Mapping[str, str]
) -> list[Finding]:
    """Turn acknowledged warnings into notes, and drop acknowledged notes. Errors stay."""
    kept = []
    for finding in findings:
        if finding.rule not in reasons:
            kept.append(finding)
        elif finding.level == "warnung":
            mend = f"Hingenommen: {reasons[finding.rule]}"
            kept.append(replace(finding, level="hinweis", mend=mend))
        elif finding.level == "fehler":
            kept.append(replace(finding, mend=f"{finding.mend} {ERRORS_STAY}".lstrip()))
    return kept


def acknowledgeable_rules() -> tuple[str, ...]:
    lenient = (rule.id for rule in RULES if rule.level != "fehler" or rule.may_warn)
    return (*lenient, *LIBRARY_WARNINGS, *OTHER_REMARKS)


def check_acknowledgements(reasons: Mapping[str, str]) -> Iterator[Finding]:
    known, ids = acknowledgeable_rules(), [rule.id for rule in RULES]
    for name in reasons:
        if name in known or name.startswith("beispieldaten/"):
            continue
        if name in ids:
            text, mend = f"„{name}“ ist ein Fehler. {ERRORS_STAY}", "Entfernen Sie den Eintrag."
        else:
            text = f"{quoted(name)} ist keine Warnung, die sich hinnehmen lässt. {ERRORS_STAY}"
            mend = "Die Kennung steht in der Meldung in eckigen Klammern."
            mend = suggest(name, known) if closest_match(name, known, 0.75) else mend
        yield Finding("hinnahme-ungueltig", text, mend, field=f"hingenommen.{name}")
