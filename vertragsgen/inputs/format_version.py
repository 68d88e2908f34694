"""Checks the `format` key, which states the version of a stored file."""

from typing import Annotated

from pydantic import PlainValidator

from vertragsgen.german.errors import BadValueError, quoted

CURRENT_FORMAT = 1


def read_format(given: object) -> int:
    if str(given) != str(CURRENT_FORMAT):
        raise BadValueError(
            f"Diese Version von vertragsgen kennt das Format {quoted(given)} nicht.",
            f"Sie liest Format {CURRENT_FORMAT}; für ein neueres aktualisieren Sie vertragsgen.",
            "format",
        )
    return CURRENT_FORMAT


FormatVersion = Annotated[int, PlainValidator(read_format)]
