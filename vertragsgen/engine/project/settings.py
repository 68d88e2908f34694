"""The project file, `vertragsgen.yaml`."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, PlainValidator

from vertragsgen.document.tree import AddressProfile
from vertragsgen.engine.project.mailing_settings import MailingSettings
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.inputs.fields import LongText, Text, YesNo, listed, read_text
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


class Settings(Model):
    format: FormatVersion = 1
    vertrag: Text = Field(description="Die Vertragsart")
    tarif: Text = "tarif.yaml"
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
