"""The manual's commands and code run, its links lead somewhere, and its tables are complete."""

import re
import runpy
import shlex
from pathlib import Path

import pytest

import vertragsgen
from tests.projects import EXAMPLES, ROOT, copy_example, example, write
from vertragsgen import limits
from vertragsgen.engine.project.settings import LetterheadSettings, Settings
from vertragsgen.inputs.order import OrderFields, Premises
from vertragsgen.inputs.parties import Customer, Supplier
from vertragsgen.inputs.validation import get_fields

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}
# Its commands need the files that the page shows; tests/clause_library/ runs them.
WITH_OWN_FILES = "clauses.md"


def text_of(page):
    return PAGES[page].read_text(encoding="utf-8")


def blocks(page, *languages):
    return re.findall(rf"^```({'|'.join(languages)})\n(.*?)^```", text_of(page), re.M | re.S)


@pytest.mark.parametrize(
    "page", [name for name in PAGES if blocks(name, "sh", "python") and name != WITH_OWN_FILES]
)
def test_commands_and_code_run_in_a_new_project(page, cli, tmp_path, monkeypatch):
    if "\nvertragsgen init " not in text_of(page):
        monkeypatch.chdir(copy_example(tmp_path, "waermelieferung"))
    for language, code in blocks(page, "sh", "python"):
        if language == "python":
            exec(compile(code, page, "exec"), {})
            continue
        for program, *arguments in map(shlex.split, code.splitlines()):
            if program == "cd":
                monkeypatch.chdir(*arguments)
                continue
            call = cli(*arguments)
            assert (program, call.code) == ("vertragsgen", 0), call.err
    assert list(tmp_path.rglob("*.pdf"))


def test_the_order_on_the_projects_page_builds(tmp_path):
    [(_, text)] = blocks("projects.md", "yaml")
    contract = example("waermelieferung").assemble(write(tmp_path / "a.yaml", text))
    assert "Öltank".encode() in contract.record()


def test_the_crm_example_gives_a_pdf_or_findings():
    crm = runpy.run_path(str(EXAMPLES / "crm.py"))
    status, pdf = crm["contract_for"](crm["PARTNER"], "1", kw=18)
    assert (status, pdf[:5]) == (200, b"%PDF-"), pdf
    status, [finding] = crm["contract_for"](crm["PARTNER"], "2", kw=-1)
    assert (status, finding["feld"]) == (422, "objekt.leistung_kw")


@pytest.mark.parametrize("page", PAGES)
def test_every_link_has_its_target(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = PAGES[page].parent / file if file else PAGES[page]
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", Path(target).read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_each_limit_is_stated_with_its_value():
    rows = re.findall(r"\| ([\d,]+)( MB)? \| `(\w+)` \|", text_of("limits.md"))
    stated = {name: int(n.replace(",", "")) * (2**20 if mb else 1) for n, mb, name in rows}
    assert stated == {n: v for n, v in vars(limits).items() if n.isupper() and n != "MIB"}


def test_each_field_of_projects_and_orders_is_named():
    models = (Settings, LetterheadSettings, Supplier, OrderFields, Customer, Premises)
    named = set(re.findall(r"`(\w+)`", text_of("projects.md")))
    assert {name for model in models for name in get_fields(model)} <= named


def test_the_public_face_is_what_the_manual_promises():
    named = set(re.findall(r"\w+", text_of("library.md") + text_of("mailings.md")))
    classes = [getattr(vertragsgen, name) for name in vertragsgen.__all__ if name[0] != "_"]
    members = {name for each in classes for name in vars(each) if not name.startswith("_")}
    assert {*vertragsgen.__all__, *members} <= named
