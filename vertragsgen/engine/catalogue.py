"""What a contract type offers: its options and blanks, and all its text for a lawyer to read."""

from collections.abc import Mapping
from datetime import date
from typing import Any, NoReturn

from vertragsgen.assembly.answers import Answers, read_answers
from vertragsgen.assembly.assembler import assemble_contract
from vertragsgen.assembly.blank_values import blank_value
from vertragsgen.assembly.scope import Scope, Surroundings
from vertragsgen.assembly.vocabulary import CATALOGUE, Vocabulary
from vertragsgen.checks.declarations import undeclared
from vertragsgen.checks.occurrences import Occurrences
from vertragsgen.document.blocks import Block, Column, Heading, Paragraph, Row, Table, Title
from vertragsgen.document.inline import Text
from vertragsgen.document.tree import Annex, Document
from vertragsgen.engine.workspace import default_layers, merged
from vertragsgen.findings import refuse_on_errors
from vertragsgen.inputs.layers import locate
from vertragsgen.inputs.parties import Supplier
from vertragsgen.library.blanks import BlankSpec
from vertragsgen.library.contract_type import ContractType
from vertragsgen.pricing.money import exact

_UNDATED = date(2000, 1, 1)
_HOW_TO_READ = (
    "Dieser Katalog enthält jede Alternative des Vertrags. Vor ihr steht kursiv die Bedingung, "
    "unter der sie gedruckt wird; Alternativen innerhalb eines Satzes stehen in eckigen Klammern. "
    "Was der Auftrag oder der Tarif liefert, steht in ‹spitzen Klammern›; alle anderen Zahlen sind "
    "Vorgaben. Im fertigen Vertrag werden die Absätze lückenlos neu gezählt. Die Optionen und "
    "Angaben sind am Ende erklärt."
)


def own_defaults(contract: ContractType) -> Answers:
    """Those of a contract type that no project uses."""
    layers = default_layers(contract, None)
    defaults = read_answers(contract, merged(layers))
    faults = undeclared(Occurrences(contract), Vocabulary(contract, None), None)
    refuse_on_errors([*faults, *(locate(f, layers, contract.source) for f in defaults.findings)])
    return defaults


def overview(contract: ContractType, defaults: Answers) -> dict[str, Any]:
    options = {
        name: {
            "frage": option.frage,
            "hilfe": option.hilfe,
            "art": "mehrere_von"
            if option.mehrere_von
            else "eine_von"
            if option.eine_von
            else "ja_nein",
            "werte": option.labels or {"ja": "ja", "nein": "nein"},
            "nur_wenn": option.nur_wenn and str(option.nur_wenn),
            "erfordert": {value: str(condition) for value, condition in option.erfordert.items()},
            "vorgabe": defaults.choices.get(name),
            "klausel": contract.options.owners[name].id,
        }
        for name, option in contract.options.items()
    }
    blanks = {
        name: _blank(spec)
        | {
            "vorgabe": _default(spec, defaults.blanks.get(name)),
            "klausel": contract.blanks.owners[name].id,
        }
        for name, spec in contract.blanks.items()
    }
    return {
        "vertrag": contract.name,
        "titel": contract.layout.titel,
        "optionen": options,
        "angaben": blanks,
    }


def _blank(spec: BlankSpec) -> dict[str, Any]:
    return {
        "frage": spec.frage,
        "hilfe": spec.hilfe,
        "typ": spec.typ,
        "einheit": spec.unit or None,
        "optional": spec.optional,
        "werte": spec.eine_von,
        "spalten": {name: _blank(column) for name, column in spec.spalten.items()} or None,
    }


def _default(spec: BlankSpec, raw: Any) -> str | None:
    if raw is None:
        return None
    return f"{len(raw)} Zeilen" if spec.typ == "tabelle" else blank_value(spec, raw, "").text


def option_rows(listed: Mapping[str, Any]) -> list[tuple[str, str, str, str]]:
    """Name, question, values and default of each option in an `overview`."""
    rows = []
    for name, option in listed["optionen"].items():
        values = ", ".join(option["werte"]) + " (auch mehrere)" * (option["art"] == "mehrere_von")
        notes = [option["frage"], option["hilfe"]]
        notes += [f"Nur wenn {option['nur_wenn']}."] if option["nur_wenn"] else []
        notes += [f"{value} erfordert {needs}." for value, needs in option["erfordert"].items()]
        default = option["vorgabe"]
        words = {True: "ja", False: "nein", None: ""}.get(default, default)
        shown = words if isinstance(words, str) else ", ".join(words)
        rows.append((name, " ".join(filter(None, notes)), values, shown))
    return rows


def blank_rows(listed: Mapping[str, Any]) -> list[tuple[str, str, str, str]]:
    """Name, question, type and default of each blank in an `overview`."""
    rows = []
    for name, blank in listed["angaben"].items():
        detail = blank["einheit"] or ", ".join(blank["werte"] or blank["spalten"] or ())
        kind = (
            blank["typ"] + (f" ({detail})" if detail else "") + ", freiwillig" * blank["optional"]
        )
        question = blank["frage"] + (f" – {blank['hilfe']}" if blank["hilfe"] else "")
        rows.append((name, question, kind, " ".join((blank["vorgabe"] or "").split("\n"))))
    return rows


@exact
def catalogue(contract: ContractType, defaults: Answers, author: str) -> Document:
    nobody = Supplier.model_construct(
        firma="‹lieferant.firma›", strasse="‹Straße›", plz="‹PLZ›", ort="‹Ort›"
    )
    surroundings = Surroundings(contract, Vocabulary(contract, None), nobody, (), _no_file)
    scope = Scope(surroundings, defaults, CATALOGUE, is_form=True)
    assembled, listed = assemble_contract(scope, scope), overview(contract, defaults)
    refuse_on_errors(assembled.findings)
    title = f"Klauselkatalog: {contract.layout.titel}"
    legend: tuple[Block, ...] = (
        Heading(2, (Text("Optionen"),)),
        _table(("Option", "Frage", "Werte", "Vorgabe"), option_rows(listed)),
        Heading(2, (Text("Angaben"),)),
        _table(("Angabe", "Inhalt", "Typ", "Vorgabe"), blank_rows(listed)),
    )
    return Document(
        title,
        (Text(title),),
        author,
        _UNDATED,
        (
            Title(title, contract.name),
            Paragraph((Text(_HOW_TO_READ),), style="notice"),
            *assembled.blocks,
        ),
        (*assembled.annexes, Annex(None, "Optionen und Angaben", "legende", legend)),
        contract.layout.nummerierung,
        contract.layout.anlage,
    )


def _table(head: tuple[str, ...], rows: list[tuple[str, str, str, str]]) -> Table:
    cells = [tuple((Text(cell),) if cell else () for cell in row) for row in rows or [("–",) * 4]]
    columns = (Column(6), Column(8), Column(4), Column(4))
    return Table(columns, tuple(map(Row, cells)), tuple((Text(name),) for name in head))


def _no_file(name: str, description: str) -> NoReturn:
    raise AssertionError("A form encloses no file.")
