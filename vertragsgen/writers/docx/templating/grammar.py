"""The subset of Jinja that tags may use. Everything else is refused before any value is seen."""

import re
from collections.abc import Iterator

from jinja2 import Environment, TemplateSyntaxError, nodes

from vertragsgen import limits
from vertragsgen.findings import Finding, suggest
from vertragsgen.writers.docx.templating.functions import FILTERS, METHODS, TESTS
from vertragsgen.writers.docx.templating.tag import MERGE_TAGS, Tag

# What must surround a statement so that it can be read alone.
_STATEMENTS = {
    "if": ("", "{% endif %}"),
    "elif": ("{% if 1 %}", "{% endif %}"),
    "else": ("{% if 1 %}", "{% endif %}"),
    "endif": ("{% if 1 %}", ""),
    "for": ("", "{% endfor %}"),
    "endfor": ("{% for a in b %}", ""),
    "set": ("", ""),
}
_BELONGS_TO = {"elif": ("if",), "else": ("if", "for"), "endif": ("if",), "endfor": ("for",)}
_ALLOWED = (
    *(nodes.Template, nodes.Output, nodes.If, nodes.For, nodes.Assign, nodes.Name, nodes.Const),
    *(nodes.Getattr, nodes.Getitem, nodes.Compare, nodes.Operand, nodes.CondExpr, nodes.Concat),
    *(nodes.And, nodes.Or, nodes.Not, nodes.Neg, nodes.Add, nodes.Sub, nodes.Mul, nodes.Mod),
    *(nodes.FloorDiv, nodes.List, nodes.Tuple, nodes.Filter, nodes.Test, nodes.Call),
)
NESTING_MEND = (
    "Anfang und Ende einer Anweisung gehören in dieselbe Zelle, dasselbe Textfeld oder beide in "
    "den Fließtext, nicht in einen Link, ein Feld oder eine nachverfolgte Änderung. Schreiben Sie "
    "„p“, „tr“ oder „tc“ bei beiden oder bei keinem; für Tabellenzeilen gibt es {%tr … %}."
)
_EXAMPLES = "So geht es: {{ kunde.name }} oder {% if kunde.firma %} … {% endif %}."


def parse(source: str) -> nodes.Template:
    return Environment().parse(source)


def check_tags(tags: list[Tag]) -> Iterator[Finding]:
    """Check the tags. Each is parsed alone, so that one broken tag does not hide the next."""
    for tag in tags:
        if fault := _check_tag(tag):
            yield tag.finding(*fault)
    yield from _check_balance(tags)


def _keyword(tag: Tag) -> str:
    return re.split(r"\W", tag.code, maxsplit=1)[0] if tag.kind == "statement" else tag.kind


def _check_tag(tag: Tag) -> tuple[str, str] | None:
    if len(tag.code) > limits.WORD_TAG_LENGTH:
        text = f"Ein Platzhalter ist länger als {limits.WORD_TAG_LENGTH} Zeichen."
        return text, "Teilen Sie ihn auf."
    source = f"{{{{ {tag.code} }}}}"
    if tag.kind == "statement":
        if _keyword(tag) not in _STATEMENTS:
            return f"Die Anweisung {tag.typed} gibt es nicht.", suggest(_keyword(tag), _STATEMENTS)
        before, after = _STATEMENTS[_keyword(tag)]
        source = f"{before}{{% {tag.code} %}}{after}"
    try:
        return _find_forbidden(parse(source), tag, 0)
    except (TemplateSyntaxError, RecursionError):
        return f"{tag.typed} ist nicht lesbar.", _EXAMPLES


def _find_forbidden(node: nodes.Node, tag: Tag, depth: int) -> tuple[str, str] | None:
    if depth > limits.NESTING:
        text = f"{tag.typed} ist tiefer als {limits.NESTING} Ebenen verschachtelt."
        return text, "Vereinfachen Sie den Ausdruck."
    if isinstance(node, nodes.Filter) and node.name not in FILTERS:
        return f"Den Filter „{node.name}“ gibt es nicht.", suggest(node.name, FILTERS)
    if isinstance(node, nodes.Test) and node.name not in TESTS:
        return f"Die Prüfung „{node.name}“ gibt es nicht.", suggest(node.name, TESTS)
    if not _is_allowed(node):
        return f"{tag.typed} ist in einer Vorlage nicht erlaubt.", _EXAMPLES
    found = (_find_forbidden(child, tag, depth + 1) for child in node.iter_child_nodes())
    return next(filter(None, found), None)


def _is_allowed(node: nodes.Node) -> bool:
    match node:
        case nodes.Filter() | nodes.Test() | nodes.Call() if node.dyn_args or node.dyn_kwargs:
            return False
        case nodes.Call(node=nodes.Getattr(attr=method)):
            return method in METHODS and not node.args
        case nodes.Call():
            return isinstance(node.node, nodes.Name) and node.node.name == "range"
        case nodes.Getattr():
            return not node.attr.startswith("_")
        case nodes.For():
            return not node.recursive
        case nodes.Const(value=int() | float() as number):
            return isinstance(number, int) and number < 10**limits.NUMBER_DIGITS
    return isinstance(node, _ALLOWED)


def _check_balance(tags: list[Tag]) -> Iterator[Finding]:
    unclosed: list[Tag] = []
    after_else: set[int] = set()
    for tag in tags:
        keyword = _keyword(tag)
        if keyword in ("if", "for"):
            unclosed.append(tag)
            if len(unclosed) > limits.NESTING:
                text = f"Die Anweisungen sind tiefer als {limits.NESTING} Ebenen verschachtelt."
                yield tag.finding(text, "Teilen Sie sie auf.")
                return
        elif tag.kind in MERGE_TAGS:
            loops = [each.scope for each in unclosed if _keyword(each) == "for"]
            if loops[-1:] != [MERGE_TAGS[tag.kind]]:
                text = f"{tag.typed} steht in keiner Schleife {{%{MERGE_TAGS[tag.kind]} for … %}}."
                yield tag.finding(
                    text, "Es verbindet die Zellen, die eine solche Schleife erzeugt."
                )
        elif keyword in _BELONGS_TO:
            if not unclosed or _keyword(unclosed[-1]) not in _BELONGS_TO[keyword]:
                text = f"Zu {tag.typed} fehlt davor ein offenes „{_BELONGS_TO[keyword][0]}“."
                yield tag.finding(text, "Ergänzen oder entfernen Sie die Anweisung.")
                continue
            if tag.nesting != unclosed[-1].nesting:
                text = f"{unclosed[-1].typed} und {tag.typed} zerreißen den Aufbau des Dokuments."
                yield tag.finding(text, NESTING_MEND)
            if keyword.startswith("end"):
                after_else.discard(len(unclosed))
                unclosed.pop()
            elif len(unclosed) in after_else:
                yield tag.finding(f"{tag.typed} steht nach „else“.", "„else“ kommt zuletzt.")
            elif keyword == "else":
                after_else.add(len(unclosed))
    for tag in unclosed:
        mend = f"Ergänzen Sie {{% end{_keyword(tag)} %}}."
        yield tag.finding(f"{tag.typed} wird nicht beendet.", mend)
