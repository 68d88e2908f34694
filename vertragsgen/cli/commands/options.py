"""vertragsgen options"""

from argparse import Namespace

from vertragsgen.assembly.answers import Answers
from vertragsgen.cli.inputs import nearest_project, workspace_for
from vertragsgen.cli.output import Output
from vertragsgen.document.tree import Letterhead
from vertragsgen.engine.catalogue import blank_rows, catalogue, option_rows, overview, own_defaults
from vertragsgen.engine.draft import FORMATS
from vertragsgen.engine.press import Press
from vertragsgen.engine.saving import safe_name, save_files
from vertragsgen.engine.workspace import Workspace
from vertragsgen.library.contract_type import ContractType, load_contract_type
from vertragsgen.library.shelf import built_in

_NO_SUPPLIER = "vertragsgen"


def run(arguments: Namespace, output: Output) -> int:
    workspace = workspace_for(arguments) if nearest_project(arguments) else None
    if workspace and arguments.contract in (None, workspace.contract.name):
        contract, defaults = workspace.contract, workspace.defaults
    elif arguments.contract:
        contract = load_contract_type(
            workspace.shelf if workspace else built_in(), arguments.contract
        )
        defaults = own_defaults(contract)
    else:
        _list_contract_types(output)
        return 0
    if arguments.catalogue:
        files = _catalogue_files(contract, defaults, workspace, arguments.format or FORMATS)
        output.written(save_files(arguments.out, files, arguments.force))
    elif output.as_json:
        output.json(overview(contract, defaults))
    else:
        listed = overview(contract, defaults)
        output.line(f"{contract.layout.titel} ({contract.name})\n")
        output.table(("optionen", "Frage", "Werte", "Vorgabe"), option_rows(listed))
        output.line()
        output.table(("angaben", "Inhalt", "Typ", "Vorgabe"), blank_rows(listed))
    return 0


def _list_contract_types(output: Output) -> None:
    names = list(built_in().contract_types)
    if output.as_json:
        output.json({"vertragsarten": names})
    else:
        output.line("\n  ".join(("Nennen Sie eine dieser Vertragsarten:", *names)))


def _catalogue_files(
    contract: ContractType, defaults: Answers, workspace: Workspace | None, formats: tuple[str, ...]
) -> dict[str, bytes]:
    press = workspace.press if workspace else Press(Letterhead(_NO_SUPPLIER))
    author = workspace.settings.lieferant.firma if workspace else _NO_SUPPLIER
    document, stem = catalogue(contract, defaults, author), safe_name(f"{contract.name}-katalog")
    return {
        f"{stem}.{kind}": press.docx.write(document)
        if kind == "docx"
        else press.pdf.write(document).data
        for kind in formats
    }
