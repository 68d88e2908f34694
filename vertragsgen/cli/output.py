"""Prints results to stdout and remarks to stderr. With `--json`, stdout holds only JSON."""

import io
import os
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from vertragsgen.findings import Finding

_LEVELS = {
    "fehler": ("Fehler", "Fehler"),
    "warnung": ("Warnung", "Warnungen"),
    "hinweis": ("Hinweis", "Hinweise"),
}
_UNUSED = "feld-ungenutzt"


class Output:
    def __init__(self, as_json: bool) -> None:
        self.as_json = as_json

    @staticmethod
    def prepare_streams() -> None:
        """Set the streams up so that a character which the console lacks does not end the run."""
        # Windows gives a file or pipe a code page that lacks "≈" and the letters of many names.
        has_code_page = sys.platform == "win32" and not os.environ.get("PYTHONIOENCODING")
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                is_ascii = stream.encoding.lower() in ("ascii", "ansi_x3.4-1968")
                stream.reconfigure(
                    encoding="utf-8" if is_ascii or has_code_page else None,
                    errors="backslashreplace",
                )

    def json(self, data: Mapping[str, Any], findings: Iterable[Finding] | None = None) -> None:
        """Print JSON in ASCII, which every console and every caller's decoder takes."""
        import json

        listed = {} if findings is None else {"befunde": [f.to_json() for f in findings]}
        self.line(json.dumps({**data, **listed}, indent=2, default=_as_text))

    def json_list(
        self, name: str, items: Iterable[Any], rest: Callable[[], Mapping[str, Any]]
    ) -> None:
        """Print an object with a long list, item by item, and then the keys of `rest`."""
        import json

        sys.stdout.write(f'{{\n  "{name}": [')
        for position, item in enumerate(items):
            sys.stdout.write(f"{',' * bool(position)}\n    {json.dumps(item, default=_as_text)}")
        self.line(f"\n  ],{json.dumps(rest(), indent=2, default=_as_text)[1:]}")

    def line(self, text: str = "") -> None:
        sys.stdout.write(f"{text}\n")

    def remark(self, text: str) -> None:
        sys.stderr.write(f"{text}\n")

    def show_findings(self, findings: Iterable[Finding]) -> None:
        for text in format_lines(findings):
            self.remark(text)

    def refusal(self, findings: Sequence[Finding]) -> None:
        if self.as_json:
            self.json({}, findings)
        else:
            self.show_findings(findings)
            self.remark(f"Abgelehnt: {format_counts(findings)}.")

    def show_files(self, paths: Sequence[Path], findings: Sequence[Finding] = ()) -> None:
        if self.as_json:
            self.json({"dateien": paths}, findings)
            return
        self.show_findings(findings)
        for path in paths:
            self.line(str(path))

    def table(
        self, head: Sequence[str], *groups: Iterable[Sequence[str]], right: Sequence[int] = ()
    ) -> None:
        """Print a table with a rule between the groups. The columns in `right` align right."""
        from rich import box
        from rich.console import Console
        from rich.table import Column, Table
        from rich.text import Text

        columns = (
            Column(name, justify="right" if position in right else "left", overflow="fold")
            for position, name in enumerate(head)
        )
        table = Table(*columns, box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
        for rows in groups:
            table.add_section()
            for row in rows:
                table.add_row(*map(Text, row))
        Console(width=None if sys.stdout.isatty() else 160).print(table)

    def long_table(self, head: Sequence[str], rows: list[list[str]], right: Sequence[int]) -> None:
        """Print a table of any length. rich would take minutes for a large archive."""
        widths = [max(map(len, column)) for column in zip(head, *rows, strict=True)]
        for row in (head, ["─" * width for width in widths], *rows):
            cells = zip(row, widths, strict=True)
            padded = (t.rjust(w) if n in right else t.ljust(w) for n, (t, w) in enumerate(cells))
            self.line("  ".join(padded).rstrip())


def format_lines(findings: Iterable[Finding]) -> list[str]:
    """Write a line for each finding. The notes on unused values share one."""
    listed = list(findings)
    unused = [finding for finding in listed if finding.rule == _UNUSED]
    if len(unused) < 2:
        return list(map(str, listed))
    text = (
        f"Bei den gewählten Optionen bleiben unbeachtet: {', '.join(str(f.field) for f in unused)}."
    )
    together = Finding(_UNUSED, text, level="hinweis", file=unused[0].file)
    return [str(finding) for finding in (*listed, together) if finding not in unused]


def format_counts(findings: Sequence[Finding]) -> str:
    counts = {level: sum(finding.level == level for finding in findings) for level in _LEVELS}
    return (
        ", ".join(f"{n} {_LEVELS[level][n > 1]}" for level, n in counts.items() if n)
        or "keine Befunde"
    )


def _as_text(value: object) -> str:
    return format(value, "f") if type(value).__name__ == "Decimal" else str(value)
