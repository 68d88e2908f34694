"""Finds clause files that nothing prints, such as an override with a mistyped name."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from vertragsgen.clause_library.contract_type import ContractType, load_contract_type
from vertragsgen.clause_library.file_index import FileIndex, get_built_in
from vertragsgen.findings import Finding, VertragsgenError, closest_match


def check_unused_clauses(own: FileIndex, contracts: Iterable[ContractType]) -> Iterator[Finding]:
    reached = {name for contract in contracts for name in (*contract.clauses, *contract.removed)}
    for name, path in own.clauses.items():
        if name not in reached:
            text = "Keine Vertragsart des Projekts enthält diese Klausel."
            mend = "Nennen Sie sie in der Vertragsart, oder prüfen Sie den Dateinamen."
            if original := _guess_original(name, reached, own):
                mend = f"Soll sie „{original}“ ersetzen, muss die Datei „{original}.md“ heißen."
            yield Finding("klausel-ungenutzt", text, mend, "warnung", file=str(path), line=1)


def check_misnamed_overrides(contract: ContractType) -> list[Finding]:
    """Warn of unused files named almost like a clause, as its old wording is printed instead."""
    own = contract.file_index - get_built_in()
    suspects = {
        name: path
        for name, path in own.clauses.items()
        if name not in contract.clauses and _guess_original(name, contract.clauses, own)
    }
    contracts = [contract]
    for name in own.contract_types if suspects else ():
        # `check` reports the faults of a type that is not in use.
        with suppress(VertragsgenError):
            contracts.append(load_contract_type(contract.file_index, name))
    return list(check_unused_clauses(FileIndex(suspects, {}), contracts))


def _guess_original(name: str, printed: Iterable[str], own: FileIndex) -> str | None:
    if name in get_built_in().clauses:
        return None
    return closest_match(name, sorted(set(printed) - own.clauses.keys()), 0.75)
