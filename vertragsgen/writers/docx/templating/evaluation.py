"""Runs parsed tags on plain data.

Jinja's own sandbox bounds neither time nor memory, and stops at the first fault. So its syntax tree
is walked here, and no template is ever compiled to Python.
"""

import re
from collections import ChainMap
from collections.abc import Iterable, Mapping, Sequence, Sized
from typing import Any

from jinja2 import nodes

from vertragsgen import limits
from vertragsgen.findings import Finding, VertragsgenError, suggest
from vertragsgen.writers.docx.markup import escape
from vertragsgen.writers.docx.templating import functions
from vertragsgen.writers.docx.templating.functions import TooLargeError, whole_number
from vertragsgen.writers.docx.templating.tags import Tag
from vertragsgen.writers.tag_values import Unanswered, Worded, unworded, worded

Scope = ChainMap[str, object]

_STEP_BYTES = limits.WORD_XML_BYTES // limits.WORD_STEPS
_LINE_BREAK = re.compile("\r\n|[\n\r\x0b\x0c\x85\u2028\u2029]")
_TEXT_GOES_ON = '<w:t xml:space="preserve">'
_KINDS = (
    "Beträge und Daten sind fertiger Text, keine Zahlen; eine Liste prüfen Sie mit „in“; "
    "ein Filter muss zum Wert passen."
)
_LOOP_EXAMPLE = "Listen geben Sie mit {% for … %} aus."


class _TagError(Exception):
    """Carries the text, the mend and the field of a finding."""


class _BudgetSpentError(Exception):
    pass


class Evaluation:
    """One filling of one file. Its parts share one budget of steps and output."""

    def __init__(self, values: Mapping[str, object]) -> None:
        self.findings: dict[Finding, None] = {}
        self._values = dict(values)
        self._budget = limits.WORD_XML_BYTES

    def render(self, template: nodes.Template, tags: list[Tag]) -> str:
        self._tags, self._line = tags, 0
        self._output: list[str] = []
        try:
            self._run(template.body, ChainMap({}, self._values))
        except _BudgetSpentError:
            text = "Die Vorlage wiederholt zu viel oder erzeugt zu viel Text."
            mend = "Verkürzen Sie die Schleifen."
            finding = self._tag().finding(text, mend) if tags else Finding("grenze", text, mend)
            raise VertragsgenError([*self.findings, finding]) from None
        return "".join(self._output)

    def _tag(self) -> Tag:
        return self._tags[max(self._line - 2, 0)]

    def _spend(self, amount: int) -> None:
        self._budget -= amount
        if self._budget < 0:
            raise _BudgetSpentError

    def _run(self, statements: Iterable[nodes.Node], scope: Scope) -> None:
        for statement in statements:
            parts = statement.nodes if isinstance(statement, nodes.Output) else [statement]
            for node in parts:
                try:
                    self._statement(node, scope)
                except _TagError as error:
                    self._report(*error.args)
                except TooLargeError:
                    self._report(
                        f"{self._tag().typed} ergibt einen zu großen Wert.", "Teilen Sie ihn auf."
                    )
                except (TypeError, ValueError, ZeroDivisionError):
                    text = f"{self._tag().typed} passt nicht zur Art der Werte."
                    self._report(text, _KINDS)

    def _report(self, text: str, mend: str, field: str | None = None) -> None:
        self._spend(10 * _STEP_BYTES)
        self.findings[self._tag().finding(text, mend, field)] = None

    def _statement(self, node: nodes.Node, scope: Scope) -> None:
        match node:
            case nodes.TemplateData():
                self._write(node.data)
            case nodes.If():
                branches = (each for each in (node, *node.elif_) if self._value(each.test, scope))
                self._run(next((each.body for each in branches), node.else_), scope)
            case nodes.For():
                self._loop(node, scope)
            case nodes.Assign():
                _bind(node.target, self._whole(node.node, scope), scope)
            case _:
                text = escape(_LINE_BREAK.sub("\n", self._text(node, scope)))
                text = text.replace("\n", f"</w:t><w:br/>{_TEXT_GOES_ON}")
                self._write(text.replace("\t", f"</w:t><w:tab/>{_TEXT_GOES_ON}"))

    def _write(self, xml: str) -> None:
        self._spend(len(xml))
        self._output.append(xml)

    def _loop(self, node: nodes.For, scope: Scope) -> None:
        source = self._value(node.iter, scope)
        if isinstance(source, str | int):
            raise _TagError(
                f"„{_path(node.iter)}“ ist keine Liste.", "Geben Sie den Wert mit {{ … }} aus."
            )
        rounds = []
        for item in source or ():
            self._spend(_STEP_BYTES)
            inner = scope.new_child()
            _bind(node.target, item, inner)
            if node.test is None or self._value(node.test, inner):
                rounds.append(inner)
        for at, inner in enumerate(rounds):
            left = len(rounds) - at
            counters = {"index": at + 1, "index0": at, "revindex": left, "length": len(rounds)}
            inner["loop"] = {**counters, "first": at == 0, "last": left == 1}
            self._run(node.body, inner)
        if not rounds:
            self._run(node.else_, scope)

    def _text(self, node: nodes.Node, scope: Scope) -> str:
        value, name = worded(self._whole(node, scope)), _path(node)
        if value is None:
            guard = f"{{% if {name} %}} … {{% endif %}}"
            mend = f"Ergänzen Sie die Angabe, oder umgeben Sie die Stelle mit {guard}."
            raise _TagError(f"Für {self._tag().typed} gibt es keinen Wert.", mend, name or None)
        if not isinstance(value, str | int):
            mend = suggest("", map(str, value)) if isinstance(value, Mapping) else _LOOP_EXAMPLE
            raise _TagError(f"{self._tag().typed} ist kein einzelner Wert.", mend, name or None)
        return functions.as_text(value)

    def _value(self, node: nodes.Node, scope: Scope) -> Any:
        return unworded(self._whole(node, scope))

    def _whole(self, node: nodes.Node, scope: Scope) -> object:
        self._line = node.lineno
        value = self._compute(node, scope)
        if isinstance(value, Unanswered):
            raise _TagError(f"Der Auftrag wählt „{_path(node)}“ nicht.", value.mend, _path(node))
        # Filters and comparisons take longer on longer values.
        inner = unworded(value)
        self._spend(_STEP_BYTES + (len(inner) if isinstance(inner, Sized) else 0))
        return value

    def _compute(self, node: nodes.Node, scope: Scope) -> object:
        def value(child: nodes.Node) -> Any:
            return self._value(child, scope)

        match node:
            case nodes.Const():
                return node.value
            case nodes.Name():
                return _member(scope, node.name, node)
            case nodes.Getattr():
                return _member(value(node.node), node.attr, node)
            case nodes.Getitem():
                return _member(value(node.node), value(node.arg), node)
            case nodes.And():
                return value(node.left) and value(node.right)
            case nodes.Or():
                first = self._whole(node.left, scope)
                return first if unworded(first) else self._whole(node.right, scope)
            case nodes.Not():
                return not value(node.node)
            case nodes.Neg():
                return -whole_number(value(node.node))
            case nodes.BinExpr():
                left, right = whole_number(value(node.left)), whole_number(value(node.right))
                return whole_number(functions.ARITHMETIC[type(node)](left, right))
            case nodes.CondExpr():
                chosen = node.expr1 if value(node.test) else node.expr2
                return "" if chosen is None else self._whole(chosen, scope)
            case nodes.Compare():
                compared = (node.expr, *(each.expr for each in node.ops))
                operands = _comparable([self._whole(each, scope) for each in compared])
                pairs = zip(node.ops, operands, operands[1:], strict=False)
                return all(functions.COMPARISONS[each.op](a, b) for each, a, b in pairs)
            case nodes.Concat():
                return functions.joined([self._text(each, scope) for each in node.nodes])
            case nodes.List() | nodes.Tuple():
                items = [value(each) for each in node.items]
                # Lists of lists could double in size with each tag.
                if any(not isinstance(each, str | int | None) for each in items):
                    raise TypeError
                return items
            case nodes.Filter(node=nodes.Node() as subject):
                given = self._whole(subject, scope)
                if given is None and node.name != "default":
                    return None
                return functions.FILTERS[node.name](given, *map(value, node.args))
            case nodes.Test():
                return functions.TESTS[node.name](self._tested(node, scope), *map(value, node.args))
            case nodes.Call(node=nodes.Getattr(node=owner, attr=method)):
                return list(getattr(dict(value(owner) or {}), method)())
            case nodes.Call():
                return functions.counted(*map(value, node.args))
        raise TypeError

    def _tested(self, test: nodes.Test, scope: Scope) -> object:
        try:
            return self._value(test.node, scope)
        except _TagError:
            if test.name in ("defined", "undefined"):
                return None
            raise


def _member(owner: object, key: object, node: nodes.Node) -> object:
    """Only keys and positions are looked up, never attributes of Python objects."""
    if owner is None:
        return None
    if isinstance(owner, Mapping) and key in owner:
        return owner[key]
    if isinstance(owner, Sequence) and isinstance(key, int):
        return owner[key] if -len(owner) <= key < len(owner) else None
    mend = f"Lassen Sie „{key}“ weg."
    if isinstance(owner, Mapping):
        mend = suggest(str(key), sorted(map(str, owner)))
    elif not isinstance(owner, str | int):
        mend = _LOOP_EXAMPLE
    raise _TagError(f"„{_path(node) or key}“ ist unbekannt.", mend, _path(node) or None)


def _comparable(operands: list[object]) -> list[Any]:
    """A misspelt value of an option would leave its text out without a word."""
    typed = [each for o in operands for each in (o if isinstance(o, list) else [o])]
    for option in (each for each in operands if isinstance(each, Worded) and each.choices):
        for word in typed:
            if isinstance(word, str) and word not in option.choices:
                text = f"Die Option hat keinen Wert „{word}“."
                raise _TagError(text, suggest(word, option.choices))
    return list(map(unworded, operands))


def _bind(target: nodes.Node, value: Any, scope: Scope) -> None:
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
