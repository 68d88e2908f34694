"""Signed contracts to test with, and ways to read the documents that follow them."""

import json
import re
from datetime import date

from lxml import html

from tests.projects import ROOT, copy_example, example, order, write
from vertragsgen import Project
from vertragsgen.engine.documents.after_signing import current_wording
from vertragsgen.engine.orders.history import build_history, contract_on
from vertragsgen.inputs.source import Source

NETWORK = "waermelieferung"
BEFORE_SUPPLY, LATER = "2027-03-01", "2029-03-01"
BUYER = {
    "kunde.anrede": "Herr",
    "kunde.vorname": "Paul",
    "kunde.nachname": "Probekauf",
    "kunde.strasse": "Birkenweg 3",
    "kunde.plz": "34998",
    "kunde.ort": "Beispielheim",
}


def sign(name=NETWORK, changes=None, mode="reinschrift", project=None):
    return record((project or example(name)).assemble(order(name, changes), mode=mode))


def record(document):
    return json.loads(document.record())


def amend(records, values, on=LATER, project=None):
    return (project or example(NETWORK)).document("nachtrag", records, on=on, values=values)


def hand_over(records, values=BUYER, on=LATER, project=None):
    return (project or example(NETWORK)).document("uebernahme", records, on=on, values=values)


def give_notice(records, on, values=None, project=None):
    return (project or example(NETWORK)).document("kuendigung", records, on=on, values=values)


def _words(element):
    for line_break in element.iter("br"):
        line_break.tail = f" {line_break.tail or ''}"
    return " ".join(element.text_content().split())


def _page(document):
    return html.fromstring(document.html().decode().replace("</t", " </t")).body


def text(document):
    return _words(_page(document))


def rows(document):
    """The cells of each table row."""
    return [[_words(cell) for cell in row] for row in _page(document).iter("tr")]


def row(document, label):
    [found] = [cells[1:] for cells in rows(document) if cells[0] == label]
    return found


def restated(document):
    """The rows of the table of paragraphs: place, old text, new text."""
    return [r for r in rows(document) if re.match(r"(§|Ziffer|Anlage|Anhang) \d", r[0])]


def bold_in_tables(document):
    return [_words(each) for each in _page(document).xpath("//td//strong | //td//b")]


def warnings(document):
    return sorted({f.rule for f in document.findings if f.level == "warnung"})


def all_entries(records):
    """The contract's wording after all of its records, with what does not apply."""
    history = build_history(map(Source, records))
    return list(current_wording(contract_on(history, date(2099, 1, 1))).values())


def wording(records):
    return [entry for entry in all_entries(records) if not entry.is_void]


def edited_project(folder, clauses=None, settings=None, tariff=None, name=NETWORK):
    """An example whose clauses and tariff were edited, each by pairs of old and new text."""
    root = copy_example(folder, name, settings)
    for file, edits in (clauses or {}).items():
        if isinstance(edits, str):
            write(root / "clauses" / file, edits)
        else:
            [original] = (ROOT / "clauses").rglob(file)
            write(root / "clauses" / file, _edit(original, edits))
    write(root / "tarif.yaml", _edit(root / "tarif.yaml", tariff or ()))
    return Project.load(root)


def _edit(path, edits):
    content = path.read_text(encoding="utf-8")
    for old, new in edits:
        assert old in content
        content = content.replace(old, new)
    return content
