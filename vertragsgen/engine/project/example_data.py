"""The invented data of the shipped examples, for comparing a project with them."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from vertragsgen import shipped
from vertragsgen.engine.project.settings import PROJECT_FILE
from vertragsgen.inputs.source import is_absent
from vertragsgen.inputs.yaml_reader import load_source

ENCLOSURE_SUFFIXES = (".png", ".jpg", ".jpeg", ".pdf")
ORDER_FILE, TARIFF_FILE = "auftrag.yaml", "tarif.yaml"


@dataclass(frozen=True, eq=False)
class ExampleProject:
    """A shipped example. Its values are flat: by dotted path, as `flatten` gives them."""

    folder: Path

    @cached_property
    def settings(self) -> dict[str, str]:
        return flatten(load_source(self.folder / PROJECT_FILE).data)

    @cached_property
    def tariff(self) -> dict[str, str]:
        return flatten(load_source(self.folder / TARIFF_FILE).data)

    @cached_property
    def order(self) -> dict[str, str]:
        return flatten(load_source(self.folder / ORDER_FILE).data)

    @cached_property
    def place_names(self) -> set[str]:
        """Its invented town and domain, which give away a value that was only partly replaced."""
        domain = self.settings["lieferant.email"].partition("@")[2]
        return {self.settings["lieferant.ort"].casefold(), domain, "musterstadt"}

    def names_place(self, value: str) -> bool:
        return any(name in value.casefold() for name in self.place_names)

    def has_heading_of(self, name: str, path: Path) -> bool:
        """Tell whether a file still begins with the comment of the example's file `name`."""
        return _read_first_line(path) == _read_first_line(self.folder / name)


@cache
def list_examples() -> tuple[ExampleProject, ...]:
    files = sorted(shipped.EXAMPLES.glob(f"*/{PROJECT_FILE}"))
    return tuple(ExampleProject(path.parent) for path in files)


def is_example_supplier(name: str) -> bool:
    return any(example.settings["lieferant.firma"] == name for example in list_examples())


def is_example_file(data: bytes) -> bool:
    """Tell whether these are the bytes of an example's logo or annex."""
    return any(path.read_bytes() == data for path in _list_files_by_size().get(len(data), ()))


def is_example_path(path: Path) -> bool:
    with suppress(OSError):
        return path.stat().st_size in _list_files_by_size() and is_example_file(path.read_bytes())
    return False


def flatten(data: Mapping[str, Any]) -> dict[str, str]:
    """Return each value as text with single spaces, by its dotted path. Lists count from 1."""
    return dict(_iter_values(data, ""))


def _iter_values(data: Any, path: str) -> Iterator[tuple[str, str]]:
    if isinstance(data, list | tuple):
        data = dict(enumerate(data, 1))
    if isinstance(data, Mapping):
        for key, inner in data.items():
            yield from _iter_values(inner, f"{path}.{key}" if path else str(key))
    elif not is_absent(data):
        yield path, " ".join(str(data).split())


@cache
def _list_files_by_size() -> dict[int, list[Path]]:
    by_size: dict[int, list[Path]] = {}
    for example in list_examples():
        for path in (*example.folder.glob("*"), *example.folder.glob("anlagen/*")):
            if path.suffix in ENCLOSURE_SUFFIXES:
                by_size.setdefault(path.stat().st_size, []).append(path)
    return by_size


def _read_first_line(path: Path) -> bytes:
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return file.readline(200).removeprefix(b"\xef\xbb\xbf").strip()
    return b""
