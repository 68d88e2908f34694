"""Checks a contract type under every valid combination of its options."""

from collections import defaultdict
from collections.abc import Iterator

from vertragsgen.checks.combinations import Combinations
from vertragsgen.checks.declarations import conditions
from vertragsgen.checks.occurrences import ALWAYS, CONTRACT, Occurrences, Placement, has_words
from vertragsgen.expressions.conditions import (
    Atom,
    Condition,
    all_of,
    any_of,
    atoms,
    negated,
    simplify,
)
from vertragsgen.findings import Finding
from vertragsgen.library.clause import Clause
from vertragsgen.library.syntax import Branch, Guard, Guards, Insert, Link, Passage, Span
from vertragsgen.pricing.tariff import Tariff


def incoherent(text: Occurrences, tariff: Tariff | None) -> list[Finding]:
    """Expects that every name is declared."""
    options = text.contract.options
    # Text for a fact that this project happens to settle is not unreachable.
    any_project = Combinations(options, {})
    this_project = Combinations(options, _settled_facts(text, tariff))
    findings = (
        *_dangling_references(text, this_project),
        *_unreachable(text, any_project),
        *_values_without_text(text, any_project),
        *_unused(text, tariff),
        *_annexes_never_referred_to(text),
        *_printed_twice(text, this_project),
    )
    return list(dict.fromkeys(findings))


def _settled_facts(text: Occurrences, tariff: Tariff | None) -> dict[str, Condition]:
    blanks = text.contract.blanks.items()
    facts = {f"angaben.{name}": ALWAYS for name, spec in blanks if spec.standard is not None}
    for name, position in tariff.positions.items() if tariff else ():
        sources = any_of(Atom(f"preise.{source}") for source in position.sources)
        condition = sources if position.sources else position.wenn or ALWAYS
        if position.sources or not any("." in atom.name for atom in atoms(condition)):
            facts[f"preise.{name}"] = condition
    return facts


def _dangling_references(text: Occurrences, combinations: Combinations) -> Iterator[Finding]:
    printed: dict[tuple[str, str], list[Condition]] = defaultdict(list)
    for placement, item, guards in text.everything():
        if not placement.has_number:
            continue
        name = placement.clause.id
        if isinstance(item, Passage) and item.label:
            printed[placement.document, f"{name}.{item.label}"].append(
                _shown(placement, item, guards)
            )
    for placement in text.placements:
        if placement.has_number:
            printed[placement.document, placement.clause.id].append(text.has_content(placement))
    for placement, item, guards in text.everything():
        if isinstance(item, Link):
            target = any_of(printed[placement.document, item.target])
            example = combinations.example(all_of((placement.condition(guards), negated(target))))
            if example is not None:
                yield Finding(
                    "verweis-ins-leere",
                    f"Das Ziel von [[{item.target}]] wird nicht mit Nummer gedruckt "
                    f"bei {combinations.describe(example)}.",
                    "Stellen Sie den Verweis unter dieselbe Bedingung wie sein Ziel.",
                    file=placement.clause.file,
                    line=item.line,
                )


def _shown(placement: Placement, passage: Passage, guards: Guards) -> Condition:
    return all_of((placement.condition(guards), has_words(passage.content)))


def _guards(text: Occurrences) -> Iterator[tuple[Clause, Guard, Condition]]:
    """Each guard, with the condition under which its text is printed."""
    for clause in text.contract.clauses.values():
        if clause.guard:
            yield clause, clause.guard, text.printed(clause)
        for item, guards in text.contents[clause.id]:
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
            if not any(
                _speaks_of(guard.condition, chosen)
                and combinations.example(all_of((printed, chosen))) is not None
                for guard, printed in deciding or own
            ):
                fault = f"Für „{chosen}“ gibt es keinen Text."
                mend = f"Ergänzen Sie „::: wahl {chosen}“, oder streichen Sie den Wert."
                yield options.at(name, Finding("wert-ohne-text", fault, mend))


def _speaks_of(condition: Condition, chosen: Atom) -> bool:
    rest = simplify(condition, lambda atom: atom == chosen if atom.name == chosen.name else None)
    return rest is True or chosen in atoms(condition)


def _unused(text: Occurrences, tariff: Tariff | None) -> Iterator[Finding]:
    contract = text.contract
    paths = {item.path for _, item, _ in text.everything() if isinstance(item, Insert)}
    paths |= {path for spec in contract.computed.values() for path in spec.paths}
    paths |= {f"angaben.{name}" for name, _, _ in (tariff.blanks() if tariff else ())}
    paths |= {
        f"angaben.{n}" for n, b in contract.blanks.items() if b.pruefung == "verteilungskosten"
    }
    for condition, _, _ in conditions(text, tariff):
        paths |= {a.name if "." in a.name else f"optionen.{a.name}" for a in atoms(condition)}
    used = {".".join(path.split(".")[:2]) for path in paths}
    for declared in (contract.options, contract.blanks, contract.computed):
        for name in declared:
            if f"{declared.group}.{name}" not in used:
                fault = f"„{name}“ ist erklärt, kommt aber in keinem Text vor."
                mend = "Verwenden Sie es, oder streichen Sie die Erklärung."
                yield declared.at(name, Finding("nicht-verwendet", fault, mend, "warnung"))


def _annexes_never_referred_to(text: Occurrences) -> Iterator[Finding]:
    referring: dict[str, set[Clause]] = defaultdict(set)
    for placement, item, _ in text.everything():
        if isinstance(item, Link):
            referring[item.target.partition(".")[0]].add(placement.part)
    annexed = [p for p in text.placements if p.kind == "annex" and p.document == CONTRACT]
    referred = {p.part for p in annexed if referring[p.clause.id] - {p.part}}
    for annex in dict.fromkeys(p.part for p in annexed if p.part not in referred):
        fault = "Keine Klausel verweist auf diese Anlage."
        mend = f"Verweisen Sie mit [[anlage:{annex.id}]] auf sie."
        yield Finding("anlage-ohne-verweis", fault, mend, "warnung", file=annex.file, line=1)


def _printed_twice(text: Occurrences, combinations: Combinations) -> Iterator[Finding]:
    earlier: dict[tuple[str, Clause], list[Placement]] = defaultdict(list)
    for placement in text.placements:
        others = earlier[placement.document, placement.clause]
        # An annex that several clauses bring is still printed once.
        rivals = [p for p in others if p.kind != "annex" and placement.kind != "annex"]
        both = all_of((placement.condition(), any_of(p.condition() for p in rivals)))
        if (example := combinations.example(both)) is not None:
            fault = f"Die Klausel wird zweimal gedruckt bei {combinations.describe(example)}."
            mend = "Entfernen Sie eine der Einbindungen."
            yield Finding(
                "klausel-doppelt", fault, mend, "warnung", file=placement.clause.file, line=1
            )
        others.append(placement)
