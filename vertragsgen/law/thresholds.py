"""Looks up the limit in force on a day."""

from datetime import date
from functools import cache
from pathlib import Path

from msgspec import Struct

from vertragsgen.inputs.yaml_reader import load_source


class Threshold(Struct, frozen=True, order=True):
    """A legal limit, with the day from which it holds and the norm that sets it."""

    since: date
    value: int
    norm: str | None


def find_threshold(name: str, day: date | None) -> Threshold:
    """Find the limit on `day`: the latest one without a day, the earliest for a day before all."""
    history = _histories()[name]
    in_force = [entry for entry in history if day is None or entry.since <= day]
    return in_force[-1] if in_force else history[0]


@cache
def _histories() -> dict[str, list[Threshold]]:
    data = load_source(Path(__file__).with_suffix(".yaml")).data
    return {
        name: sorted(
            Threshold(date.fromisoformat(e["ab"]), int(e["wert"]), e.get("norm")) for e in h
        )
        for name, h in data.items()
    }
