"""Turns a clause's phrases into the text of the document."""

import re
from decimal import Decimal

from msgspec.structs import replace

from vertragsgen.assembly.lookup.vocabulary import CATALOGUE
from vertragsgen.assembly.selection.condition_resolver import ConditionResolver, TextContext
from vertragsgen.assembly.selection.form_marks import Mark
from vertragsgen.assembly.selection.numbering import Numbering
from vertragsgen.assembly.values.gaps import gap_for, marked_gap
from vertragsgen.assembly.values.value import Absent, Value, gap
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.syntax import Link, Phrases, Placeholder, Span
from vertragsgen.document.inline import Inline, Inlines, LineBreak, Reference, Text
from vertragsgen.findings import Finding, with_location
from vertragsgen.german.numbers import format_number
from vertragsgen.german.periods import CASES, Period
from vertragsgen.german.text import NBSP
from vertragsgen.german.words import spell_amount, spell_number

_CLOSING = re.compile(r"[.,;:)](?!\w)")


class PhraseRenderer:
    def __init__(self, resolver: ConditionResolver, numbering: Numbering) -> None:
        self.findings: list[Finding] = []
        self._resolver = resolver
        self._numbering = numbering

    def render(self, phrases: Phrases, clause: Clause, context: TextContext) -> Inlines:
        if len(phrases) == 1 and type(phrases[0]) is Text:
            return phrases  # type: ignore[return-value]
        inlines: list[Inline] = []
        self._add(phrases, clause, context, inlines)
        return _join_and_trim(inlines)

    def value(self, path: str, clause: Clause, line: int, context: TextContext) -> Value | Absent:
        """Look a value up, and report it if it is absent from text that applies."""
        found = self._resolver.scope(context).lookup(path)
        if isinstance(found, Absent) and context.applies:
            self.findings += (
                f if f.field else with_location(f, clause.file, line) for f in found.findings
            )
        return found

    def gap(self, found: Value | Absent, context: TextContext) -> Inlines:
        """Return the marked gap that a preview prints for a missing value, or else nothing."""
        scope = self._resolver.order
        is_marked = scope.data.faulty_fields is not None and context.applies
        return gap_for(scope.contract, found) if is_marked and isinstance(found, Absent) else ()

    def _add(
        self, phrases: Phrases, clause: Clause, context: TextContext, out: list[Inline]
    ) -> None:
        for phrase in phrases:
            if type(phrase) is Text:
                out.append(phrase)
            elif isinstance(phrase, Placeholder):
                out += self._insert(phrase, clause, context)
            elif isinstance(phrase, Link):
                out += self._link(phrase, clause, context)
            elif isinstance(phrase, Span):
                self._span(phrase, clause, context, out)
            else:
                out.append(phrase)

    def _insert(self, insert: Placeholder, clause: Clause, context: TextContext) -> Inlines:
        found = self.value(insert.path, clause, insert.line, context)
        text = apply_filter(found, insert.filter) if isinstance(found, Value) else None
        if isinstance(found, Value) and text:
            shown = replace(found, text=text) if insert.filter else found
            return shown.inlines(insert.bold, insert.italic)
        if isinstance(found, Value) and context.applies:
            fault = f"Der Wert „{insert.path}“ lässt sich hier nicht drucken."
            mend = "Prüfen Sie den Filter, und ob der Wert für diesen Auftrag gilt."
            self.findings.append(
                Finding("wert-passt-nicht", fault, mend, file=clause.file, line=insert.line)
            )
        if self._resolver.mode == CATALOGUE:
            return (Text(f"‹{insert.path}›", italic=True),)
        if marked := self.gap(found, context):
            return marked
        if isinstance(found, Absent) and found.is_omitted:
            return ()
        value_type = self._resolver.order.project.vocabulary.paths.get(insert.path)
        consumer = self._resolver.order.order.kunde.is_consumer
        return value_type.gap(insert.filter, consumer) if value_type else gap()

    def _link(self, link: Link, clause: Clause, context: TextContext) -> Inlines:
        target = self._numbering.target(link.target, context)
        if target is None and not self._resolver.has_undecided:
            text = f"Das Ziel von [[{link.target}]] wird bei dieser Wahl nicht mit Nummer gedruckt."
            mend = "Stellen Sie den Verweis unter dieselbe Bedingung wie sein Ziel."
            self.findings.append(
                Finding("verweis-ins-leere", text, mend, file=clause.file, line=link.line)
            )
        return target or gap()

    def _span(self, span: Span, clause: Clause, context: TextContext, out: list[Inline]) -> None:
        inner = self._resolver.enter(span.guard, context)
        if inner is context:
            self._add(span.content, clause, context, out)
        elif inner is None:
            for name in self._resolver.open_options(span.guard):
                marked = marked_gap(self._resolver.order.contract, f"optionen.{name}")
                out += () if marked[0] in out[-3:] else marked
        else:
            words: list[Inline] = []
            self._add(span.content, clause, inner, words)
            out += self._bracketed(
                span, words, inner, is_struck=context.applies and not inner.applies
            )

    def _bracketed(
        self, span: Span, words: list[Inline], context: TextContext, is_struck: bool
    ) -> Inlines:
        """Render an alternative within a sentence in brackets, as the form modes show it."""
        content = _join_and_trim(words)
        if is_struck:
            content = tuple(
                replace(i, struck=True) if isinstance(i, Text | Reference) else i for i in content
            )
        mark = Mark(context.conditions[-1], span.guard.has_checkbox, context.applies)
        lead = self._resolver.marker.lead(mark, opening="")
        ends_open = bool(words) and isinstance(words[-1], Text) and words[-1].text.endswith(" ")
        return (Text(" ["), *lead, *content, Text("] " if ends_open else "]"))


def apply_filter(value: Value, name: str | None) -> str | None:
    """Print a value through a filter such as `dativ`. Return None if the filter does not fit."""
    raw = value.raw
    if name is None:
        return value.text
    if isinstance(raw, Period):
        case = next((case for case in CASES if case == name), None)
        return raw.decline(case) if case else str(raw.length) if name == "zahl" else None
    if isinstance(raw, Decimal) and name == "zahl":
        return value.text.partition(NBSP)[0] if value.unit else format_number(raw)
    if isinstance(raw, Decimal) and name == "worte":
        if value.unit == "€":
            return spell_amount(raw)
        return spell_number(int(raw)) if raw == int(raw) else None
    return None


def _join_and_trim(inlines: list[Inline]) -> Inlines:
    """Join neighbouring words, and remove the spaces that left-out alternatives leave behind."""
    out: list[Inline] = []
    for inline in inlines:
        last = out[-1] if out else None
        if type(inline) is not Text or inline.field:
            out.append(inline)
            continue
        text = inline.text
        if last is None or type(last) is LineBreak:
            text = text.lstrip(" ")
        elif type(last) is Text:
            if last.text[-1] == " " and not last.field and _CLOSING.match(text):
                last = out[-1] = replace(last, text=last.text[:-1])
            if last.text[-1:] in (" ", "("):
                text = text.lstrip(" ")
            elif last.field and last.text[-1:] == "." and text[:1] == "." and text[:2] != "..":
                # "e. V." ends the sentence with its own full stop.
                text = text[1:]
            if not last.field and _style(last) == _style(inline):
                out[-1] = Text(last.text + text, *_style(last))
                continue
        if text:
            out.append(inline if text is inline.text else Text(text, *_style(inline)))
    if out and type(out[-1]) is Text and out[-1].text[-1:] == " ":
        out[-1] = replace(out[-1], text=out[-1].text.rstrip(" "))
    return tuple([inline for inline in out if type(inline) is not Text or inline.text])


def _style(text: Text) -> tuple[bool, bool, bool, bool]:
    return text.bold, text.italic, text.struck, text.subscript
