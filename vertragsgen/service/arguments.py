"""Checks the arguments of a call, with findings like those on any other input."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from datetime import date
from decimal import Decimal
from os import PathLike
from pathlib import Path
from typing import Any, TypedDict

from vertragsgen.engine.documents.jobs import Job
from vertragsgen.engine.orders.history import ContractHistory
from vertragsgen.engine.orders.record import RecordSource, encode_record
from vertragsgen.findings import Finding, VertragsgenError, suggest
from vertragsgen.german.dates import parse_date
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.outputs import (
    DEFAULT_FORMATS,
    DOCUMENTS,
    FORMATS,
    MODES,
    PDF_ENGINES,
    ContractMode,
    PdfEngine,
)

PathArgument = str | PathLike[str]
Day = date | str
Values = Mapping[str, Any] | list[str] | tuple[str, ...]
"""Fields that lie over an order: a dict, or texts such as "objekt.leistung_kw=18"."""


class JobArguments(TypedDict, total=False):
    """The keywords that say which document to make. `make_job` takes them."""

    document: str | None
    mode: ContractMode
    formats: Iterable[str] | None
    pdf_engine: PdfEngine
    on: Day | None
    dated: Day | None
    template: PathArgument | None


def make_job(
    document: str | None = None,
    mode: ContractMode = "reinschrift",
    formats: Iterable[str] | None = None,
    pdf_engine: PdfEngine = "typst",
    on: Day | None = None,
    dated: Day | None = None,
    template: PathArgument | None = None,
    needs_pdf: bool = False,
) -> Job:
    """Check that the arguments fit together. A day without a `document` means the price letter."""
    document = document or ("preisanpassung" if on is not None and not template else "vertrag")
    check_choice("document", document, DOCUMENTS)
    check_choice("mode", mode, MODES)
    check_choice("pdf_engine", pdf_engine, PDF_ENGINES)
    usual = ("docx",) if template and pdf_engine != "libreoffice" else DEFAULT_FORMATS
    chosen = usual if formats is None else formats_argument(formats)
    chosen += ("pdf",) if needs_pdf and "pdf" not in chosen else ()
    days = day_argument("on", on), day_argument("dated", dated)
    path = path_argument("template", template) if template else None
    job = Job(document, mode, chosen, pdf_engine, *days, path)
    if template and document != "vertrag":
        text = "Eine Word-Vorlage ersetzt das Dokument."
        raise call_error("template", text, "Nennen Sie entweder --template oder --document.")
    if job.kind.needs_day and not job.on:
        raise call_error("on", f"„{document}“ braucht einen Tag.", "Nennen Sie ihn mit --on.")
    if job.kind.needs_day is False and job.on:
        mend = "Lassen Sie --on weg, oder wählen Sie mit --document ein anderes Dokument."
        raise call_error("on", f"„{document}“ gilt nicht für einen Tag.", mend)
    if mode != "reinschrift" and not job.kind.is_contract:
        raise call_error("mode", "Der Modus gilt nur für den Vertrag.", "Lassen Sie --mode weg.")
    if template and "html" in chosen:
        raise call_error(
            "formats", "Aus einer Word-Vorlage entsteht kein HTML.", "Lassen Sie es weg."
        )
    if template and "pdf" in chosen and pdf_engine != "libreoffice":
        text = "Aus einer Word-Vorlage macht nur LibreOffice ein PDF."
        raise call_error("pdf_engine", text, "Wählen Sie --pdf-engine libreoffice.")
    return job


def call_error(name: str, text: str, mend: str) -> VertragsgenError:
    return VertragsgenError(Finding("aufruf", text, mend, field=name))


def check_choice(name: str, given: object, choices: tuple[str, ...]) -> None:
    if given not in choices:
        raise call_error(
            name, f"{quoted(given)} steht nicht zur Wahl.", suggest(str(given), choices)
        )


def workers_arguments(jobs: object, executor: object) -> None:
    if not (jobs is None or (isinstance(jobs, int) and jobs > 0)):
        raise call_error("jobs", "Das ist keine Zahl von Prozessen.", "Nennen Sie mindestens 1.")
    if not (executor is None or hasattr(executor, "submit")):
        raise call_error("executor", "Das ist kein Executor.", "Eine Zahl gehört in „jobs“.")


def page_arguments(offset: object, limit: object) -> None:
    for name, count in (("offset", offset), ("limit", 0 if limit is None else limit)):
        if not (isinstance(count, int) and 0 <= count < 2**62):
            raise call_error(name, "Das ist keine Zahl von Verträgen.", "Nennen Sie mindestens 0.")


def formats_argument(given: object) -> tuple[str, ...]:
    """Read a list of formats, or a text such as "docx,pdf"."""
    words = [word.strip().lower() for word in ",".join(map(str, _several(given))).split(",")]
    for word in words:
        check_choice("formats", word, FORMATS)
    return tuple(name for name in FORMATS if name in words)


def day_argument(name: str, given: Day | None) -> date | None:
    try:
        return None if given is None else parse_date(given)
    except BadValueError as error:
        raise call_error(name, error.text, error.mend) from None


def path_argument(name: str, given: object) -> Path:
    if not isinstance(given, str | PathLike) or "\0" in str(given):
        raise call_error(name, "Das ist kein Pfad.", "Übergeben Sie einen str oder Path.")
    return Path(given)


def records_argument(name: str, given: object) -> list[RecordSource]:
    """Read records that are given as bytes, dicts or paths, singly or in nested lists."""
    if isinstance(given, bytes | str | PathLike):
        return [given if isinstance(given, bytes) else path_argument(name, given)]
    if isinstance(given, ContractHistory):
        return records_argument(name, [given.data, *(record.data for record in given.later)])
    with suppress(TypeError, RecursionError):
        if isinstance(given, Mapping):
            return [encode_record(dict(given))]
        if isinstance(given, Iterable):
            return [record for each in given for record in records_argument(name, each)]
    mend = "Übergeben Sie einen Pfad, oder die Bytes von record() oder pdf()."
    raise call_error(name, "Das ist kein Pfad und keine Vertragsakte.", mend)


def paths_argument(name: str, given: object) -> list[Path]:
    """Read a list of paths, or a single one."""
    return [path_argument(name, each) for each in _several(given or ())]


def assignments_argument(given: object) -> tuple[str, ...]:
    """Write Python's values as one would type them after `--set`."""
    if isinstance(given, list | tuple) and all(isinstance(text, str) for text in given):
        return tuple(given)
    if not isinstance(given, Mapping | None):
        raise call_error("values", "Das sind keine Felder.", "Übergeben Sie ein dict.")
    return tuple(_assignments(given or {}))


def _assignments(values: Mapping[str, Any], group: str = "") -> Iterator[str]:
    for field, value in values.items():
        if isinstance(value, Mapping):
            yield from _assignments(value, f"{group}{field}.")
        elif isinstance(value, float | Decimal):
            # With a point, 14.125 could mean thousands.
            yield f"{group}{field}={format(Decimal(str(value)), 'f').replace('.', ',')}"
        elif isinstance(value, list | tuple):
            yield f"{group}{field}=[{','.join(map(str, value))}]"
        else:
            yield f"{group}{field}={'' if value is None else value}"


def _several(given: object) -> Iterable[object]:
    return given if isinstance(given, Iterable) and not isinstance(given, str) else (given,)
