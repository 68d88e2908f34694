"""Loads and checks a project. Nothing in it changes afterwards, so threads can share it."""

import hashlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import Any, Self, TypeVar

from msgspec import structs

from vertragsgen.assembly.lookup.context import ProjectContext
from vertragsgen.assembly.lookup.parsed_order import ParsedOrder, parse_order
from vertragsgen.assembly.lookup.vocabulary import Vocabulary
from vertragsgen.assembly.prices import PriceView
from vertragsgen.assembly.values.value import ValueType
from vertragsgen.checks.acknowledgements import check_acknowledgements
from vertragsgen.checks.clauses.declarations import check_declarations
from vertragsgen.checks.clauses.unused_files import check_misnamed_overrides
from vertragsgen.checks.clauses.usage import ClauseUsage
from vertragsgen.clause_library.contract_type import ContractType, load_contract_type
from vertragsgen.clause_library.enclosures import load_enclosure
from vertragsgen.clause_library.file_index import FileIndex, get_built_in, scan_folder
from vertragsgen.clause_library.statute import load_statute
from vertragsgen.document.blocks import Enclosure
from vertragsgen.engine.project.defaults import default_layers
from vertragsgen.engine.project.example_remains import ExampleRemains
from vertragsgen.engine.project.open_fields import refuse_open_fields
from vertragsgen.engine.project.settings import PROJECT_FILE, Settings
from vertragsgen.engine.project.tariff_files import TariffFiles
from vertragsgen.engine.project.writers import ProjectWriters, check_footer, load_writers
from vertragsgen.engine.template_values import supplier_values
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors
from vertragsgen.inputs.files import read_bytes
from vertragsgen.inputs.layers import locate, merge_layers
from vertragsgen.inputs.source import Source
from vertragsgen.inputs.validation import validate
from vertragsgen.inputs.yaml_reader import load_source
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.money import with_decimal_context
from vertragsgen.pricing.tariff import Tariff, load_tariff
from vertragsgen.version import __version__

CLAUSES, INDICES = "clauses", "indizes"
TARIFF_DEFAULTS = ("preise", "basiswerte")
"""The defaults that belong to the project's own tariff, and to no other."""
_INDEX_SUFFIXES = (".csv", ".zip", ".xlsx", ".txt")

Loaded = TypeVar("Loaded")


@dataclass(frozen=True, eq=False)
class LoadedProject:
    root: Path
    source: Source
    settings: Settings
    file_index: FileIndex
    tariff: Tariff
    indices: IndexStore
    index_files: tuple[Path, ...]
    context: ProjectContext
    writers: ProjectWriters
    default_layers: tuple[Source, ...]
    default_data: Mapping[str, Any]
    defaults: ParsedOrder
    base: "LoadedProject | None" = None
    """The project with the contract's clauses alone, if this one has those of other documents."""
    _document_values: Mapping[str, ValueType] = field(default_factory=dict)
    _original: "LoadedProject | None" = None
    """The project with its own tariff, if this one has another."""

    @property
    def contract(self) -> ContractType:
        return self.context.contract

    def permitted(self, name: str) -> Path:
        """Resolve a path that an order gives. It must lie in a folder that the project permits."""
        return self.settings.resolve_permitted(self.root, name)

    def with_tariff(self, name: str) -> "LoadedProject":
        """Return the project with another of its tariffs. Raise BadValueError if there is none."""
        if self._original:
            return self._original.with_tariff(name)
        if (path := self.tariff_files.get_path(name)) not in self._variants:
            project = self
            if not self.tariff_files.are_same(name, None):
                defaults = {k: v for k, v in self.default_data.items() if k not in TARIFF_DEFAULTS}
                project = replace(
                    self, tariff=load_tariff(path), default_data=defaults, _original=self
                )
                project = project._with_contract(self.contract, self._document_values)
            self._variants[path] = project
        return self._variants[path]

    def find_tariff_file(self, name: str) -> str | None:
        """Find a tariff by its path, or by its name in the project's folder or in `tarife/`."""
        return self.tariff_files.find_file(name)

    @cached_property
    def tariff_files(self) -> TariffFiles:
        return TariffFiles(self.root, self.settings)

    @cached_property
    def other_tariffs(self) -> tuple[Tariff, ...]:
        """The further tariffs that can be loaded. `check` and their orders report the others."""
        tariffs = []
        for name in self.tariff_files.list_others():
            with suppress(VertragsgenError):
                tariffs.append(self.with_tariff(name).tariff)
        return tuple(tariffs)

    def with_documents(self, values: Mapping[str, ValueType]) -> "LoadedProject":
        """Return the project with the clauses of all kinds of document, and their `values`."""
        if "documents" not in self._variants:
            contract = self.contract.with_documents
            layers = default_layers(contract, self.source, self.settings.altvorgaben)
            data = merge_layers(layers)
            defaults = parse_order(contract, data)
            raise_on_errors(locate(f, layers, self.source) for f in defaults.findings)
            project = replace(self, default_layers=layers, default_data=data, defaults=defaults)
            project = replace(project, base=self)._with_contract(contract, values)
            self._variants["documents"] = project
        return self._variants["documents"]

    def _with_contract(self, contract: ContractType, values: Mapping[str, ValueType]) -> Self:
        vocabulary = Vocabulary(contract, self.tariff, values)
        raise_on_errors(check_declarations(ClauseUsage(contract), vocabulary, self.tariff))
        context = structs.replace(self.context, contract=contract, vocabulary=vocabulary)
        return replace(self, context=context, _document_values=values)

    @cached_property
    def _variants(self) -> dict[object, "LoadedProject"]:
        return {}

    @cached_property
    def remarks(self) -> tuple[Finding, ...]:
        """The warnings and notes on the project that every contract repeats."""
        footer = self.source.locate_all(check_footer(self.settings.briefkopf))
        misnamed = check_misnamed_overrides(self.contract)
        return (*self.writers.findings, *footer, *misnamed, *self.example_remains.check())

    @cached_property
    def example_remains(self) -> ExampleRemains:
        parts = (self.source, self.settings, self.contract, self.tariff, self.indices)
        return ExampleRemains(self.root, *parts)

    @cached_property
    def form_prices(self) -> Callable[[bool, date], PriceView]:
        """A function that gives the whole tariff, for a consumer or not, with one day's VAT."""

        @lru_cache(maxsize=16)
        def view(consumer: bool, day: date) -> PriceView:
            return PriceView(self.tariff, None, consumer, day, self.indices)

        return view

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the program's version and of every file that documents rest on."""
        head = self.settings.briefkopf
        named = (head.logo, head.word, head.briefpapier, self.settings.avbfernwaermev)
        files = (
            *(self.root / name for name in (PROJECT_FILE, self.settings.tarif, *named) if name),
            self.file_index.contract_types[self.contract.name],
            *self.index_files,
            *self.writers.files,
            *map(self.tariff_files.get_path, self.tariff_files.list_others()),
            *(self.file_index - get_built_in()).clauses.values(),
        )
        digests = (
            __version__,
            *(hashlib.sha256(read_bytes(path)).hexdigest() for path in files),
            *(f"{name}:{clause.digest}" for name, clause in self.contract.clauses.items()),
        )
        return hashlib.sha256("\n".join(digests).encode()).hexdigest()


def find_project(start: Path) -> Path | None:
    """Find the nearest folder at or above `start` that holds a project file."""
    try:
        folders = (start.resolve(), *start.resolve().parents)
        found = next((folder for folder in folders if (folder / PROJECT_FILE).is_file()), None)
    except (OSError, RuntimeError):  # The folder is barred, or its links lead in a circle.
        return None
    with suppress(OSError, ValueError):  # The working directory is gone, or lies elsewhere.
        return found and found.relative_to(Path.cwd())
    return found


def project_file_index(root: Path) -> FileIndex:
    return get_built_in() | scan_folder(root / CLAUSES, within=root)


@with_decimal_context
def load_project(path: Path, index_replacements: tuple[Path, ...] = ()) -> LoadedProject:
    """Load the project in a folder, or that of a project file, and report all its faults."""
    root = path.parent if path.name == PROJECT_FILE else path
    source = load_source(root / PROJECT_FILE)
    refuse_open_fields(root, source)
    settings = validate(Settings, source)
    findings: list[Finding] = []

    def attempt(load: Callable[[], Loaded]) -> Loaded | None:
        try:
            return load()
        except VertragsgenError as error:
            findings.extend(source.locate_all(error.findings))
            return None

    file_index = attempt(lambda: project_file_index(root))
    contract = file_index and attempt(lambda: load_contract_type(file_index, settings.vertrag))
    tariff = attempt(lambda: load_tariff(root / settings.tarif))
    own_indices = _index_files(root / INDICES)
    indices = attempt(lambda: IndexStore.load(own_indices, index_replacements))
    named = settings.avbfernwaermev
    statute = attempt(lambda: load_statute(root / named)) if named else ()
    writers = attempt(lambda: load_writers(root, settings, supplier_values(settings.lieferant)))
    if not contract:
        raise VertragsgenError(findings)
    vocabulary = Vocabulary(contract, tariff)
    findings += check_declarations(ClauseUsage(contract), vocabulary, tariff)
    layers = default_layers(contract, source, settings.altvorgaben)
    data = merge_layers(layers)
    defaults = parse_order(contract, data)
    findings += (locate(finding, layers, source.part("vorgaben")) for finding in defaults.findings)
    findings += source.locate_all(check_acknowledgements(settings.hingenommen))
    tariffs = TariffFiles(root, settings)
    findings += source.locate_all((*tariffs.check_waivers(tariff), *tariffs.check_choices()))
    raise_on_errors(findings)
    assert file_index and tariff and indices is not None and statute is not None and writers
    opener = partial(_open_enclosure, root, settings)
    return LoadedProject(
        root,
        source,
        settings,
        file_index,
        tariff,
        indices,
        (*own_indices, *index_replacements),
        ProjectContext(contract, vocabulary, settings.lieferant, statute, opener),
        writers,
        layers,
        data,
        defaults,
    )


def _index_files(folder: Path) -> tuple[Path, ...]:
    files = (path for path in sorted(folder.glob("*")) if not path.name.startswith((".", "~")))
    return tuple(path for path in files if path.suffix.lower() in _INDEX_SUFFIXES)


def _open_enclosure(root: Path, settings: Settings, name: str, description: str) -> Enclosure:
    return load_enclosure(settings.resolve_permitted(root, name), description)
