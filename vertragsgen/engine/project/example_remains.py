"""Finds what is left of an example in the project of a real supplier."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.engine.project.example_data import (
    ENCLOSURE_SUFFIXES,
    TARIFF_FILE,
    ExampleProject,
    flatten,
    is_example_path,
    is_example_supplier,
    list_examples,
)
from vertragsgen.engine.project.settings import PROJECT_FILE, Settings
from vertragsgen.findings import Finding
from vertragsgen.german.errors import quoted
from vertragsgen.german.text import join_words
from vertragsgen.inputs.source import Source
from vertragsgen.pricing.grouping import group_by
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.indices.invented import EXAMPLE_RULE
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.tariff_tests.cases import FILE_NAME

_ACCOUNTS = ("lieferant.iban", "lieferant.glaeubiger_id")
_UNMISTAKABLE = re.compile(r"lieferant\.(kurzname|telefon|email|internet|vertreter|register)")
_FACTS = re.compile(r"lieferant\.|vorgaben\.(lieferbeginn|angaben\.)")
_TARIFF_FIGURES = re.compile(
    r"stand|formeln\.[^.]+\.(formel|ab)|faktoren\.[^.]+\.(basiswert|wert)|positionen\..+\."
    r"(netto|brutto|mindestmenge|freimenge|unterschrift_bis|dauer|frei|endet_nach)"
)


@dataclass(frozen=True, eq=False)
class ExampleRemains:
    """A comparison of a project with the examples. It finds nothing in an example's own project."""

    root: Path
    source: Source
    settings: Settings
    contract: ContractType
    tariff: Tariff
    indices: IndexStore

    @cached_property
    def is_real(self) -> bool:
        return not is_example_supplier(self.settings.lieferant.firma)

    @cached_property
    def origin(self) -> ExampleProject | None:
        """The example that a real project began as, if anything tells.

        Without one, a value that equals an example's is taken for chance.
        """
        if not self.is_real:
            return None
        example = max(list_examples(), key=self._count_same_values)
        same = _find_same(self._values, example.settings)
        figures = set(filter(_TARIFF_FIGURES.fullmatch, example.tariff))
        is_origin = (
            any(map(_UNMISTAKABLE.fullmatch, same))
            or 2 * len(figures & _find_same(self._tariff_values, example.tariff)) > len(figures)
            or example.has_heading_of(PROJECT_FILE, self.root / PROJECT_FILE)
            or example.has_heading_of(TARIFF_FILE, self.root / self.settings.tarif)
            or example.has_heading_of(FILE_NAME, self.root / FILE_NAME)
            or any(self._check_letterhead())
            or any(self._check_indices())
        )
        return example if is_origin else None

    def check(self) -> list[Finding]:
        """Warn of each value, picture and index file that every document may rest on."""
        if not self.is_real:
            return []
        settings = (*self._check_settings(), *self._check_letterhead())
        findings = (
            *sorted(self.source.locate_all(settings), key=lambda finding: finding.line or 0),
            *self.tariff.source.locate_all(self._check_tariff()),
            *self._check_indices(),
        )
        return [finding for finding in findings if not self.is_confirmed(finding.field)]

    def check_annex_files(self) -> Iterator[Finding]:
        """Warn of an example's drawings and annexes in the folders that orders take files from."""
        folders = dict.fromkeys(("anlagen", *self.settings.ordner)) if self.is_real else ()
        for path in (path for name in folders for path in sorted((self.root / name).glob("*"))):
            if path.suffix.lower() in ENCLOSURE_SUFFIXES and is_example_path(path):
                text = "Die Datei ist noch die des Beispiels."
                mend = "Löschen Sie sie, damit kein Auftrag sie beifügt."
                yield Finding(EXAMPLE_RULE, text, mend, "warnung", file=str(path))

    def is_confirmed(self, field: str | None) -> bool:
        """Tell whether the project says that this field is right as it is."""
        return f"{EXAMPLE_RULE}/{field}" in self.settings.hingenommen

    @cached_property
    def _values(self) -> dict[str, str]:
        return flatten(self.source.data)

    @cached_property
    def _tariff_values(self) -> dict[str, str]:
        return flatten(self.tariff.source.data)

    def _count_same_values(self, example: ExampleProject) -> int:
        settings = _find_same(self._values, example.settings)
        return len(settings) + len(_find_same(self._tariff_values, example.tariff))

    def _check_settings(self) -> Iterator[Finding]:
        accounts = {_squeeze(e.settings[field]) for e in list_examples() for field in _ACCOUNTS}
        if not (origin := self.origin):
            return
        for field, value in self._values.items():
            if not field.startswith(("lieferant.", "vorgaben.", "briefkopf.fusszeile")):
                continue
            if any(account in _squeeze(value) for account in accounts):
                text = f"{quoted(value)} ist noch die Bankverbindung des Beispiels."
                mend = "Tragen Sie Ihre eigene ein."
                yield Finding(EXAMPLE_RULE, text, mend, "warnung", field)
            elif origin.settings.get(field) == value and self._is_fact(field, value):
                text = f"{quoted(value)} ist noch der Wert des Beispiels."
                is_invented = _UNMISTAKABLE.fullmatch(field) or origin.names_place(value)
                yield _make_warning(field, text, may_be_right=not is_invented)
            elif origin.names_place(value) or "erfundene" in value:
                yield _make_warning(field, f"{quoted(value)} stammt zum Teil aus dem Beispiel.")

    def _is_fact(self, field: str, value: str) -> bool:
        """Tell an invented fact from a term that the wording would set anyway."""
        spec = self.contract.blanks.get(field.removeprefix("vorgaben.angaben."))
        return bool(_FACTS.match(field)) and not (spec and spec.standard == value)

    def _check_letterhead(self) -> Iterator[Finding]:
        for key in ("logo", "briefpapier"):
            name = getattr(self.settings.briefkopf, key)
            if name and is_example_path(self.root / name):
                text = f"{quoted(name)} ist noch das Bild des Beispiels."
                mend = "Ersetzen Sie die Datei, oder entfernen Sie die Zeile."
                yield Finding(EXAMPLE_RULE, text, mend, "warnung", f"briefkopf.{key}")

    def _check_tariff(self) -> Iterator[Finding]:
        """Warn once for each position, formula and factor."""
        values = self._tariff_values
        same = _find_same(values, self.origin.tariff) if self.origin else set()
        left = (
            path
            for path, value in values.items()
            if (path in same and _TARIFF_FIGURES.fullmatch(path))
            or (path.endswith(".quelle") and self.origin and "erfunden" in value)
        )
        for field, paths in group_by((".".join(p.split(".")[:2]), p) for p in left).items():
            shown = (f"{path.rpartition('.')[2]} {quoted(values[path])}" for path in paths)
            yield _make_warning(field, f"Noch wie im Beispiel: {join_words(shown)}.")

    def _check_indices(self) -> Iterator[Finding]:
        invented = ((s.file, s.code) for s in self.indices.series if s.has_invented_values)
        for file, codes in group_by(invented).items():
            text = f"Die Datei enthält die erfundenen Werte des Beispiels für {_list(codes)}."
            mend = "Löschen Sie sie, und legen Sie die veröffentlichten Werte in den Ordner."
            yield Finding(EXAMPLE_RULE, text, mend, "warnung", file=file)


def _make_warning(field: str, text: str, may_be_right: bool = True) -> Finding:
    mend = "Tragen Sie Ihre Angabe ein."
    if may_be_right:
        mend += f" Stimmt es so, nennen Sie unter „hingenommen“ „{EXAMPLE_RULE}/{field}“ mit Grund."
    return Finding(EXAMPLE_RULE, text, mend, "warnung", field)


def _find_same(values: Mapping[str, str], example: Mapping[str, str]) -> set[str]:
    return {path for path, _ in values.items() & example.items()}


def _squeeze(value: str) -> str:
    return value.replace(" ", "").upper()


def _list(names: Iterable[str]) -> str:
    return join_words(map(quoted, names))
