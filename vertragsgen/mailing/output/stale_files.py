"""Takes what earlier runs left out of the mailing, and says so."""

import re
from collections.abc import Container, Iterator
from pathlib import PurePosixPath

from vertragsgen.findings import Finding, Level
from vertragsgen.german.text import a_few
from vertragsgen.mailing.output.folder import POSTAGE, SET_ASIDE, OutputFolder
from vertragsgen.mailing.output.row_files import file_key
from vertragsgen.mailing.plan import EMAILS, PRINT_FILES, BatchPlan

_NAMED = 5
_VOLUME = re.compile(rf"{PRINT_FILES}/\d{{4,}}-[a-z]*(brief|paket)(_ausland)?\.pdf")


def withdraw_emails(folder: OutputFolder, plan: BatchPlan, passed: Container[str]) -> None:
    """Only drafts of the rows that have `passed` in this run stay."""
    for name in folder.names_in(EMAILS, ".eml"):
        stem = PurePosixPath(name).stem
        entry = folder.ledger.get(file_key(stem))
        is_known = entry is not None and name in entry.files
        if entry and is_known and entry.key in passed:
            continue
        # Without its ledger, a draft is told from someone's own mail by the PDF of its name.
        if is_known or plan.email or (folder.path / f"{stem}.pdf").exists():
            folder.withdraw(name, entry)


def withdraw_print_files(folder: OutputFolder) -> None:
    for name in folder.names_in(PRINT_FILES, ".pdf", ".csv"):
        entry = folder.ledger.get(name)
        if entry or name == POSTAGE or _VOLUME.fullmatch(name):
            folder.withdraw(name, entry)


def remarks(folder: OutputFolder, plan: BatchPlan, listed: Container[str]) -> Iterator[Finding]:
    def remark(text: str, mend: str, level: Level = "warnung") -> Finding:
        return Finding("veraltet", text, mend, level, file=str(folder.path))

    unlisted = []
    for entry in (folder.ledger[key] for key in sorted(folder.ledger) if key not in listed):
        if not any((folder.path / name).exists() for name in entry.files):
            folder.ledger.forget(entry.key)
        elif entry.series == plan.series:
            unlisted.append(entry.number)
    if unlisted:
        text = f"Hier liegen Dokumente, die nicht in der Liste stehen: {a_few(unlisted, _NAMED)}."
        yield remark(text, "Sie bleiben liegen und gehören nicht zum Versand.")
    if former := sorted(f"{entry.number} ({entry.addressee.name})" for entry in folder.displaced):
        text = f"Diese Nummern gehörten bisher anderen Kunden: {a_few(former, _NAMED)}."
        yield remark(text, f"Prüfen Sie die Nummern. Die alten Dokumente liegen in „{SET_ASIDE}“.")
    if folder.set_aside:
        text = f"Veraltet, aber vielleicht von Hand geändert: {a_few(folder.set_aside, _NAMED)}."
        yield remark(text, f"Sie finden die Dateien jetzt im Ordner „{SET_ASIDE}“.")
    gone = [name for name in folder.withdrawn if not (folder.path / name).exists()]
    if gone := sorted(name for name in gone if not (plan.printing and PRINT_FILES in name)):
        text = f"Veraltet und deshalb gelöscht: {a_few(gone, _NAMED)}."
        yield remark(text, "", "hinweis")
