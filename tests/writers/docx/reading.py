"""Reads Word files back, with nothing but lxml, LibreOffice and the validator."""

import os
import subprocess
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from lxml import etree
from openxml_audit import OpenXmlValidator
from pypdf import PdfReader

from tests.documents import automatic_numbers
from vertragsgen.findings import VertragsgenError
from vertragsgen.writers.docx.markup import NAMESPACES
from vertragsgen.writers.libreoffice import find_libreoffice

BODY = "word/document.xml"
needs_libreoffice = pytest.mark.skipif(
    find_libreoffice() is None and not os.environ.get("CI"), reason="LibreOffice is not installed"
)


def members(data):
    with ZipFile(BytesIO(data)) as archive:
        names = archive.namelist()
        assert len(names) == len(set(names))
        return {name: archive.read(name) for name in names}


def changed(data, name, old, new):
    """The file with a replacement in one member. An empty `old` adds the member."""
    parts = members(data)
    assert old.encode() in parts.setdefault(name, b"")
    parts[name] = parts[name].replace(old.encode(), new.encode(), 1)
    return _zipped(parts)


def rewritten(data, edit):
    """The file with `edit` applied to the bytes of each XML member."""
    parts = members(data).items()
    return _zipped({name: edit(xml) if name.endswith(".xml") else xml for name, xml in parts})


def _zipped(parts):
    buffer = BytesIO()
    with ZipFile(buffer, "w", ZIP_DEFLATED) as archive:
        for member, content in parts.items():
            archive.writestr(member, content)
    return buffer.getvalue()


def select(source, path, part=BODY):
    element = etree.fromstring(members(source)[part]) if isinstance(source, bytes) else source
    return etree.XPath(path, namespaces=NAMESPACES)(element)


def text_of(element):
    signs = {"br": "\n", "tab": "\t"}
    pieces = select(element, ".//w:t | .//w:r/w:br | .//w:r/w:tab")
    return "".join(signs.get(etree.QName(each).localname, each.text or "") for each in pieces)


def paragraphs(data, part=BODY):
    return [text_of(each) for each in select(data, "//w:p", part)]


def validation_errors(data):
    with TemporaryDirectory() as folder:
        path = Path(folder, "test.docx")
        path.write_bytes(data)
        errors = OpenXmlValidator().validate(path).errors
    return {f"{error.part_uri}: {error.description}" for error in errors}


def converted(files, kind="pdf"):
    """A dict of Word files, as LibreOffice saves them. It is slow to start, so all at once."""
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        names = {key: f"{number}" for number, key in enumerate(files)}
        for key, name in names.items():
            (folder / f"{name}.docx").write_bytes(files[key])
        command = [find_libreoffice(), f"-env:UserInstallation={(folder / 'profil').as_uri()}"]
        command += ["--headless", "--convert-to", kind, "--outdir", folder / "neu"]
        subprocess.run([*command, *folder.glob("*.docx")], check=True, capture_output=True)
        return {key: (folder / f"neu/{name}.{kind}").read_bytes() for key, name in names.items()}


def pages_of(pdf):
    return PdfReader(BytesIO(pdf)).pages


def squeezed(text):
    return "".join(text.split()).replace("-", "")


def refusal(action, *arguments):
    with pytest.raises(VertragsgenError) as refused:
        action(*arguments)
    return refused.value.findings


def shown_numbers(data):
    return [number for number in automatic_numbers(data) if number]
