"""Selects the fields that get a column in the empty list, and sorts them into sections."""

from collections.abc import Iterator
from datetime import date
from enum import Enum

from vertragsgen.checks.clauses.usage import ClauseUsage
from vertragsgen.clause_library.syntax import Component
from vertragsgen.engine.authoring.form_fields import Fields
from vertragsgen.engine.documents.jobs import Job
from vertragsgen.engine.documents.stages import run_stages
from vertragsgen.engine.orders.finding_filter import MISSING
from vertragsgen.engine.orders.order import load_layers
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.inputs.field_types import FieldDescription
from vertragsgen.pricing.money import with_decimal_context


class ListSection(Enum):
    """A run of columns under one title, in the order of the sheet."""

    REQUIRED = "Pflichtangaben"
    CUSTOMER = "Kunde"
    SECOND_PERSON = "Zweite Person, die unterschreibt"
    PREMISES = "Objekt"
    CONTRACT = "Vertrag"
    OPTIONS = "Optionen"
    BLANKS = "Weitere Angaben"
    PRICES = "Eigene Preise"
    RARE = "Selten gebraucht"


_SECTIONS = {
    "kunde": ListSection.CUSTOMER,
    "objekt": ListSection.PREMISES,
    "optionen": ListSection.OPTIONS,
    "angaben": ListSection.BLANKS,
    "preise": ListSection.PRICES,
    "basiswerte": ListSection.RARE,
}
_RARE = (
    *("kunde.postfach", "kunde.briefanrede", "kunde.zusatz", "objekt.land"),
    *("verlaengerung_jahre", "kuendigungsfrist_monate", "vorvertrag"),
)
_FIRST = (
    "vertragsnummer",
    *(f"kunde.{name}" for name in ("anrede", "titel", "vorname", "nachname", "firma")),
    *(f"kunde.{name}" for name in ("vertreter", "verbraucher", "strasse", "plz", "ort", "land")),
)
_TABLE_ENTRIES = (1, 2)


def select_fields(
    project: LoadedProject, fields: Fields
) -> list[tuple[ListSection, str, FieldDescription]]:
    """List the fields that this project uses, each with its section, in the order of the sheet."""
    required, unused = _find_required(project, fields), set(_find_unused(project))
    selected = []
    for path in dict.fromkeys((*_FIRST, *fields)):
        if path in unused or (fields[path]["gilt_wenn"] is False and path not in required):
            continue
        for name, field in _expand_table(path, fields[path]):
            section = ListSection.REQUIRED if name in required else _choose_section(name, field)
            selected.append((section, name, field))
    return sorted(selected, key=lambda entry: list(ListSection).index(entry[0]))


def _find_unused(project: LoadedProject) -> Iterator[str]:
    """Yield the fields that every order has, but that can have no effect in this project."""
    blocks = ClauseUsage(project.contract).find_all(Component)
    if not any(block.name == "sondervereinbarungen" for _, block, _ in blocks):
        yield "sondervereinbarungen"
    if not project.other_tariffs:
        yield "tarif"
    if project.contract.layout.vorvertrag:
        yield "vorvertrag"


def _expand_table(path: str, field: FieldDescription) -> Iterator[tuple[str, FieldDescription]]:
    """Yield the field itself, or for a table the cells of its first entries."""
    if not field["spalten"]:
        yield path, field
    # One filled cell would replace the whole of a table that the project gives.
    elif field["vorgabe"] is None:
        for entry in (2,) if path == "kunde.personen" else _TABLE_ENTRIES:
            for name, cell in field["spalten"].items():
                question = f"{field['frage'].rstrip('.?')}, Eintrag {entry}: {cell['frage']}"
                inherited = {"frage": question, "gilt_wenn": field["gilt_wenn"]}
                yield f"{path}.{entry}.{name}", cell | inherited


def _choose_section(path: str, field: FieldDescription) -> ListSection:
    group, *steps = path.split(".")
    if path.startswith("kunde.personen."):
        return ListSection.SECOND_PERSON
    is_later_entry = group == "angaben" and steps[1:2] not in ([], ["1"])
    if path in _RARE or is_later_entry or (group == "angaben" and field["vorgabe"] is not None):
        return ListSection.RARE
    return _SECTIONS.get(group, ListSection.CONTRACT)


@with_decimal_context
def _find_required(project: LoadedProject, fields: Fields) -> set[str]:
    """Find the fields without which an order is refused under the project's defaults.

    A missing date or quantity hides what is needed after it, so these are filled in for a
    further round. Options stay open, as what one choice needs is not needed by every row.
    """
    kind, given, required = Job().kind, list[str](), set[str]()
    while True:
        findings = run_stages(kind, kind.read(project, load_layers({}, given))).findings
        missing = {f.field for f in findings if f.rule == MISSING and f.field} - required
        if not missing:
            break
        required |= missing
        samples = {path: _make_sample(fields[path]) for path in sorted(missing & fields.keys())}
        given += (f"{path}={sample}" for path, sample in samples.items() if sample)
    for path in required & fields.keys():
        blank = project.contract.blanks.get(path.removeprefix("angaben."))
        for name, cell in blank.spalten.items() if blank else ():
            if not (cell.optional or cell.nur_wenn) and cell.standard is None:
                required.add(f"{path}.1.{name}")
    if "kunde.nachname" in required:
        required.add("kunde.vorname")
    return required - ({"vertragsnummer"} if project.settings.serie.nummernmuster else set())


def _make_sample(field: FieldDescription) -> str | None:
    if field["typ"] == "datum":
        return date.today().isoformat()
    is_number = field["typ"] in ("zahl", "ganzzahl", "betrag", "prozent", "preis")
    return str(int(field["min"] or 0) + 1) if is_number else None
