"""Finds a project's tariffs, and checks the settings that concern all of them."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from itertools import combinations, product
from pathlib import Path

from vertragsgen.engine.project.settings import Settings, TariffChoice
from vertragsgen.file_system import list_visible
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.dates import format_short_date
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.inputs.validation import bad_value, missing_field
from vertragsgen.pricing.tariff import Tariff, load_tariff
from vertragsgen.pricing.tariff_tests.cases import FILE_NAME
from vertragsgen.pricing.validation.waivers import check_waivers

TARIFFS = "tarife"


@dataclass(frozen=True, eq=False)
class TariffFiles:
    """The tariffs of a project, by the names that orders give them. None names its own."""

    root: Path
    settings: Settings
    _paths: dict[str | None, Path] = field(default_factory=dict)

    def find_file(self, name: str) -> str | None:
        """Find a tariff by its path, or by its name in the project's folder or in `tarife/`."""
        for folder, suffix in product(("", f"{TARIFFS}/"), ("", ".yaml", ".yml")):
            candidate = f"{folder}{name}{suffix}"
            with suppress(BadValueError, OSError):
                if self.settings.resolve_permitted(self.root, candidate).is_file():
                    return candidate
        return None

    def get_path(self, name: str | None) -> Path:
        """Return a tariff's path. Raise BadValueError if there is no such tariff."""
        if name is None:
            return self.root / self.settings.tarif
        if name not in self._paths:
            found = self.find_file(name)
            path = self.settings.resolve_permitted(self.root, found or name)
            if not found:
                mend = f"Nennen Sie seine Datei, oder legen Sie ihn in den Ordner „{TARIFFS}“."
                raise BadValueError(f"Den Tarif {quoted(name)} gibt es nicht.", mend, "tarif-fehlt")
            self._paths[name] = path
        return self._paths[name]

    def are_same(self, one: str | None, other: str | None) -> bool:
        return one == other or self.get_path(one).resolve() == self.get_path(other).resolve()

    def list_choices(self, name: str | None) -> list[TariffChoice]:
        """List the entries of `tarifwahl` that can replace a tariff."""
        return [choice for choice in self.settings.tarifwahl if self.are_same(choice.statt, name)]

    def choose(self, name: str | None, signed: date) -> str | None:
        """Return the tariff that an order naming `name` gets if it is signed on a day."""
        return next((c.tarif for c in self.list_choices(name) if c.covers(signed)), name)

    def list_others(self) -> list[str]:
        """Name each further tariff once: those in `tarife/`, and those that the project names."""
        files = (path.name for path in list_visible(self.root / TARIFFS, "*.y*ml"))
        names = [f"{TARIFFS}/{n}" for n in files if not n.endswith(FILE_NAME)]
        names += (
            n for choice in self.settings.tarifwahl for n in (choice.tarif, choice.statt) if n
        )
        by_path: dict[Path, str | None] = {self.get_path(None).resolve(): None}
        for name in names:
            with suppress(BadValueError):
                by_path.setdefault(self.get_path(name).resolve(), name)
        return list(filter(None, by_path.values()))

    def check_choices(self) -> Iterator[Finding]:
        """Refuse unknown tariffs in `tarifwahl`, and periods that are empty or overlap."""
        valid = []
        for number, choice in enumerate(self.settings.tarifwahl, 1):
            faults = list(self._check_choice(choice, f"tarifwahl.{number}"))
            yield from faults
            valid += [] if faults else [(number, choice)]
        for (earlier, one), (number, other) in combinations(valid, 2):
            first, last = max(one.first_day, other.first_day), min(one.last_day, other.last_day)
            if first <= last and self.are_same(one.statt, other.statt):
                day = format_short_date(last if first == date.min else first)
                text = f"Für eine Unterschrift am {day} gilt schon der {earlier}. Eintrag."
                mend = "Trennen Sie die Zeiträume mit „unterschrift_ab“ und „unterschrift_bis“."
                yield Finding("tarif-ueberschneidung", text, mend, field=f"tarifwahl.{number}")

    def _check_choice(self, choice: TariffChoice, place: str) -> Iterator[Finding]:
        for key in ("tarif", "statt"):
            try:
                self.get_path(getattr(choice, key))
            except BadValueError as error:
                yield bad_value(error, f"{place}.{key}")
        if not (choice.unterschrift_ab or choice.unterschrift_bis):
            mend = "Geben Sie „unterschrift_ab“, „unterschrift_bis“ oder beide an."
            yield missing_field(f"{place}.unterschrift_bis", "Die Zeit der Unterschrift", mend)
        elif choice.first_day > choice.last_day:
            text, mend = "Der Zeitraum endet, bevor er beginnt.", "Prüfen Sie beide Tage."
            yield Finding("tarif-widerspruch", text, mend, field=f"{place}.unterschrift_bis")

    def check_waivers(self, own: Tariff | None) -> list[Finding]:
        """Check the waivers. An entry that does not suit the project's tariff may suit another."""
        waivers = self.settings.verzicht
        faults = list(check_waivers(waivers, own.file if own else None))
        for name in self.list_others() if faults else ():
            with suppress(VertragsgenError):
                other = load_tariff(self.get_path(name))
                unsuited = set(map(_get_entry, check_waivers(waivers, other.file)))
                faults = [fault for fault in faults if _get_entry(fault) in unsuited]
        return faults


def _get_entry(finding: Finding) -> str:
    return ".".join((finding.field or "").split(".")[:2])
