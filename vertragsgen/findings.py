"""Findings on an input (errors, warnings and notes), and the exception that carries them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

Level = Literal["fehler", "warnung", "hinweis"]


@dataclass(frozen=True, slots=True)
class Finding:
    """One fault or remark. `text` says what is wrong and `mend` what to do, both in German."""

    rule: str
    text: str
    mend: str = ""
    level: Level = "fehler"
    field: str | None = None
    file: str | None = None
    line: int | None = None
    norm: str | None = None

    @property
    def message(self) -> str:
        norm = f"({self.norm})" if self.norm else ""
        return " ".join(part for part in (self.text, norm, self.mend) if part)

    def to_json(self) -> dict[str, str | int | None]:
        return {
            "regel": self.rule,
            "stufe": self.level,
            "feld": self.field,
            "text": self.message,
            "datei": self.file,
            "zeile": self.line,
            "norm": self.norm,
        }

    def __str__(self) -> str:
        line = f"Zeile {self.line}" if self.line else None
        place = ", ".join(part for part in (self.file, line, self.field) if part)
        head = f"{self.level.capitalize()} [{self.rule}]"
        return f"{head} {place}: {self.message}" if place else f"{head}: {self.message}"


def with_location(finding: Finding, file: str | None, line: int | None) -> Finding:
    """Give a finding this file and line, unless it has a file already."""
    return finding if finding.file else replace(finding, file=file, line=finding.line or line)


class VertragsgenError(Exception):
    """The input was refused. `findings` holds everything that was found, not only the first."""

    def __init__(self, findings: Finding | Iterable[Finding]) -> None:
        listed = [findings] if isinstance(findings, Finding) else findings
        self.findings: tuple[Finding, ...] = tuple(dict.fromkeys(listed))
        super().__init__(self.findings)

    def __str__(self) -> str:
        return "\n".join(map(str, self.findings))


def has_errors(findings: Iterable[Finding]) -> bool:
    return any(finding.level == "fehler" for finding in findings)


def raise_on_errors(findings: Iterable[Finding]) -> None:
    if has_errors(listed := list(findings)):
        raise VertragsgenError(listed)


def closest_match(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """Return the known word that `word` is most likely a misspelling of."""
    from difflib import get_close_matches

    by_lower_case = {name.lower(): name for name in known}
    close = get_close_matches(word.lower()[:100], by_lower_case, n=1, cutoff=cutoff)
    return by_lower_case[close[0]] if close else None


def suggest(word: str, known: Iterable[str]) -> str:
    """Write the mend for an unknown word: the closest known one, and all if they are few."""
    names = list(known)
    close = closest_match(word, names)
    guess = f"Meinten Sie „{close}“?" if close else ""
    if close and len(names) > 6:
        return guess
    if not names:
        return "Entfernen Sie den Eintrag."
    shown = ", ".join(names[:25]) + (" …" if len(names) > 25 else ".")
    return f"{guess} Möglich sind: {shown}".lstrip()
