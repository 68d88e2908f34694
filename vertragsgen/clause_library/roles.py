"""The names that a contract type gives its parties, in each grammatical case."""

import re
from typing import Any, Self

from pydantic import model_validator

from vertragsgen.german.errors import BadValueError
from vertragsgen.german.periods import Case
from vertragsgen.inputs.fields import Text
from vertragsgen.inputs.validation import Model

_CASE_BY_ARTICLE: dict[str, Case] = {
    "der": "nominativ",
    "des": "genitiv",
    "dem": "dativ",
    "vom": "dativ",
    "beim": "dativ",
    "zum": "dativ",
    "den": "akkusativ",
}
_TAG = re.compile(r"(\w+) (Kunde|Lieferant)(?:e?n)?")
_NOT_MASCULINE = re.compile(
    r"(?i:erin|[ae]ntin|kundin|herrin|schaft|ung|werke?|gemeinde|stadt|firma|partei|unternehmen"
    r"|mitglied)$|\b(?:g?GmbH|AG|KG|eG|GbR)$"
)


class Role(Model):
    """A party's name, a masculine noun. Cases that are not given follow the regular declension."""

    name: Text
    genitiv: Text | None = None
    dativ: Text | None = None
    akkusativ: Text | None = None

    @model_validator(mode="before")
    @classmethod
    def _accept_bare_name(cls, data: Any) -> Any:
        return {"name": data} if isinstance(data, str) else data

    @model_validator(mode="after")
    def _check_masculine(self) -> Self:
        if _NOT_MASCULINE.search(self.name):
            raise BadValueError(
                f"Im Vertrag stünde „der {self.name}“ und „er“.",
                "Wählen Sie ein männliches Wort in der Einzahl, wie „Betreiber“ oder „Abnehmer“.",
            )
        return self

    def decline(self, case: Case) -> str:
        if case == "nominativ":
            return self.name
        if irregular := getattr(self, case):
            return str(irregular)
        if self.name.endswith(("e", "ant", "ent", "ist")):
            return self.name.removesuffix("e") + "en"
        return f"{self.name}s" if case == "genitiv" else self.name


class Roles(Model):
    kunde: Role = Role.model_construct(name="Kunde")
    lieferant: Role = Role.model_construct(name="Lieferant")

    def render_tag(self, tag: str) -> str | None:
        """Return what `{{ des Kunden }}` or `{{ rolle.kunde }}` prints; None for other tags."""
        if tag in ("rolle.kunde", "rolle.lieferant"):
            return (self.kunde if tag == "rolle.kunde" else self.lieferant).name
        match = _TAG.fullmatch(tag)
        if not match or match[1].lower() not in _CASE_BY_ARTICLE:
            return None
        role = self.kunde if match[2] == "Kunde" else self.lieferant
        return f"{match[1]} {role.decline(_CASE_BY_ARTICLE[match[1].lower()])}"
