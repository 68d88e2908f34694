"""What a list or an order may tell about a signed contract: only what can change by itself."""

from dataclasses import replace
from typing import Any

from vertragsgen.assembly.values.fields import ADDRESS_FIELDS
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.names import names_overlap
from vertragsgen.inputs.layers import REMOVED
from vertragsgen.inputs.source import Source, is_absent

_ADDRESS = (*ADDRESS_FIELDS, "land", "postfach")
_CONTACT = ("email", "briefanrede")


def take_updates(order: Source, signed: Source, contract: ContractType) -> Source:
    """Take the address, e-mail and last consumption, and the fields of later documents."""
    customer, known = order.part("kunde"), signed.part("kunde")
    given, recorded = _names(customer.data), _names(known.data)
    if given and not names_overlap(given, recorded):
        text = f"Nach der Akte gehört dieser Vertrag „{recorded}“, nicht „{given}“."
        mend = "Prüfen Sie die Vertragsnummer. Einen neuen Kunden nennt das Dokument „uebernahme“."
        raise VertragsgenError(order.locate(Finding("kunde-abweichend", text, mend, field="kunde")))
    contact = {name: customer.data[name] for name in _CONTACT if customer.has(name)}
    if any(customer.has(n) and customer.data[n] != known.data.get(n) for n in _ADDRESS):
        # An address is replaced as a whole, so that no new street lands in the old town.
        keeps_street = not any(customer.has(name) for name in ADDRESS_FIELDS)
        names = ("postfach",) if keeps_street else _ADDRESS
        contact |= {name: customer.data[name] if customer.has(name) else REMOVED for name in names}
    data = {"kunde": contact, "objekt": _only(order.part("objekt"), ["waermebedarf_kwh"])}
    for declared in (contract.options, contract.blanks):
        own = [
            name for name, clause in declared.owners.items() if contract.is_for_documents(clause)
        ]
        data[declared.group] = _only(order.part(declared.group), own)
    return replace(order, data=data)


def _only(group: Source, names: list[str]) -> dict[str, Any]:
    return {name: group.data[name] for name in names if group.has(name)}


def _names(customer: Any) -> str:
    persons = customer.get("personen")
    people = [customer, *(persons.values() if isinstance(persons, dict) else persons or ())]
    names = (p.get(key) for p in people if isinstance(p, dict) for key in ("firma", "nachname"))
    return " ".join(dict.fromkeys(str(name) for name in names if not is_absent(name)))
