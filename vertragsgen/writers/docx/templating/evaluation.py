"""Evaluates parsed tags on plain data.

Jinja's own sandbox bounds neither time nor memory, and stops at the first fault. So its syntax tree
is walked here, and no template is ever compiled to Python.
"""

import re
from collections import ChainMap
from collections.abc import Callable, Iterable, Mapping, Sequence, Sized
from functools import partial
from itertools import islice
from typing import Any, NoReturn

from jinja2 import nodes

from vertragsgen import limits
from vertragsgen.findings import Finding, VertragsgenError, suggest
from vertragsgen.writers.docx.markup import between_texts, escape
from vertragsgen.writers.docx.templating import functions
from vertragsgen.writers.docx.templating.cells import render_property
from vertragsgen.writers.docx.templating.functions import TooLargeError, require_int
from vertragsgen.writers.docx.templating.tag import CELL_TAGS, Tag
from vertragsgen.writers.tag_values import (
    FormattedValue,
    UnansweredOption,
    printed_value,
    raw_value,
)

Variables = ChainMap[str, object]

_CHARACTERS_PER_STEP = 100
_MAX_SUGGESTIONS = 50
"""How many names are compared, the values' first. Thousands from `set` would take minutes."""
_LINE_BREAK = re.compile("\r\n|[\n\r\x0b\x0c\x85\u2028\u2029]")
_TYPE_HINT = (
    "Beträge und Daten sind fertiger Text, keine Zahlen; eine Liste prüfen Sie mit „in“; "
    "ein Filter muss zum Wert passen."
)
_LOOP_EXAMPLE = "Listen geben Sie mit {% for … %} aus."


class _TagError(Exception):
    """A fault in a tag. A costly `mend` is a function, as most faults are never reported."""

    def __init__(self, text: str, mend: str | Callable[[], str], field: str = "") -> None:
        self.text, self.mend, self.field = text, mend, field


class Evaluator:
    """One filling of one file. Its parts share the step limit and `max_bytes` of output."""

    def __init__(self, values: Mapping[str, object], file: str, max_bytes: int) -> None:
        self.findings: dict[Tag, Finding] = {}
        self._values = dict(values)
        self._file = file
        self._steps, self._bytes_left = limits.WORD_STEPS, max_bytes

    def render(self, template: nodes.Template, tags: Mapping[int, Tag]) -> bytes:
        """Render one part. `tags` are keyed by their line in the template."""
        self._tags, self._line = tags, min(tags, default=0)
        self._output = bytearray()
        self._run(template.body, ChainMap({}, self._values))
        self._bytes_left -= len(self._output)
        return bytes(self._output)

    def _tag(self) -> Tag:
        return self._tags[self._line]

    def _spend(self, steps: int) -> None:
        self._steps -= steps
        if self._steps < 0:
            self._stop(f"Die Vorlage wiederholt zu viel: mehr als {limits.WORD_STEPS} Schritte.")

    def _write(self, xml: str) -> None:
        self._output += xml.encode()
        if len(self._output) > self._bytes_left:
            megabytes = limits.WORD_XML_BYTES // limits.MIB
            self._stop(f"Die Vorlage erzeugt mehr als die erlaubten {megabytes} MB Text.")

    def _stop(self, text: str) -> NoReturn:
        mend = "Verkürzen Sie die Schleifen oder den Text."
        last = Finding("grenze", text, mend, file=self._file)
        if self._tags:
            last = self._tag().finding(text, mend)
        raise VertragsgenError([*self.findings.values(), last])

    def _run(self, statements: Iterable[nodes.Node], scope: Variables) -> None:
        for statement in statements:
            parts = statement.nodes if isinstance(statement, nodes.Output) else [statement]
            for node in parts:
                try:
                    self._run_statement(node, scope)
                except _TagError as error:
                    self._report(error.text, error.mend, error.field)
                except TooLargeError:
                    text = f"{self._tag().typed} ergibt einen zu großen Wert."
                    self._report(text, "Teilen Sie ihn auf.")
                except (TypeError, ValueError, ZeroDivisionError):
                    self._report(f"{self._tag().typed} passt nicht zur Art der Werte.", _TYPE_HINT)

    def _report(self, text: str, mend: str | Callable[[], str], field: str = "") -> None:
        tag = self._tag()
        if tag not in self.findings and len(self.findings) < limits.CLAUSE_FINDINGS:
            self.findings[tag] = tag.finding(
                text, mend() if callable(mend) else mend, field or None
            )

    def _run_statement(self, node: nodes.Node, scope: Variables) -> None:
        match node:
            case nodes.TemplateData():
                self._write(node.data)
            case nodes.If():
                taken = (each for each in (node, *node.elif_) if self._raw_value(each.test, scope))
                self._run(next((each.body for each in taken), node.else_), scope)
            case nodes.For():
                self._run_loop(node, scope)
            case nodes.Assign():
                _bind(node.target, self._evaluate(node.node, scope), scope)
            case _ if (kind := self._tags[node.lineno].kind) in CELL_TAGS:
                value = self._raw_value(node, scope)
                try:
                    self._write(between_texts(render_property(kind, value)))
                except ValueError as error:
                    text = f"Mit diesem Wert ist {self._tag().typed} nicht möglich."
                    raise _TagError(text, str(error)) from None
            case _:
                text = escape(_LINE_BREAK.sub("\n", self._to_text(node, scope)))
                text = text.replace("\n", between_texts("<w:br/>"))
                self._write(text.replace("\t", between_texts("<w:tab/>")))

    def _run_loop(self, node: nodes.For, scope: Variables) -> None:
        source = self._raw_value(node.iter, scope)
        if isinstance(source, str | int):
            raise _TagError(
                f"„{_path(node.iter)}“ ist keine Liste.", "Geben Sie den Wert mit {{ … }} aus."
            )
        iterations = []
        for item in source or ():
            self._spend(1)
            inner = scope.new_child()
            _bind(node.target, item, inner)
            if node.test is None or self._raw_value(node.test, inner):
                iterations.append(inner)
        for at, inner in enumerate(iterations):
            left = len(iterations) - at
            counters = {"index": at + 1, "index0": at, "revindex": left, "length": len(iterations)}
            inner["loop"] = {**counters, "first": at == 0, "last": left == 1}
            self._run(node.body, inner)
        if not iterations:
            self._run(node.else_, scope)

    def _to_text(self, node: nodes.Node, scope: Variables) -> str:
        value, name = printed_value(self._evaluate(node, scope)), _path(node)
        if value is None:
            guard = f"{{% if {name} %}} … {{% endif %}}"
            mend = f"Ergänzen Sie die Angabe, oder umgeben Sie die Stelle mit {guard}."
            raise _TagError(f"Für {self._tag().typed} gibt es keinen Wert.", mend, name)
        if not isinstance(value, str | int):
            mend = suggest("", map(str, value)) if isinstance(value, Mapping) else _LOOP_EXAMPLE
            raise _TagError(f"{self._tag().typed} ist kein einzelner Wert.", mend, name)
        return functions.as_text(value)

    def _raw_value(self, node: nodes.Node, scope: Variables) -> Any:
        return raw_value(self._evaluate(node, scope))

    def _evaluate(self, node: nodes.Node, scope: Variables) -> object:
        self._line = node.lineno
        self._spend(1)
        value = self._compute(node, scope)
        if isinstance(value, UnansweredOption):
            raise _TagError(f"Der Auftrag wählt „{_path(node)}“ nicht.", value.mend, _path(node))
        # Filters and comparisons take longer on longer values.
        if isinstance(inner := raw_value(value), Sized):
            self._spend(len(inner) // _CHARACTERS_PER_STEP)
        return value

    def _compute(self, node: nodes.Node, scope: Variables) -> object:
        def value(child: nodes.Node) -> Any:
            return self._raw_value(child, scope)

        match node:
            case nodes.Const():
                return node.value
            case nodes.Name():
                return _look_up(scope, node.name, node)
            case nodes.Getattr():
                return _look_up(value(node.node), node.attr, node)
            case nodes.Getitem():
                return _look_up(value(node.node), value(node.arg), node)
            case nodes.And():
                first = self._evaluate(node.left, scope)
                return self._evaluate(node.right, scope) if raw_value(first) else first
            case nodes.Or():
                first = self._evaluate(node.left, scope)
                return first if raw_value(first) else self._evaluate(node.right, scope)
            case nodes.Not():
                return not value(node.node)
            case nodes.Neg():
                return -require_int(value(node.node))
            case nodes.BinExpr():
                left, right = require_int(value(node.left)), require_int(value(node.right))
                return require_int(functions.ARITHMETIC[type(node)](left, right))
            case nodes.CondExpr():
                chosen = node.expr1 if value(node.test) else node.expr2
                return "" if chosen is None else self._evaluate(chosen, scope)
            case nodes.Compare():
                compared = (node.expr, *(each.expr for each in node.ops))
                operands = _unwrap_operands([self._evaluate(each, scope) for each in compared])
                pairs = zip(node.ops, operands, operands[1:], strict=False)
                return all(functions.COMPARISONS[each.op](a, b) for each, a, b in pairs)
            case nodes.Concat():
                return functions.join_texts([self._to_text(each, scope) for each in node.nodes])
            case nodes.List() | nodes.Tuple():
                items = [self._evaluate(each, scope) for each in node.items]
                # Lists of lists could double in size with each tag.
                if any(not isinstance(raw_value(each), str | int | None) for each in items):
                    raise TypeError
                return items
            case nodes.Filter(node=nodes.Node() as subject):
                given = self._evaluate(subject, scope)
                if given is None and node.name != "default":
                    return None
                return functions.FILTERS[node.name](given, *map(value, node.args))
            case nodes.Test():
                subject_value = self._subject(node, scope)
                return functions.TESTS[node.name](subject_value, *map(value, node.args))
            case nodes.Call(node=nodes.Getattr(node=owner, attr=method)):
                return list(getattr(dict(value(owner) or {}), method)())
            case nodes.Call():
                return functions.build_range(*map(value, node.args))
        raise TypeError

    def _subject(self, test: nodes.Test, scope: Variables) -> object:
        try:
            return self._raw_value(test.node, scope)
        except _TagError:
            if test.name in ("defined", "undefined"):
                return None
            raise


def _look_up(owner: object, key: object, node: nodes.Node) -> object:
    """Look up a key or an index. Attributes of Python objects are never looked up."""
    if owner is None:
        return None
    if isinstance(owner, Mapping) and key in owner:
        return owner[key]
    if isinstance(owner, Sequence) and isinstance(key, int):
        return owner[key] if -len(owner) <= key < len(owner) else None
    mend: str | Callable[[], str] = f"Lassen Sie „{key}“ weg."
    if isinstance(owner, Mapping):
        mend = partial(_suggest_name, str(key), owner)
    elif not isinstance(owner, str | int):
        mend = _LOOP_EXAMPLE
    raise _TagError(f"„{_path(node) or key}“ ist unbekannt.", mend, _path(node))


def _suggest_name(unknown: str, owner: Mapping[object, object]) -> str:
    names = islice(owner, _MAX_SUGGESTIONS if isinstance(owner, ChainMap) else None)
    return suggest(unknown, sorted(map(str, names)))


def _unwrap_operands(operands: list[object]) -> list[Any]:
    """Unwrap operands. Refuse a misspelt option value, which would silently drop its text."""
    typed = [each for o in operands for each in (o if isinstance(o, list) else [o])]
    for option in (each for each in operands if isinstance(each, FormattedValue) and each.choices):
        for word in typed:
            if isinstance(word, str) and word not in option.choices:
                text = f"Die Option hat keinen Wert „{word}“."
                raise _TagError(text, partial(suggest, word, option.choices))
    plain = map(raw_value, operands)
    return [list(map(raw_value, each)) if isinstance(each, list) else each for each in plain]


def _bind(target: nodes.Node, value: Any, scope: Variables) -> None:
    if isinstance(target, nodes.Name):
        scope[target.name] = value
    elif isinstance(target, nodes.Tuple):
        for name, item in zip(target.items, value, strict=True):
            _bind(name, item, scope)


def _path(node: nodes.Node | None) -> str:
    match node:
        case nodes.Name():
            return node.name
        case nodes.Getattr():
            return f"{_path(node.node)}.{node.attr}"
        case nodes.Getitem(arg=nodes.Const(value=key)):
            return f"{_path(node.node)}.{key}"
        case nodes.Filter() | nodes.Getitem():
            return _path(node.node)
    return ""
