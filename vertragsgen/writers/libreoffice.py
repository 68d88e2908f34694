"""Converts a Word file to a PDF that looks the same, with an installed LibreOffice."""

import os
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from decimal import Decimal
from pathlib import Path
from tempfile import mkdtemp

from vertragsgen.file_system import delete_tree
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.numbers import format_number

_WAIT_SECONDS = 0.1
_SETTING = (
    '<item oor:path="/org.openoffice.Office.{}"><prop oor:name="{}"><value>{}</value></prop></item>'
)
_SETTINGS = (
    ("Common/Security/Scripting", "DisableMacrosExecution", "true"),
    ("Common/Security/Scripting", "BlockUntrustedRefererLinks", "true"),
    # To Writer's code 0 is "never", and 2 is "always".
    ("Writer/Content/Update", "Link", "0"),
    ("Common/Filter/PDF/Export", "UseTaggedPDF", "true"),
    # Otherwise each checkbox becomes a form field that a reader can change.
    ("Common/Filter/PDF/Export", "ExportFormFields", "false"),
)


def find_libreoffice() -> Path | None:
    for command in ("soffice", "libreoffice"):
        if found := shutil.which(command):
            return Path(found)
    programs = filter(None, map(os.environ.get, ("PROGRAMFILES", "PROGRAMFILES(X86)")))
    candidates = [Path(folder, "LibreOffice", "program", "soffice.exe") for folder in programs]
    for applications in ("/Applications", os.path.expanduser("~/Applications")):  # noqa: PTH111
        candidates.append(Path(applications, "LibreOffice.app", "Contents", "MacOS", "soffice"))
    return next((path for path in candidates if path.is_file()), None)


def convert_to_pdf(docx: bytes, timeout_seconds: float = 120) -> bytes:
    """Convert in a temporary profile, which disturbs neither other calls nor an open office."""
    program = find_libreoffice()
    if program is None:
        mend = "Installieren Sie es von libreoffice.org, oder nehmen Sie „soffice“ in PATH auf."
        raise _error("LibreOffice ist nicht installiert.", mend)
    with _create_temporary_folder() as folder:
        source = folder / "dokument.docx"
        source.write_bytes(docx)
        profile = f"-env:UserInstallation={_create_profile(folder).as_uri()}"
        # With the filter named, a file of another format is not opened as what it really is.
        options = ["--headless", "--norestore", "--infilter=MS Word 2007 XML"]
        output = ["--convert-to", "pdf", "--outdir", str(folder)]
        command = [str(program), profile, *options, *output, str(source)]
        status = _run(command, folder, timeout_seconds)
        result = source.with_suffix(".pdf")
        if status != 0 or not result.is_file():
            mend = "Prüfen Sie, ob LibreOffice Writer installiert ist und die Word-Datei öffnet."
            raise _error("LibreOffice hat kein PDF erzeugt.", mend)
        return result.read_bytes()


@contextmanager
def _create_temporary_folder() -> Iterator[Path]:
    folder = Path(mkdtemp(prefix="vertragsgen-"))
    try:
        yield folder
    finally:
        with suppress(OSError):
            delete_tree(folder)  # It waits for a killed LibreOffice to let go of its files.


def _create_profile(folder: Path) -> Path:
    user = folder / "profil" / "user"
    user.mkdir(parents=True)
    items = "".join(_SETTING.format(*setting) for setting in _SETTINGS)
    settings = f'<oor:items xmlns:oor="http://openoffice.org/2001/registry">{items}</oor:items>'
    (user / "registrymodifications.xcu").write_text(settings, encoding="utf-8")
    return user.parent


def _run(command: list[str], folder: Path, timeout_seconds: float) -> int:
    silent = subprocess.DEVNULL
    try:
        process = subprocess.Popen(
            command,
            stdin=silent,
            stdout=silent,
            stderr=silent,
            # What a killed LibreOffice leaves behind then goes with the folder.
            env=os.environ | dict.fromkeys(("TMPDIR", "TMP", "TEMP"), str(folder)),
            start_new_session=True,
        )
    except OSError as error:
        text = f"LibreOffice ({command[0]}) lässt sich nicht starten."
        raise _error(text, "Installieren Sie es neu.") from error
    try:
        return _wait(process, timeout_seconds)
    except subprocess.TimeoutExpired:
        seconds = format_number(Decimal(f"{timeout_seconds:g}"))
        text = f"LibreOffice war nach {seconds} Sekunden nicht fertig und wurde beendet."
        raise _error(text, "Verkleinern Sie die Bilder in der Word-Datei.") from None
    finally:
        if process.returncode is None:
            _kill_process_tree(process)


def _wait(process: "subprocess.Popen[bytes]", timeout_seconds: float) -> int:
    """Wait in short steps, as Windows handles Ctrl-C and other signals only between them."""
    deadline = time.monotonic() + timeout_seconds
    while deadline - time.monotonic() > _WAIT_SECONDS:
        with suppress(subprocess.TimeoutExpired):
            return process.wait(_WAIT_SECONDS)
    return process.wait(_WAIT_SECONDS)


def _kill_process_tree(process: "subprocess.Popen[bytes]") -> None:
    """Kill the process with its children, as `soffice` only starts the actual program."""
    if sys.platform == "win32":
        command = ["taskkill", "/F", "/T", "/PID", str(process.pid)]
        with suppress(OSError):
            subprocess.run(command, capture_output=True, check=False)
        process.kill()  # An office's rules may forbid `taskkill`.
    else:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def _error(text: str, mend: str) -> VertragsgenError:
    mend += " Oder lassen Sie „--pdf-engine libreoffice“ weg."
    return VertragsgenError(Finding("libreoffice", text, mend))
