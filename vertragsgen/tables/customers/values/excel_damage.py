"""What a spreadsheet makes of a value that it takes for a date or a long number."""

import re

from vertragsgen.german.errors import BadValueError, quoted

AS_TEXT = "Formatieren Sie die Spalte als Text, und geben Sie den Wert neu ein."
_EXPONENT = re.compile(r"\d(?:[.,]\d+)?E\+\d+", re.IGNORECASE)
_MONTH = "(?:Jan|Feb|Mrz|Mär|Mar|Apr|May|Jun|Jul|Aug|Sep|Okt|Oct|Nov|Dez|Dec)"
MANGLED_TO_DATE = re.compile(
    rf"\d\d?(?:\. ?|-){_MONTH}|(?:0\d\. ?|\d\d?-)Mai|(?:{_MONTH}|Mai)[ -]\d\d"
)


def refuse_shortened(text: str) -> None:
    if _EXPONENT.fullmatch(text):
        fault = f"Die Tabellenkalkulation hat den Wert zu {quoted(text)} verkürzt."
        raise BadValueError(fault, AS_TEXT, "zelle")
