"""Describes each column of a project's empty list."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import combinations

from msgspec import Struct

from vertragsgen.clause_library.options import read_value_or_label
from vertragsgen.engine.authoring.empty_list.explanations import (
    describe_condition,
    describe_default,
    explain_field,
)
from vertragsgen.engine.authoring.empty_list.headings import choose_heading
from vertragsgen.engine.authoring.empty_list.selection import ListSection, select_fields
from vertragsgen.engine.authoring.form_fields import add_conditions, describe_fields
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import VertragsgenError
from vertragsgen.german.errors import BadValueError
from vertragsgen.german.text import join_words
from vertragsgen.inputs.field_types import FieldDescription
from vertragsgen.tables.customers.fields import FieldKind, list_column_fields
from vertragsgen.tables.customers.headings import ColumnTarget, HeadingResolver
from vertragsgen.tables.customers.notation import NotationDetector
from vertragsgen.tables.customers.units import parse_unit_cell
from vertragsgen.tables.customers.values import read_cell

_MAX_COMBINED_CHOICES = 4


class EmptyColumn(Struct, frozen=True):
    """A column of the empty list."""

    path: str
    section: ListSection
    heading: str
    type: str
    """The field's `typ`, as `options --json` names it."""
    kind: FieldKind
    unit: str
    """The unit for the row below the headings, if the reader of lists knows it as one."""
    help: str
    default: str
    """What an empty cell stands for, in words."""
    choices: tuple[str, ...]
    least: Decimal | int | None
    most: Decimal | int | None

    @property
    def is_required(self) -> bool:
        return self.section is ListSection.REQUIRED


def list_columns(project: LoadedProject) -> list[EmptyColumn]:
    """Describe the columns in the order of the sheet."""
    contract, tariffs = project.contract, (project.tariff, *project.other_tariffs)
    described = describe_fields(contract, project.defaults, *tariffs)
    fields = add_conditions(described, contract, *tariffs)
    try:
        resolver = HeadingResolver(list_column_fields(fields), project.settings.liste.spalten)
    except VertragsgenError as error:
        raise VertragsgenError(project.source.locate_all(error.findings)) from None
    selected = select_fields(project, fields)
    headings = {path: choose_heading(path, field, resolver) for _, path, field in selected}
    columns = []
    for section, path, field in selected:
        kind = list_column_fields({path: field})[path]
        condition = describe_condition(field["gilt_wenn"], fields, headings)
        notes = (explain_field(path, field), _describe_side(project, path, field), condition)
        column = EmptyColumn(
            path,
            section,
            headings[path],
            field["typ"],
            kind,
            _choose_unit(path, field),
            " ".join(filter(None, notes)),
            _describe_empty_cell(project, path, field),
            _list_tariffs(project) if path == "tarif" else _list_choices(field, kind),
            field["ueber"] if field["min"] is None else field["min"],
            field["max"],
        )
        columns.append(column)
    return columns


def _choose_unit(path: str, field: FieldDescription) -> str:
    # A single zone may be a flat price, whose unit is not that of its position.
    is_zone = path.startswith("preise.") and path.count(".") > 1
    unit = field["einheit"] or ""
    return unit if parse_unit_cell(unit) and not is_zone else ""


def _describe_side(project: LoadedProject, path: str, field: FieldDescription) -> str:
    """Say whether an own price is net or gross."""
    if field["typ"] != "preis":
        return ""
    tariffs, name = (project.tariff, *project.other_tariffs), path.split(".")[1]
    sides = {variant.side for tariff in tariffs for variant in tariff.variants.get(name, ())}
    as_in_tariff = ", wie er im Tarif steht" * (len(sides) > 1)
    return f"Der Preis ist {join_words(sorted(sides, reverse=True), 'oder')}{as_in_tariff}."


def _describe_empty_cell(project: LoadedProject, path: str, field: FieldDescription) -> str:
    if path == "vertragsnummer" and (pattern := project.settings.serie.nummernmuster):
        return f"die nächste Nummer nach dem Muster {pattern}"
    # A blank's `vorgabe` is as it was typed, such as "1.50".
    parsed = project.defaults.blanks.get(path.removeprefix("angaben.")) if "." in path else None
    return describe_default(path, field if parsed is None else field | {"vorgabe": parsed})


def _list_tariffs(project: LoadedProject) -> tuple[str, ...]:
    return (project.settings.tarif, *project.tariff_files.list_others())


def _list_choices(field: FieldDescription, kind: FieldKind) -> tuple[str, ...]:
    """List the entries of a drop-down. A short some-of option offers each combination."""
    if kind == "yes_no":
        return ("ja", "nein")
    labels = field["werte"] or {}
    entries = [labels[value] if _is_read_back(value, labels, kind) else value for value in labels]
    if kind != "choices" or len(entries) > _MAX_COMBINED_CHOICES:
        return tuple(entries)
    sizes = range(1, len(entries) + 1)
    return tuple(", ".join(chosen) for size in sizes for chosen in combinations(entries, size))


def _is_read_back(value: str, labels: Mapping[str, str], kind: FieldKind) -> bool:
    """Tell whether a value's label in a cell is read as that value. Two may share one label."""
    try:
        read = read_cell(
            labels[value], ColumnTarget("optionen", kind), NotationDetector(None, None)
        )
        words = read if isinstance(read, list) else [read]
        return [read_value_or_label(word, labels) for word in words] == [value]
    except BadValueError:
        return False
