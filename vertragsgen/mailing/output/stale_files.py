"""Removes the outdated files of earlier runs from the output folder, and reports them."""

import re
from collections.abc import Container, Iterator
from pathlib import PurePosixPath

from vertragsgen.engine.documents.replacing import OUTDATED, warn_of_replaced
from vertragsgen.findings import Finding, Level
from vertragsgen.german.text import join_few
from vertragsgen.mailing.output.folder import POSTAGE, OutputFolder
from vertragsgen.mailing.output.row_files import file_key
from vertragsgen.mailing.plan import EMAILS, PRINT_FILES, BatchPlan

_SHOWN = 5
_PRINT_FILE_NAME = re.compile(rf"{PRINT_FILES}/\d{{4,}}-[a-z]*(brief|paket)(_ausland)?\.pdf")


def discard_stale_emails(folder: OutputFolder, plan: BatchPlan, passed: Container[str]) -> None:
    """Discard all e-mail drafts except those of the rows whose keys are in `passed`."""
    for name in folder.list_files(EMAILS, ".eml"):
        stem = PurePosixPath(name).stem
        entry = folder.ledger.get(file_key(stem))
        is_known = entry is not None and name in entry.files
        if entry and is_known and entry.key in passed:
            continue
        # Without a ledger entry, a PDF of the same name shows that it is a draft of ours.
        if is_known or plan.email or (folder.path / f"{stem}.pdf").exists():
            folder.discard(name, entry)


def discard_print_files(folder: OutputFolder) -> None:
    for name in folder.list_files(PRINT_FILES, ".pdf", ".csv"):
        entry = folder.ledger.get(name)
        if entry or name == POSTAGE or _PRINT_FILE_NAME.fullmatch(name):
            folder.discard(name, entry)


def report_stale_files(
    folder: OutputFolder, plan: BatchPlan, listed: Container[str]
) -> Iterator[Finding]:
    """Report files that were deleted or moved aside, and documents of rows that are not listed."""

    def finding(text: str, mend: str, level: Level = "warnung") -> Finding:
        return Finding("veraltet", text, mend, level, file=str(folder.path))

    unlisted = []
    for entry in (folder.ledger[key] for key in sorted(folder.ledger) if key not in listed):
        if not any((folder.path / name).exists() for name in entry.files):
            folder.ledger.remove(entry.key)
        elif entry.series == plan.series:
            unlisted.append(entry.number)
    if unlisted:
        text = (
            f"Hier liegen Dokumente, die nicht in der Liste stehen: {join_few(unlisted, _SHOWN)}."
        )
        yield finding(text, "Sie bleiben liegen und gehören nicht zum Versand.")
    if former := sorted(f"{entry.number} ({entry.addressee.name})" for entry in folder.displaced):
        text = f"Diese Nummern gehörten bisher anderen Kunden: {join_few(former, _SHOWN)}."
        yield finding(text, f"Prüfen Sie die Nummern. Die alten Dokumente liegen in „{OUTDATED}“.")
    if folder.repriced:
        yield warn_of_replaced(join_few(sorted(folder.repriced), _SHOWN), folder.path)
    if folder.moved_aside:
        text = (
            f"Veraltet, aber vielleicht von Hand geändert: {join_few(folder.moved_aside, _SHOWN)}."
        )
        yield finding(text, f"Sie finden die Dateien jetzt im Ordner „{OUTDATED}“.")
    gone = [name for name in folder.deleted if not (folder.path / name).exists()]
    if gone := sorted(name for name in gone if not (plan.printing and PRINT_FILES in name)):
        text = f"Veraltet und deshalb gelöscht: {join_few(gone, _SHOWN)}."
        yield finding(text, "", "hinweis")
