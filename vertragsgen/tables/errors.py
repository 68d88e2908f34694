"""The errors that refuse a whole table file: it is damaged, or it exceeds a limit."""

from collections.abc import Iterator
from contextlib import contextmanager

from vertragsgen import limits
from vertragsgen.findings import VertragsgenError
from vertragsgen.german.numbers import format_number
from vertragsgen.inputs.files import file_error, too_large_error


def damaged_error(file: str) -> VertragsgenError:
    text = "Die Datei ist beschädigt, mit einem Kennwort geschützt oder keine Tabelle."
    return file_error(file, text, "Speichern Sie sie ohne Kennwort neu als xlsx, ods oder CSV.")


@contextmanager
def catch_parser_errors(file: str) -> Iterator[None]:
    """Report any exception as a damaged file: binary parsers raise every kind on bad input."""
    try:
        yield
    except VertragsgenError:
        raise
    except BaseException as error:
        # A panic in calamine derives from BaseException, and its class cannot be imported.
        if isinstance(error, Exception) or type(error).__name__ == "PanicException":
            raise damaged_error(file) from None
        raise


def limit_error(file: str, what: str, limit: int, line: int | None = None) -> VertragsgenError:
    """Build the error for a table with more than `limit` of `what`, a German plural."""
    text = f"Die Tabelle hat mehr als die erlaubten {format_number(limit)} {what}."
    mend = "Teilen Sie die Tabelle, oder löschen Sie Zellen, die weit abseits stehen."
    return file_error(file, text, mend, "grenze", line)


def check_limit(count: int, limit: int, what: str, file: str, line: int | None = None) -> None:
    if count > limit:
        raise limit_error(file, what, limit, line)


def check_text_size(size: int, file: str) -> None:
    """Refuse a compressed table that holds more text than a CSV file may."""
    if size > limits.DATA_FILE_BYTES:
        raise too_large_error(file, limits.DATA_FILE_BYTES, "Der Text der Tabelle")
