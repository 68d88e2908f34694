"""An argument parser whose help and errors are German."""

import re
from argparse import SUPPRESS, Action, ArgumentParser, HelpFormatter
from collections.abc import Iterable
from typing import Any, NoReturn

_TRANSLATIONS = (
    (r"the following arguments are required: (.*)", r"Es fehlt: \1"),
    (r"unrecognized arguments: (.*)", r"Unbekannt: \1"),
    (
        r"invalid choice: (.*?)(?:, maybe you meant .*)? \(choose from (.*)\)",
        r"\1 gibt es nicht. Möglich: \2",
    ),
    (r"expected (?:at least )?one argument", "Der Wert fehlt."),
    (r"ignored explicit argument (.*)", r"Nimmt keinen Wert, auch nicht \1."),
    (r"^argument ", ""),
)


class _Formatter(HelpFormatter):
    def add_usage(
        self, usage: str | None, actions: Iterable[Action], groups: Any, prefix: str | None = None
    ) -> None:
        super().add_usage(usage, actions, groups, "Aufruf: " if prefix is None else prefix)


class GermanParser(ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation would stop working once a later flag shares it.
        super().__init__(add_help=False, allow_abbrev=False, formatter_class=_Formatter, **settings)
        self._positionals.title, self._optionals.title = "Argumente", "Schalter"
        self.add_argument("-h", "--help", action="help", default=SUPPRESS, help="zeigt diese Hilfe")

    def error(self, message: str) -> NoReturn:
        for english, german in _TRANSLATIONS:
            message = re.sub(english, german, message)
        self.exit(2, f"Falscher Aufruf. {message}\nHilfe: {self.prog} --help\n")
