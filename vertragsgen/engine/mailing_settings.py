"""The `serie` group of the project file."""

from vertragsgen.inputs.fields import Text
from vertragsgen.inputs.validation import Model


class MailingSettings(Model):
    nummernmuster: Text | None = None
