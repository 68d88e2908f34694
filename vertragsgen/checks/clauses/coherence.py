"""Checks a contract type under every valid combination of its options."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from vertragsgen.checks.clauses.combinations import (
    Combinations,
    TooIntricateError,
)
from vertragsgen.checks.clauses.occurrences import (
    Occurrences,
    Placement,
    conditions,
    declaration_of,
)
from vertragsgen.checks.clauses.prices import prices_not_in_tariff, settled_fact
from vertragsgen.checks.clauses.references import annexes_without_reference, dangling_references
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.options import Option
from vertragsgen.clause_library.syntax import Branch, Guard, Insert, Span
from vertragsgen.expressions.conditions import (
    Atom,
    Condition,
    all_of,
    any_of,
    atoms,
    simplify,
)
from vertragsgen.findings import Finding, Level
from vertragsgen.pricing.tariff import Tariff


def incoherent(text: Occurrences, tariff: Tariff | None) -> list[Finding]:
    """Expects that every name is declared."""
    options, findings = text.contract.options, list[Finding]()
    try:
        # Text for a fact that this project happens to settle is not unreachable.
        any_project = Combinations(options)
        this_project = Combinations(options, partial(settled_fact, text.contract, tariff))
        findings += _unused(text, tariff)
        findings += annexes_without_reference(text, this_project)
        findings += dangling_references(text, this_project)
        findings += prices_not_in_tariff(text, this_project, tariff)
        findings += _unreachable(text, any_project)
        findings += _values_without_text(text, any_project)
        findings += _printed_twice(text, this_project)
    except (TooIntricateError, RecursionError):
        fault = "Die Bedingungen sind zu verwickelt, um jede Wahl zu prüfen."
        mend = "Verknüpfen Sie weniger Optionen miteinander."
        findings.append(Finding("grenze", fault, mend, file=text.contract.source.file))
    return list(dict.fromkeys(findings))


def _guards(text: Occurrences) -> Iterator[tuple[Clause, Guard, Condition]]:
    """Each guard, with the condition under which its text is printed."""
    for clause in text.contract.clauses.values():
        if clause.guard:
            yield clause, clause.guard, text.printed(clause)
        for item, guards in clause.contents:
            if isinstance(item, Branch | Span):
                yield clause, item.guard, text.printed(clause, guards)


def _unreachable(text: Occurrences, combinations: Combinations) -> Iterator[Finding]:
    for clause, guard, printed in _guards(text):
        if combinations.example(printed) is None:
            yield Finding(
                "alternative-unerreichbar",
                f"Der Text unter „{guard.condition}“ wird bei keiner gültigen Wahl gedruckt.",
                "Prüfen Sie die Bedingung und die, unter denen sie steht.",
                "warnung",
                file=clause.file,
                line=guard.line,
            )


def _values_without_text(text: Occurrences, combinations: Combinations) -> Iterator[Finding]:
    options, guards = text.contract.options, list(_guards(text))
    inserted = {item.path for _, item, _ in text.everything() if isinstance(item, Insert)}
    for name, option in options.items():
        own = [
            (g, printed) for _, g, printed in guards if name in {a.name for a in atoms(g.condition)}
        ]
        # Where there are boxes to tick, every value needs one.
        deciding = [(guard, printed) for guard, printed in own if guard.ticked]
        if not deciding and (not own or f"optionen.{name}" in inserted):
            continue
        for value in option.labels:
            chosen = Atom(name, value)
            if combinations.example(chosen) is not None and not any(
                _speaks_of(guard.condition, chosen, option)
                and combinations.example(all_of((printed, chosen))) is not None
                for guard, printed in deciding or own
            ):
                fault = f"Für „{chosen}“ gibt es keinen Text."
                mend = f"Ergänzen Sie „::: wahl {chosen}“, oder streichen Sie den Wert."
                level: Level = "fehler" if deciding else "warnung"
                yield options.at(name, Finding("wert-ohne-text", fault, mend, level))


def _speaks_of(condition: Condition, chosen: Atom, option: Option) -> bool:
    """By naming the value, or by ruling out another, as `sonst` does."""

    def under(value: str | None) -> Condition | bool:
        return simplify(condition, lambda a: a.value == value if a.name == chosen.name else None)

    tells_apart = any(under(value) is False for value in option.labels)
    return chosen in atoms(condition) or (tells_apart and under(chosen.value) is not False)


def _unused(text: Occurrences, tariff: Tariff | None) -> Iterator[Finding]:
    contract = text.contract
    paths = {item.path for _, item, _ in text.everything() if isinstance(item, Insert)}
    paths |= {path for spec in contract.computed.values() for path in spec.paths}
    paths |= {f"angaben.{name}" for name, _, _ in (tariff.blanks() if tariff else ())}
    paths |= {
        f"angaben.{n}" for n, b in contract.blanks.items() if b.pruefung == "verteilungskosten"
    }
    used = {declaration_of(path) for path in paths if "." in path}
    for condition, _, _ in conditions(contract, tariff):
        used |= {declaration_of(atom.name) for atom in atoms(condition)}
    for declared in (contract.options, contract.blanks, contract.computed):
        for name in declared:
            if f"{declared.group}.{name}" not in used:
                fault = f"„{name}“ ist erklärt, kommt aber in keinem Text vor."
                mend = "Verwenden Sie es, oder streichen Sie die Erklärung."
                yield declared.at(name, Finding("nicht-verwendet", fault, mend, "warnung"))


def _printed_twice(text: Occurrences, combinations: Combinations) -> Iterator[Finding]:
    earlier: dict[tuple[str, Clause], list[Placement]] = defaultdict(list)
    for placement in text.placements:
        others = earlier[placement.document, placement.clause]
        # An annex that several clauses bring is still printed once.
        rivals = [p for p in others if p.kind != "annex" and placement.kind != "annex"]
        both = all_of((placement.condition(), any_of(p.condition() for p in rivals)))
        if (example := combinations.example(both)) is not None:
            fault = f"Die Klausel wird bei {combinations.describe(example)} zweimal gedruckt."
            mend = "Entfernen Sie eine der Einbindungen."
            yield Finding(
                "klausel-doppelt", fault, mend, "warnung", file=placement.clause.file, line=1
            )
        others.append(placement)
