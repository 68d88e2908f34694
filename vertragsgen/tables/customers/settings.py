"""A project's settings for customer lists, under `liste` in the project file."""

from typing import Literal

from pydantic import Field

from vertragsgen.inputs.fields import Text
from vertragsgen.inputs.validation import Model

IGNORE = "ignorieren"


class ListSettings(Model):
    spalten: dict[Text, Text] = Field(
        default_factory=dict, description=f"Je Überschrift das Feld, oder „{IGNORE}“"
    )
    blatt: Text | None = Field(default=None, description="Das Tabellenblatt mit den Kunden")
    zahlenformat: Literal["deutsch", "englisch"] | None = Field(
        default=None, description="Ob 1.500 deutsch (1500) oder englisch (1,5) zu lesen ist"
    )
    datumsformat: Literal["tag/monat", "monat/tag"] | None = Field(
        default=None, description="Was in 01/10/2027 zuerst steht"
    )
    anschrift: Literal["privat", "geschaeftlich"] | None = Field(
        default=None, description="Welche Anschrift gilt, wenn eine Zeile beide hat"
    )
    ausgeblendete_zeilen: Literal["lesen", "auslassen"] | None = Field(
        default=None, description="Was mit ausgeblendeten und weggefilterten Zeilen geschieht"
    )
