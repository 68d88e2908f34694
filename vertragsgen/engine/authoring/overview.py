"""What a contract type offers: its clauses, options and blanks, as data and in words."""

from collections.abc import Iterator, Mapping
from typing import Any

from msgspec import Struct

from vertragsgen.assembly.lookup.parsed_order import ParsedOrder
from vertragsgen.assembly.values.blanks import blank_value
from vertragsgen.clause_library.blanks import BlankSpec
from vertragsgen.clause_library.contract_type import LETTER_IDS, ContractType
from vertragsgen.clause_library.options import Option
from vertragsgen.clause_library.type_file import CLAUSE_LIST_KEYS
from vertragsgen.german.numbers import format_number

_KINDS = ("eine_von", "mehrere_von")


class FieldSummary(Struct, frozen=True):
    """An option or a blank, in words."""

    name: str
    question: str
    answers: str
    default: str


def build_overview(contract: ContractType, defaults: ParsedOrder) -> dict[str, Any]:
    options = {
        name: describe_option(option)
        | {"vorgabe": defaults.choices.get(name), "klausel": contract.options.owners[name].id}
        for name, option in contract.options.items()
    }
    blanks = {
        name: describe_blank(spec)
        | {
            "vorgabe": _default(spec, defaults.blanks.get(name)),
            "klausel": contract.blanks.owners[name].id,
        }
        for name, spec in contract.blanks.items()
    }
    return {
        "vertrag": contract.name,
        "titel": contract.layout.titel,
        "klauseln": {
            name: {
                "titel": clause.front.titel,
                "stelle": _place(contract, name),
                "datei": clause.file,
            }
            for name, clause in contract.clauses.items()
        },
        "optionen": options,
        "angaben": blanks,
    }


def build_document_overview(contract: ContractType, defaults: ParsedOrder) -> dict[str, Any]:
    """Describe the `dokument-…` clauses of a type that has them, with their options and blanks."""
    listed = build_overview(contract, defaults)
    own = [name for name, clause in contract.clauses.items() if contract.is_for_documents(clause)]
    return {"klauseln": {name: listed["klauseln"][name] for name in own}} | {
        group: {name: entry for name, entry in listed[group].items() if entry["klausel"] in own}
        for group in ("optionen", "angaben")
    }


def _place(contract: ContractType, name: str) -> str:
    """Name the list of the type file that has the clause, or what brings or includes it."""
    places = [key for key in CLAUSE_LIST_KEYS if name in getattr(contract.layout, key)]
    for other in contract.clauses.values():
        if name in other.front.anlagen:
            places.append(f"Anlage zu {other.id}")
        if any(include.clause == name for include, _ in other.includes):
            places.append(f"in {other.id}")
    return ", ".join(places) or ("Brief" if name in LETTER_IDS else "Dokument")


def describe_option(option: Option) -> dict[str, Any]:
    return {
        "frage": option.frage,
        "hilfe": option.hilfe,
        "art": next((key for key in _KINDS if getattr(option, key)), "ja_nein"),
        "werte": option.labels or {"ja": "ja", "nein": "nein"},
        "nur_wenn": option.nur_wenn and str(option.nur_wenn),
        "erfordert": {value: str(condition) for value, condition in option.erfordert.items()},
    }


def describe_blank(spec: BlankSpec) -> dict[str, Any]:
    return {
        "frage": spec.frage,
        "hilfe": spec.hilfe,
        "typ": spec.typ,
        "einheit": spec.unit or None,
        "optional": spec.optional,
        "min": spec.min,
        "max": spec.max,
        "werte": spec.eine_von,
        "spalten": {name: describe_blank(column) for name, column in spec.spalten.items()} or None,
    }


def _default(spec: BlankSpec, raw: Any) -> str | None:
    if raw is None:
        return None
    return f"{len(raw)} Zeilen" if spec.typ == "tabelle" else blank_value(spec, raw, "").text


def option_entries(listed: Mapping[str, Any]) -> Iterator[FieldSummary]:
    """Put the options of an overview into words."""
    for name, option in listed["optionen"].items():
        values = ", ".join(option["werte"]) + " (auch mehrere)" * (option["art"] == "mehrere_von")
        notes = [option["frage"], option["hilfe"]]
        notes += [f"Nur wenn {option['nur_wenn']}."] if option["nur_wenn"] else []
        notes += [f"„{value}“ erfordert {needs}." for value, needs in option["erfordert"].items()]
        default = option["vorgabe"]
        words = {True: "ja", False: "nein", None: ""}.get(default, default)
        shown = words if isinstance(words, str) else ", ".join(words)
        yield FieldSummary(name, " ".join(filter(None, notes)), values, shown)


def blank_entries(listed: Mapping[str, Any]) -> Iterator[FieldSummary]:
    """Put the blanks of an overview into words."""
    for name, blank in listed["angaben"].items():
        detail = blank["einheit"] or ", ".join(blank["werte"] or blank["spalten"] or ())
        kind = [f"{blank['typ']} ({detail})" if detail else blank["typ"]]
        for key, word in (("min", "ab"), ("max", "bis")):
            kind += [] if blank[key] is None else [f"{word} {format_number(blank[key])}"]
        question = blank["frage"]
        if blank["hilfe"]:
            question += f"{'' if question.endswith(('.', '?')) else '.'} {blank['hilfe']}"
        answers = " ".join(kind) + ", freiwillig" * blank["optional"]
        yield FieldSummary(name, question, answers, " ".join((blank["vorgabe"] or "").split("\n")))
