"""From a pre-contract's record to the final contract."""

import json
from decimal import Decimal

import pytest

from tests.documents import docx_text
from tests.projects import copy_example, edit_yaml, example, order, refusal
from vertragsgen import Project

PRECONTRACTS = ["vorvertrag-biogas", "vorvertrag-kommunal"]


@pytest.fixture
def final(tmp_path):
    """Signs a pre-contract and gives the final contract's project and order."""
    folder = copy_example(tmp_path, "waermelieferung")

    def prepare(name="vorvertrag-biogas", kind="json", changes=None, mode="reinschrift"):
        earlier = example(name).assemble(order(name, changes), mode=mode)
        record = earlier.pdf() if kind == "pdf" else earlier.record()
        (folder / f"akte.{kind}").write_bytes(record)
        taken_over = dict.fromkeys(("kunde", "objekt", "laufzeit_jahre", "optionen"))
        fields = order("waermelieferung", taken_over | {"vorvertrag": f"akte.{kind}"})
        fields["lieferbeginn"] = "2027-10-01"
        return earlier, Project.load(folder), fields

    return prepare


def rules(contract):
    return {f.rule: f for f in contract.findings if f.rule.startswith("vorvertrag")}


@pytest.mark.parametrize("kind", ["json", "pdf"])
@pytest.mark.parametrize("name", PRECONTRACTS)
def test_customer_object_terms_and_prices_are_taken_over(final, name, kind):
    agreed = {"laufzeit_jahre": 8, "optionen.zahlung": "ueberweisung"}
    earlier, project, fields = final(name, kind, agreed)
    contract = project.assemble(fields)
    before, now = (json.loads(each.record())["auftrag"] for each in (earlier, contract))
    assert now["kunde"] == before["kunde"]
    assert now["objekt"]["leistung_kw"] == before["objekt"]["leistung_kw"]
    assert (now["laufzeit_jahre"], now["optionen"]["zahlung"]) == (8, "ueberweisung")
    assert contract.prices["positionen"] == earlier.prices["positionen"]
    assert before["vertragsnummer"] in docx_text(contract.docx())
    assert not rules(contract)


@pytest.mark.parametrize(
    ("name", "owner"), [("vorvertrag-biogas", "lieferant"), ("vorvertrag-kommunal", "kunde")]
)
def test_the_station_belongs_to_whom_the_precontract_says(final, name, owner):
    _, project, fields = final(name)
    record = json.loads(project.assemble(fields).record())
    assert record["auftrag"]["optionen"]["stationseigentum"] == owner


def test_the_order_corrects_what_the_record_says(final):
    _, project, fields = final()
    contract = project.assemble(fields | {"kunde": {"strasse": "Neuer Weg 9"}})
    assert "Neuer Weg 9" in docx_text(contract.docx())


def test_a_start_after_the_long_stop_date_reports_the_exit_right(final):
    _, project, fields = final(changes={"angaben.wartezeit_lieferung": "15 Monate"})
    in_time, late = (
        rules(project.assemble(fields | {"lieferbeginn": day}))
        for day in ("2028-12-31", "2029-01-01")
    )
    assert list(in_time) == ["vorvertrag-lieferbeginn"]
    assert late["vorvertrag-ausstieg"].level == "warnung"


@pytest.mark.parametrize(("price", "is_dearer"), [("100000", True), ("0,01", False)])
def test_only_a_higher_price_reports_the_exit_right(final, price, is_dearer):
    _, project, fields = final()
    contract = project.assemble(fields | {"preise": {"arbeitspreis": price}})
    assert ("vorvertrag-ausstieg" in rules(contract)) == is_dearer


def test_default_prices_of_the_project_leave_the_agreed_ones_alone(final, tmp_path):
    _, _, fields = final(changes={"preise.arbeitspreis": "0,06125"})
    folder = tmp_path / "waermelieferung"
    defaults = {"vorgaben.preise": {"arbeitspreis": "15", "messpreis": "90"}}
    edit_yaml(folder / "vertragsgen.yaml", defaults)
    prices = Project.load(folder).assemble(fields).prices
    assert prices["positionen"]["arbeitspreis"]["brutto"] == Decimal("6.125")


def test_the_final_contracts_own_record_keeps_the_agreed_prices(final):
    earlier, project, fields = final()
    record = json.loads(project.assemble(fields).record())
    assert record["vorvertrag"]["vertragsnummer"] == order("vorvertrag-biogas")["vertragsnummer"]
    assert Decimal(record["preise"]["abschlag"]["brutto"]) == earlier.prices["abschlag"]["brutto"]


@pytest.mark.parametrize(
    ("name", "mode"), [("geringabnehmer", "reinschrift"), ("vorvertrag-biogas", "blanko")]
)
def test_any_other_record_is_refused(final, name, mode):
    _, project, fields = final(name, mode=mode)
    [finding] = refusal(project.assemble, fields)
    assert (finding.rule, finding.field) == ("vorvertrag", "vorvertrag")


@pytest.mark.parametrize("name", PRECONTRACTS)
@pytest.mark.parametrize(
    ("given", "is_consumer"),
    [({"firma": "Neu GmbH"}, False), ({"vorname": "Kim", "nachname": "Erbe"}, True)],
)
def test_another_customer_takes_over_only_the_address(final, name, given, is_consumer):
    earlier, project, fields = final(name, changes={"kunde.telefon": "01234 0000-1"})
    contract = project.assemble(fields | {"kunde": given})
    before, now = (json.loads(each.record())["auftrag"]["kunde"] for each in (earlier, contract))
    address = {part: before[part] for part in ("land", "strasse", "plz", "ort")}
    assert now == given | address | {"verbraucher": is_consumer}


def test_the_object_stays_where_it_is_when_the_customer_moves(final):
    earlier, project, fields = final()
    contract = project.assemble(fields | {"kunde": {"strasse": "Neuer Weg 9"}})
    before, now = (json.loads(each.record())["auftrag"] for each in (earlier, contract))
    assert now["objekt"]["strasse"] == before["kunde"]["strasse"]


def test_a_missing_record_hides_no_other_fault(final):
    _, project, fields = final()
    findings = refusal(project.assemble, fields | {"vorvertrag": "fehlt.json", "datum": "x"})
    assert {finding.field for finding in findings} == {"vorvertrag", "datum"}


def test_an_option_that_the_price_rests_on_is_reported_as_missing():
    fields = order("vorvertrag-biogas", {"optionen.gebaeude": None})
    findings = refusal(example("vorvertrag-biogas").assemble, fields)
    assert [(f.rule, f.field) for f in findings] == [("feld-fehlt", "optionen.gebaeude")]
