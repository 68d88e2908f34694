"""The project file, `vertragsgen.yaml`."""

import re
from datetime import date
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, PlainValidator

from vertragsgen.document.tree import AddressProfile
from vertragsgen.engine.project.mailing_settings import MailingSettings
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.inputs.fields import Date, LongText, Text, YesNo, listed, read_text
from vertragsgen.inputs.files import resolve_permitted_path
from vertragsgen.inputs.format_version import FormatVersion
from vertragsgen.inputs.parties import Supplier
from vertragsgen.inputs.validation import Model
from vertragsgen.pricing.model.waivers import Waiver
from vertragsgen.tables.customers.settings import ListSettings

PROJECT_FILE = "vertragsgen.yaml"

Paths = Annotated[tuple[Text, ...], BeforeValidator(listed)]


def _read_colour(given: object) -> str:
    digits = read_text(given).removeprefix("#").upper()
    if not re.fullmatch("[0-9A-F]{6}", digits):
        mend = 'Geben Sie sechs Hexadezimalziffern an, wie "#1F4E79".'
        raise BadValueError(f"{quoted(given)} ist keine Farbe.", mend)
    return digits


def _as_column(given: object) -> object:
    return "\n".join(map(read_text, given)) if isinstance(given, list) else given


class LetterheadSettings(Model):
    logo: Text | None = None
    farbe: Annotated[str, PlainValidator(_read_colour)] = "1F4E79"
    fusszeile: (
        Annotated[
            tuple[Annotated[LongText, BeforeValidator(_as_column)], ...],
            BeforeValidator(listed),
            Field(max_length=4),
        ]
        | None
    ) = None
    word: Text | None = None
    briefpapier: Text | None = None
    adressprofil: AddressProfile = "din5008b"


class TariffChoice(Model):
    """An entry of `tarifwahl`: the tariff for contracts that are signed within a period."""

    tarif: Text = Field(description="Der Tarif, der dann gilt")
    unterschrift_ab: Date | None = None
    unterschrift_bis: Date | None = None
    statt: Text | None = None
    """The tariff that an order names and that this one replaces; None for the project's own."""

    @property
    def first_day(self) -> date:
        return self.unterschrift_ab or date.min

    @property
    def last_day(self) -> date:
        return self.unterschrift_bis or date.max

    def covers(self, day: date) -> bool:
        return self.first_day <= day <= self.last_day


class Settings(Model):
    format: FormatVersion = 1
    vertrag: Text = Field(description="Die Vertragsart")
    tarif: Text = "tarif.yaml"
    tarifwahl: Annotated[tuple[TariffChoice, ...], BeforeValidator(listed)] = ()
    lieferant: Supplier = Field(description="Der Lieferant mit Firma und Anschrift")
    briefkopf: LetterheadSettings = Field(default_factory=LetterheadSettings)
    avbfernwaermev: Text | None = None
    ordner: Paths = ()
    vorgaben: dict[str, Any] = Field(default_factory=dict)
    altvorgaben: YesNo = True
    """Whether a fact that the project does not state falls back on a clause's `altvorgabe`."""
    hingenommen: dict[str, Text] = Field(default_factory=dict)
    verzicht: Annotated[tuple[Waiver, ...], BeforeValidator(listed)] = ()
    liste: ListSettings = Field(default_factory=ListSettings)
    serie: MailingSettings = Field(default_factory=MailingSettings)

    def resolve_permitted(self, root: Path, name: str) -> Path:
        """Resolve a path that must lie in the project's folder or in one that it permits."""
        return resolve_permitted_path(name, root, (root, *(root / f for f in self.ordner)))
