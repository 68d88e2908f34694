"""Makes the baseline's template from the contract itself, so that both sides print the same."""

import re
from copy import deepcopy
from difflib import SequenceMatcher
from io import BytesIO
from pathlib import Path
from typing import Any

import docx
from docx.oxml import OxmlElement
from docx.oxml.ns import qn

from benchmarks.baseline import printed_values
from benchmarks.customers import OPTIONS, PROJECT, Row, as_order, rows
from vertragsgen import Project


def write_template(path: Path) -> None:
    """The contract with each option's first value, and each other value's text under an `if`."""
    project = Project.load(PROJECT)
    first = {f"optionen.{option}": values[0] for option, values in OPTIONS.items()}
    row = next(r for r in rows(20) if r["preise.hausanschluss"]) | first

    def document(changed: Row) -> Any:
        return docx.Document(BytesIO(project.assemble(as_order(row | changed)).docx()))

    template = document({})
    base = list(template.element.body)
    for option, (_, *others) in OPTIONS.items():
        for value in others:
            variant = list(document({f"optionen.{option}": value}).element.body)
            _merge(base, variant, f"optionen.{option} == '{value}'")
    _put_tags(template.element.body, printed_values(row))
    template.save(path)


def _merge(base: list[Any], variant: list[Any], condition: str) -> None:
    matcher = SequenceMatcher(None, *(list(map(_wording, each)) for each in (base, variant)), False)
    for kind, start, end, variant_start, variant_end in matcher.get_opcodes():
        if kind == "equal":
            continue
        if added := variant[variant_start:variant_end]:
            for element in (_tag(f"if {condition}"), *map(deepcopy, added), _tag("endif")):
                base[start].addprevious(element)
        for element in base[start:end]:
            element.addprevious(_tag(f"if not {condition}"))
            element.addnext(_tag("endif"))


def _wording(element: Any) -> str:
    """Without digits, which differ wherever a reference has another number."""
    return re.sub(r"\d", "", "".join(text.text or "" for text in element.iter(qn("w:t"))))


def _tag(statement: str) -> Any:
    paragraph = OxmlElement("w:p")
    paragraph.add_r().text = f"{{%p {statement} %}}"
    return paragraph


def _put_tags(body: Any, values: dict[str, str]) -> None:
    names = {printed: name for name, printed in values.items()}
    pattern = re.compile("|".join(map(re.escape, sorted(names, key=len, reverse=True))))
    for text in body.iter(qn("w:t")):
        text.text = pattern.sub(lambda found: f"{{{{ {names[found[0]]} }}}}", text.text or "")
