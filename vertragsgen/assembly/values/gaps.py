"""The marked gaps that a preview prints in place of missing and faulty values."""

from vertragsgen.assembly.values.fields import field_description
from vertragsgen.assembly.values.value import Absent
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.document.inline import Inlines, Text


def marked_gap(contract: ContractType, field: str) -> Inlines:
    """Make a gap that names the field by its question, as in "[offen: Wärmeleistung in kW]"."""
    group, name, *_ = *field.split("."), ""
    declared = contract.options if group == "optionen" else contract.blanks
    is_declared = group == declared.group and name in declared
    question = declared[name].frage if is_declared else field_description(field)
    if field == "preise":
        question = "Preis"
    return (Text(f"[offen: {question or field}]", bold=True, field=field, gap=True),)


def gap_for(contract: ContractType, absent: Absent) -> Inlines:
    """Make the gap for an absent value. There is none for what is filled in at signing."""
    if absent.pending:
        return marked_gap(contract, absent.pending)
    return marked_gap(contract, absent.findings[0].field or "Wert") if absent.findings else ()
