"""Every name that clauses and tariff use must be declared. A project does not load otherwise."""

from collections.abc import Iterable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import islice
from typing import Any

from vertragsgen import limits
from vertragsgen.assembly.components import ARGUMENTS
from vertragsgen.assembly.prices import is_price_path
from vertragsgen.assembly.vocabulary import FACTS, Vocabulary
from vertragsgen.checks.occurrences import Occurrences
from vertragsgen.expressions.conditions import Atom, Condition, atoms
from vertragsgen.findings import Finding, suggest
from vertragsgen.library.clause import Clause
from vertragsgen.library.contract_type import ContractType, Declared
from vertragsgen.library.syntax import Branch, Component, Insert, Link, Passage, Span
from vertragsgen.pricing.tariff import Tariff

_KINDS_FOR_FILTER = {"worte": ("number", "amount"), "zahl": ("number", "amount", "period")}

Placed = tuple[Condition, str | None, int | None]


def undeclared(text: Occurrences, vocabulary: Vocabulary, tariff: Tariff | None) -> list[Finding]:
    return list(dict.fromkeys(islice(_faults(text, vocabulary, tariff), limits.CLAUSE_FINDINGS)))


def _faults(text: Occurrences, vocabulary: Vocabulary, tariff: Tariff | None) -> Iterator[Finding]:
    contract = text.contract
    yield from _in_text(text, vocabulary)
    yield from _tables_in_running_text(text, vocabulary)
    yield from _in_declarations(contract, vocabulary)
    for condition, file, line in conditions(text, tariff):
        faults = (_atom_fault(atom, contract, vocabulary) for atom in atoms(condition))
        yield from (fault.placed(file, line) for fault in faults if fault)
    for name, field, line in tariff.blanks() if tariff else ():
        if tariff and name not in contract.blanks:
            fault = _unknown_value(f"angaben.{name}", vocabulary)
            yield fault.about(field).placed(tariff.source.file, line)


def conditions(text: Occurrences, tariff: Tariff | None) -> Iterator[Placed]:
    """Every condition, wherever it is written, with its file and line."""
    for clause in text.contract.clauses.values():
        if clause.guard:
            yield clause.guard.condition, clause.file, clause.guard.line
        for item, _ in clause.contents:
            if isinstance(item, Branch | Span):
                yield item.guard.condition, clause.file, item.guard.line
        for name, option in clause.front.optionen.items():
            line = clause.source.line(f"optionen.{name}")
            yield from (
                (c, clause.file, line) for c in (option.nur_wenn, *option.erfordert.values()) if c
            )
        for name, blank in clause.front.angaben.items():
            line = clause.source.line(f"angaben.{name}")
            yield from (
                (c.nur_wenn, clause.file, line) for c in blank.spalten.values() if c.nur_wenn
            )
    for condition, _, line in tariff.conditions() if tariff else ():
        yield condition, tariff.source.file if tariff else None, line


def _atom_fault(atom: Atom, contract: ContractType, vocabulary: Vocabulary) -> Finding | None:
    option = contract.options.get(atom.name)
    if option is None and atom.value is None and "." in atom.name:
        return (
            None
            if vocabulary.may_be_asked_for(atom.name)
            else _unknown_value(atom.name, vocabulary)
        )
    if option is None and (atom.value or atom.name not in FACTS):
        text = f"Keine Klausel dieses Vertrags erklärt die Option „{atom.name}“."
        return Finding("option-unbekannt", text, suggest(atom.name, [*contract.options, *FACTS]))
    if option and atom.value not in (option.labels or (None,)):
        text = f"„{atom}“ passt nicht zur Option „{atom.name}“."
        ways = [f"{atom.name}={value}" for value in option.labels] or [atom.name]
        return Finding("wert-unbekannt", text, suggest(str(atom), ways))
    return None


def _in_text(text: Occurrences, vocabulary: Vocabulary) -> Iterator[Finding]:
    clauses = text.contract.clauses
    targets = dict.fromkeys(clauses)
    for name, clause in clauses.items():
        labels = (i.label for i, _ in clause.contents if isinstance(i, Passage) and i.label)
        targets.update(dict.fromkeys(f"{name}.{label}" for label in labels))
    for clause in clauses.values():
        for item, _ in clause.contents:
            if isinstance(item, Insert):
                fault = _insert_fault(item, vocabulary)
            elif isinstance(item, Component):
                fault = _component_fault(item)
            elif isinstance(item, Link) and item.target not in targets:
                fault = _unknown_target(item, clause, text.contract, targets)
            else:
                continue
            if fault:
                yield fault.placed(clause.file, item.line)


def _unknown_target(
    link: Link, clause: Clause, contract: ContractType, targets: Iterable[str]
) -> Finding:
    name = link.target.partition(".")[0]
    if name in contract.removed:
        mend = (
            f"„ohne“ entfernt „{name}“. Streichen Sie auch den Verweis; eine eingebaute Klausel "
            f"holt „vertragsgen copy {clause.id}“ dazu ins Projekt."
        )
    elif labels := [target for target in targets if target.startswith(f"{name}.")]:
        mend = suggest(link.target, labels)
    elif name in contract.clauses:
        mend = f"Setzen Sie die Marke in „{name}“ an den Anfang eines Absatzes, wie {{#marke}}."
    else:
        mend = suggest(link.target, targets)
    text = f"Das Ziel von [[{link.target}]] gibt es in diesem Vertrag nicht."
    return Finding("verweis-ins-leere", text, mend)


def _insert_fault(insert: Insert, vocabulary: Vocabulary) -> Finding | None:
    slot = vocabulary.slot(insert.path)
    if slot is None:
        return None if is_price_path(insert.path) else _unknown_value(insert.path, vocabulary)
    if insert.filter and slot.kind not in _KINDS_FOR_FILTER.get(insert.filter, ("period",)):
        text = f"Der Filter „{insert.filter}“ passt nicht zu „{insert.path}“."
        mend = "Fälle gelten für Fristen, „worte“ und „zahl“ für einzelne Zahlen und Beträge."
        return Finding("wert-passt-nicht", text, mend)
    return None


def _tables_in_running_text(text: Occurrences, vocabulary: Vocabulary) -> Iterator[Finding]:
    """A table cannot follow a paragraph's number or stand within a sentence."""
    tables = {path for path, slot in vocabulary.paths.items() if slot.kind == "table"}
    for clause in text.contract.clauses.values():
        free = ("continuation",) if clause in text.numbered else ("continuation", "paragraph")
        alone = [
            node.content[0]
            for node, _ in clause.contents
            if type(node) is Passage and len(node.content) == 1 and node.kind in free
        ]
        for item, _ in clause.contents:
            if type(item) is Insert and item.path in tables and item not in alone:
                fault = f"„{item.path}“ ist eine Tabelle und passt in keinen Fließtext."
                mend = "Setzen Sie sie allein in einen Absatz, um zwei Leerzeichen eingerückt."
                yield Finding("wert-passt-nicht", fault, mend, file=clause.file, line=item.line)


def _component_fault(component: Component) -> Finding | None:
    rule, name = "baustein-unbekannt", component.name
    if name not in ARGUMENTS:
        return Finding(rule, f"Den Baustein „{name}“ gibt es nicht.", suggest(name, ARGUMENTS))
    for key, value in component.arguments.items():
        if key not in ARGUMENTS[name]:
            return Finding(rule, f"„{name}“ kennt „{key}“ nicht.", suggest(key, ARGUMENTS[name]))
        if (allowed := ARGUMENTS[name][key]) and value not in allowed:
            return Finding(rule, f"„{key}={value}“ passt nicht.", suggest(value, allowed))
    return None


def _in_declarations(contract: ContractType, vocabulary: Vocabulary) -> Iterator[Finding]:
    for name, spec in contract.computed.items():
        for path in spec.paths:
            if not vocabulary.may_be_asked_for(path):
                yield contract.computed.at(name, _unknown_value(path, vocabulary))
    for name in sorted(contract.options.keys() & FACTS):
        text = f"„{name}“ ist schon eine Tatsache, nach der Bedingungen fragen."
        yield contract.options.at(
            name, Finding("doppelt-erklaert", text, "Benennen Sie die Option um.")
        )
    for name, blank in contract.blanks.items():
        if blank.nur_wenn:
            text, mend = "„nur_wenn“ gilt nur für Spalten.", "Stellen Sie den Text unter „wenn“."
            yield contract.blanks.at(name, Finding("feld-unbekannt", text, mend))
    needs = {
        f"werte.{name}": [".".join(path.split(".")[:2]) for path in spec.paths]
        for name, spec in contract.computed.items()
    }
    for name, option in contract.options.items():
        asked = atoms(option.nur_wenn) if option.nur_wenn else ()
        needs[f"optionen.{name}"] = [
            ".".join(a.name.split(".")[:2]) if "." in a.name else f"optionen.{a.name}"
            for a in asked
        ]
    yield from _circles(needs, {"werte": contract.computed, "optionen": contract.options})


def _circles(
    needs: Mapping[str, list[str]], declared: Mapping[str, Declared[Any]]
) -> Iterator[Finding]:
    depth: dict[str, int] = {}
    size: dict[str, int] = {}
    try:
        for path in TopologicalSorter(needs).static_order():
            depth[path] = 1 + max((depth[other] for other in needs.get(path, ())), default=0)
            size[path] = 1 + sum(size[other] for other in needs.get(path, ()))
        chain = [p for p in depth if depth[p] > limits.NESTING or size[p] > limits.FORMULA_TOKENS]
        rule, text = "grenze", "Zu viele Werte oder Optionen bauen aufeinander auf."
    except CycleError as error:
        chain = error.args[1]
        rule, text = "kreis", f"Diese hängen im Kreis voneinander ab: {' → '.join(chain)}."
    if chain:
        group, _, name = chain[0].partition(".")
        yield declared[group].at(name, Finding(rule, text, "Lösen Sie eine Abhängigkeit auf."))


def _unknown_value(path: str, vocabulary: Vocabulary) -> Finding:
    is_blank = path.startswith("angaben.")
    text = f"Keine Klausel erklärt „{path}“." if is_blank else f"Den Wert „{path}“ gibt es nicht."
    group = path.partition(".")[0]
    similar = [known for known in vocabulary.paths if known.startswith(f"{group}.")]
    return Finding("wert-unbekannt", text, suggest(path, similar or vocabulary.paths))
