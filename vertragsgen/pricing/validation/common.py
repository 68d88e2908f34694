"""Helpers for the checks that refuse keys which do not fit together."""

from collections.abc import Iterable, Iterator

from vertragsgen.findings import Finding
from vertragsgen.inputs.validation import Model


def make_conflict(field: str, text: str, mend: str = "Entfernen Sie den Eintrag.") -> Finding:
    return Finding("tarif-widerspruch", text, mend, field=field)


def is_given(model: Model, key: str) -> bool:
    value = getattr(model, key, None)
    return value is not None and value is not False and value != ()


def refuse_keys(model: Model, field: str, keys: Iterable[str], why: str) -> Iterator[Finding]:
    """Report each of `keys` that is given. `why` ends the sentence "… passt nicht"."""
    for key in keys:
        if is_given(model, key):
            yield make_conflict(f"{field}.{key}", f"„{key}“ passt nicht {why}.")
