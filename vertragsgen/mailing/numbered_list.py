"""A customer list, read against a project: its rows with their numbers, ready for the workers."""

from collections.abc import Callable, Container, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from msgspec import Struct

from vertragsgen.checks.acknowledgements import apply_acknowledgements
from vertragsgen.engine.authoring.form_fields import describe_fields
from vertragsgen.engine.orders.order import load_layers
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, VertragsgenError, has_errors
from vertragsgen.german.dates import parse_date
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.inputs.fields import read_text
from vertragsgen.inputs.layers import drop_removed, merge_layers, parse_assignments
from vertragsgen.locks import hold_lock
from vertragsgen.mailing.numbering.allocation import NumberAllocator, RowNumber, refuse_duplicates
from vertragsgen.mailing.numbering.identity import RowIdentity
from vertragsgen.mailing.numbering.register import REGISTER, NumberRegister
from vertragsgen.mailing.plan import Records
from vertragsgen.mailing.storage.ledger import Addressee
from vertragsgen.tables.customers.default_postcode import check_default_postcode
from vertragsgen.tables.customers.fields import list_column_fields
from vertragsgen.tables.customers.reading import read_customer_list
from vertragsgen.tables.customers.rows import ListRow

NUMBER = "vertragsnummer"
_IDENTIFYING = (NUMBER, "datum", "kunde", "objekt")
_REGISTER_PATIENCE_SECONDS = 60


class NumberedRow(Struct, frozen=True):
    position: int
    source: ListRow
    number: str | None
    data: Mapping[str, Any]
    """The order, with its number."""
    findings: tuple[Finding, ...]
    """The findings on its cells and its number."""
    fields: Container[str]
    """The fields that a column can fill."""
    records: Records = ()
    """The contract's records, where they stand for the order."""
    signed_by: Addressee | None = None
    """The customer, as the records have it."""
    ignored_headings: Mapping[str, str] = {}
    """By field, the heading of an ignored column that seems to hold its values."""

    @property
    def is_refused(self) -> bool:
        return has_errors(self.findings)

    @property
    def addressee(self) -> Addressee:
        """The customer, as far as a row that was refused tells."""
        given = RowIdentity.of(load_layers(self.data)[0].data.get("kunde"), None)
        return self.signed_by or Addressee(given.name, given.plz, given.ort)

    def merge_findings(self, found: tuple[Finding, ...]) -> tuple[Finding, ...]:
        """Join `found` with the row's own findings, and place each at this row."""
        # A cell that could not be read is not also missing.
        failed = {f"{f.field}." for f in self.findings if f.level == "fehler"}
        new = (
            finding
            for finding in found
            if finding.rule != "feld-fehlt" or not any(map(f"{finding.field}.".startswith, failed))
        )
        every = (*self.findings, *map(self._locate, new))
        return tuple(sorted(dict.fromkeys(every), key=lambda finding: finding.level != "fehler"))

    def _locate(self, finding: Finding) -> Finding:
        is_customers = finding.rule == "feld-fehlt" and str(finding.field).startswith("kunde.")
        if is_customers and finding.file in dict(self.records):
            # The row has to supply it, as no one may write into a record.
            finding = replace(finding, file=None, line=None)
        if not finding.file:
            return self.source.locate(replace(finding, mend=self._mend(finding)))
        place = f"{finding.file}, Zeile {finding.line}" if finding.line else finding.file
        file, line = self.source.file, self.source.line
        return replace(finding, text=f"{place}: {finding.text}", file=file, line=line)

    def _mend(self, finding: Finding) -> str:
        """Word the mend for a list, in which a column supplies what is missing."""
        field = finding.field or ""
        if finding.rule == "unterzeichner":
            return (
                "Nennen Sie eine Person in „Vorname“ und „Nachname“, die nächste in „Vorname 2“ "
                "und „Nachname 2“."
            )
        has_column = field in self.source.headings
        if finding.rule == "feld-fehlt" and not has_column and field in self.ignored_headings:
            return (
                f"Steht die Angabe in der Spalte {quoted(self.ignored_headings[field])}, "
                f"ordnen Sie diese unter „liste.spalten“ in vertragsgen.yaml „{field}“ zu. "
                f"Sonst braucht die Liste eine Spalte „{field}“."
            )
        if finding.rule == "feld-fehlt" and field in self.fields and not has_column:
            return (
                f"{finding.mend} Die Liste braucht dafür eine Spalte „{field}“; "
                f"gilt ein Wert für alle Zeilen, genügt --set {field}=WERT."
            )
        return finding.mend


class NumberedList:
    """A list's rows with their numbers. Only with `gives_numbers` does a row get a new one."""

    def __init__(
        self, table: Path, project: LoadedProject, assignments: tuple[str, ...], gives_numbers: bool
    ) -> None:
        self._project, self._name = project, table.stem
        self._assignments, self._gives_numbers = assignments, gives_numbers
        tariffs = (project.tariff, *project.other_tariffs)
        described = describe_fields(project.contract, project.defaults, *tariffs)
        self._fields = list_column_fields(described)
        self._assigned = parse_assignments(assignments)
        # For a contract that is signed already, its record counts and no default.
        unset = {n: f for n, f in described.items() if gives_numbers and not self._assigned.has(n)}
        try:
            self._list = read_customer_list(table, project.settings.liste, self._fields, unset)
        except VertragsgenError as error:
            raise VertragsgenError(project.source.locate_all(error.findings)) from None
        self.findings = self._acknowledge(self._list.findings)
        self.tariff_names: set[str] = set()
        """What the rows have in the column `tarif`."""
        self._claims = list(map(self._claim, self._list))
        self._listed = {claim.line for claim in self._claims if claim.number}

    def __len__(self) -> int:
        return len(self._claims)

    def _acknowledge(self, findings: tuple[Finding, ...]) -> list[Finding]:
        return apply_acknowledgements(findings, self._project.settings.hingenommen)

    def _check_postcode(self, row: ListRow) -> Iterator[Finding]:
        for finding in check_default_postcode(row.data, self._project.default_data):
            if self._gives_numbers and not self._assigned.has(str(finding.field)):
                yield row.locate(finding)

    def exempt_from_register(self, is_archived: Callable[[str], bool]) -> None:
        """Let the records say who has an archived number, as a contract may change hands."""
        for claim in self._claims:
            if claim.identity and claim.number and is_archived(claim.number):
                claim.identity = None

    def settle_numbers(self, is_taken: Callable[[str], bool], keep: bool = False) -> None:
        """Give each row its number. With `keep`, new numbers go into the project's register."""
        project = self._project
        if project.settings.serie.nummernmuster and keep and self._gives_numbers:
            text, mend = "Ein anderer Lauf vergibt gerade Nummern.", "Versuchen Sie es noch einmal."
            busy = Finding("ordner-belegt", text, mend, file=str(project.root))
            with hold_lock(project.root / f".{REGISTER}.sperre", busy, _REGISTER_PATIENCE_SECONDS):
                self._from_register(is_taken).save()
        elif project.settings.serie.nummernmuster:
            self._from_register(is_taken)
        refuse_duplicates(self._claims, self._listed)

    def _from_register(self, is_taken: Callable[[str], bool]) -> NumberRegister:
        register = NumberRegister(self._project.root)
        self.findings += register.findings
        numbering = NumberAllocator(register, self._name, self._claims)
        numbering.restore_numbers()
        if self._gives_numbers:
            numbering.assign_new_numbers(self._project.settings.serie, is_taken)
        return register

    def __iter__(self) -> Iterator[NumberedRow]:
        for position, (source, claim) in enumerate(zip(self._list, self._claims, strict=True)):
            data = source.data
            own = self._acknowledge((*source.findings, *self._check_postcode(source)))
            findings = (*own, *map(source.locate, claim.findings))
            if claim.number and claim.line not in self._listed:
                data = {**data, NUMBER: claim.number}
            elif data and not claim.number and not any(f.field == NUMBER for f in findings):
                findings += (source.locate(self._no_number()),)
            yield NumberedRow(
                position,
                source,
                claim.number,
                data,
                findings,
                self._fields,
                ignored_headings=self._list.ignored_headings,
            )

    def _no_number(self) -> Finding:
        mend = "Tragen Sie sie ein, oder setzen Sie „serie.nummernmuster“ in vertragsgen.yaml."
        if not self._gives_numbers:
            mend = "Tragen Sie die Nummer des bestehenden Vertrags ein."
        elif self._project.settings.serie.nummernmuster:
            mend = "Das Nummernmuster vergibt sie, sobald Name und Datum in der Zeile stimmen."
        return Finding("feld-fehlt", "Die Vertragsnummer fehlt.", mend, field=NUMBER)

    def _claim(self, row: ListRow) -> RowNumber:
        claim = RowNumber(row.line, None)
        self.tariff_names.update([str(row.data["tarif"])] if "tarif" in row.data else ())
        if not row.data or any(f.field == NUMBER and f.level == "fehler" for f in row.findings):
            return claim
        has_pattern = self._project.settings.serie.nummernmuster
        keys = _IDENTIFYING if has_pattern else (NUMBER,)
        own, defaults = (
            {key: data[key] for key in keys if key in data}
            for data in (row.data, self._project.default_data)
        )
        order = drop_removed(merge_layers(load_layers(own, self._assignments), defaults))
        try:
            claim.number = read_text(order[NUMBER]) if order.get(NUMBER) is not None else None
        except BadValueError as error:
            claim.note(error.rule, error.text, error.mend)
            return claim
        if has_pattern:
            identity = RowIdentity.of(order.get("kunde"), order.get("objekt"))
            claim.identity = identity if identity.name else None
            with suppress(BadValueError):
                claim.year = parse_date(order.get("datum")).year
        return claim
