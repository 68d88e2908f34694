"""Checks that every name in the clauses and the tariff is declared, or the project cannot load."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from vertragsgen import limits
from vertragsgen.assembly.lookup.vocabulary import FACTS, Vocabulary
from vertragsgen.assembly.prices import is_price_path
from vertragsgen.assembly.rendering.components import ARGUMENTS
from vertragsgen.checks.clauses.circular_definitions import check_cycles
from vertragsgen.checks.clauses.references import check_reference_targets
from vertragsgen.checks.clauses.usage import ClauseUsage, find_conditions
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.clause_library.syntax import Component, Passage, Placeholder, Span, walk
from vertragsgen.document.inline import Text
from vertragsgen.expressions.conditions import Atom, iter_atoms
from vertragsgen.findings import Finding, suggest, with_location
from vertragsgen.pricing.tariff import Tariff

_KINDS_FOR_FILTER = {"worte": ("number", "amount"), "zahl": ("number", "amount", "period")}


def check_declarations(
    usage: ClauseUsage, vocabulary: Vocabulary, tariff: Tariff | None
) -> list[Finding]:
    return list(dict.fromkeys(islice(_check(usage, vocabulary, tariff), limits.CLAUSE_FINDINGS)))


def _check(usage: ClauseUsage, vocabulary: Vocabulary, tariff: Tariff | None) -> Iterator[Finding]:
    contract = usage.contract
    for clause in contract.clauses.values():
        for item, _ in clause.contents:
            if isinstance(item, Placeholder) and (fault := _check_insert(item, vocabulary)):
                yield with_location(fault, clause.file, item.line)
            if isinstance(item, Component) and (fault := _check_component(item)):
                yield with_location(fault, clause.file, item.line)
    yield from check_reference_targets(contract)
    yield from _check_table_positions(usage, vocabulary)
    yield from _check_file_positions(usage)
    yield from _check_specs(contract, vocabulary)
    yield from check_cycles(contract)
    for condition, file, line in find_conditions(contract, tariff):
        faults = (_check_atom(atom, contract, vocabulary) for atom in iter_atoms(condition))
        yield from (with_location(fault, file, line) for fault in faults if fault)
    for name, field, line in tariff.blanks() if tariff else ():
        if tariff and name not in contract.blanks:
            fault = _unknown_value(f"angaben.{name}", vocabulary)
            yield with_location(replace(fault, field=field), tariff.source.file, line)


def _check_atom(atom: Atom, contract: ContractType, vocabulary: Vocabulary) -> Finding | None:
    option = contract.options.get(atom.name)
    if option is None and atom.value is None and "." in atom.name:
        is_known = vocabulary.may_be_asked_for(atom.name)
        return None if is_known else _unknown_value(atom.name, vocabulary)
    if option is None and (atom.value or atom.name not in FACTS):
        text = f"Keine Klausel dieses Vertrags erklärt die Option „{atom.name}“."
        return Finding("option-unbekannt", text, suggest(atom.name, [*contract.options, *FACTS]))
    if option and atom.value not in (option.labels or (None,)):
        text = f"„{atom}“ passt nicht zur Option „{atom.name}“."
        allowed = [f"{atom.name}={value}" for value in option.labels] or [atom.name]
        return Finding("wert-unbekannt", text, suggest(str(atom), allowed))
    return None


def _check_insert(insert: Placeholder, vocabulary: Vocabulary) -> Finding | None:
    value_type = vocabulary.type_of(insert.path)
    if value_type is None:
        return None if is_price_path(insert.path) else _unknown_value(insert.path, vocabulary)
    if insert.filter and value_type.kind not in _KINDS_FOR_FILTER.get(insert.filter, ("period",)):
        text = f"Der Filter „{insert.filter}“ passt nicht zu „{insert.path}“."
        mend = "Fälle gelten für Fristen, „worte“ und „zahl“ für einzelne Zahlen und Beträge."
        return Finding("wert-passt-nicht", text, mend)
    return None


def _check_table_positions(usage: ClauseUsage, vocabulary: Vocabulary) -> Iterator[Finding]:
    """Report tables that would follow a paragraph's number or stand within a sentence."""
    tables = {path for path, value_type in vocabulary.paths.items() if value_type.kind == "table"}
    for clause in usage.contract.clauses.values():
        kinds = ("continuation",) if clause in usage.numbered else ("continuation", "paragraph")
        passages = clause.find_all(Passage)
        alone = [p.content[0] for p in passages if len(p.content) == 1 and p.kind in kinds]
        for item in clause.find_all(Placeholder):
            if item.path in tables and item not in alone:
                fault = f"„{item.path}“ ist eine Tabelle und passt in keinen Fließtext."
                mend = "Setzen Sie sie allein in einen Absatz, um zwei Leerzeichen eingerückt."
                yield Finding("wert-passt-nicht", fault, mend, file=clause.file, line=item.line)


def _check_file_positions(usage: ClauseUsage) -> Iterator[Finding]:
    """Report files after a paragraph's number or in `{wenn}`, where only their name is printed."""
    files = {f"angaben.{n}" for n, blank in usage.contract.blanks.items() if blank.typ == "datei"}
    for clause in usage.contract.clauses.values() if files else ():
        is_alone = len(clause.nodes) == 1 and clause.id in usage.contract.layout.abschnitte
        has_numbers = clause in usage.numbered and not is_alone
        for node in clause.find_all(Passage):
            if node.kind not in ("paragraph", "continuation"):
                continue
            is_counted = has_numbers and (node.kind, node.style) == ("paragraph", "body")
            if not is_counted and not (node.content and type(node.content[0]) is Span):
                continue
            phrases = (item for item, _ in walk(node.content) if type(item) is not Span)
            printed = [item for item in phrases if not (type(item) is Text and item.text.isspace())]
            if printed and all(
                type(item) is Placeholder and item.path in files for item in printed
            ):
                fault = "Die Datei würde hier nur genannt, nicht beigefügt."
                mend = (
                    "Setzen Sie sie allein in einen Absatz, um zwei Leerzeichen eingerückt; "
                    "eine Bedingung steht als „::: wenn …“ darüber."
                )
                yield Finding("wert-passt-nicht", fault, mend, file=clause.file, line=node.line)


def _check_component(component: Component) -> Finding | None:
    rule, name = "baustein-unbekannt", component.name
    if name not in ARGUMENTS:
        return Finding(rule, f"Den Baustein „{name}“ gibt es nicht.", suggest(name, ARGUMENTS))
    for key, value in component.arguments.items():
        if key not in ARGUMENTS[name]:
            return Finding(rule, f"„{name}“ kennt „{key}“ nicht.", suggest(key, ARGUMENTS[name]))
        if (allowed := ARGUMENTS[name][key]) and value not in allowed:
            return Finding(rule, f"„{key}={value}“ passt nicht.", suggest(value, allowed))
    return None


def _check_specs(contract: ContractType, vocabulary: Vocabulary) -> Iterator[Finding]:
    for name, spec in contract.computed.items():
        for path in spec.paths:
            if not vocabulary.may_be_asked_for(path):
                yield contract.computed.at(name, _unknown_value(path, vocabulary))
    for name in sorted(contract.options.keys() & FACTS):
        text = f"„{name}“ ist schon eine Tatsache, nach der Bedingungen fragen."
        mend = "Benennen Sie die Option um."
        yield contract.options.at(name, Finding("doppelt-erklaert", text, mend))
    for name, blank in contract.blanks.items():
        if blank.nur_wenn:
            text, mend = "„nur_wenn“ gilt nur für Spalten.", "Stellen Sie den Text unter „wenn“."
            yield contract.blanks.at(name, Finding("feld-unbekannt", text, mend))


def _unknown_value(path: str, vocabulary: Vocabulary) -> Finding:
    is_blank = path.startswith("angaben.")
    text = f"Keine Klausel erklärt „{path}“." if is_blank else f"Den Wert „{path}“ gibt es nicht."
    group = path.partition(".")[0]
    similar = [known for known in vocabulary.paths if known.startswith(f"{group}.")]
    return Finding("wert-unbekannt", text, suggest(path, similar or vocabulary.paths))
