"""Import, overview and letters from the archive, for a tariff with every shape."""

from decimal import Decimal

import pytest

from tests.after_signing.shapes import SWITCH, has, shaped_project, table
from tests.after_signing.signed import amend, record, text
from tests.projects import write

HEAD = (
    "Vertragsnummer;Anrede;Nachname;Straße;PLZ;Ort;Datum;Lieferbeginn;Laufzeit;Leistung;"
    "Wärmebedarf;Warmwasser (m³);basiswerte.G;objekt.zaehlergroesse;objekt.leitung_m\n"
)
ROW = "{};Herr;Probe;Weg 1;34999;Musterfurt;{};01.10.2027;10;18;24000;40;125;1,5;10\n"


def import_rows(project, folder, *days):
    lines = (ROW.format(f"A-{number}", day) for number, day in enumerate(days, 1))
    return project.archive.import_list(write(folder / "alt.csv", HEAD + "".join(lines)))


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("formen")
    project = shaped_project(folder, settings=SWITCH)
    results = import_rows(project, folder, "15.01.2027", "15.02.2027")
    assert [result.status for result in results] == ["abgelegt"] * 2
    return project


def test_the_overview_has_the_abschlaege_the_water_and_the_tariff(project):
    shaped, plain = project.archive.overview("2029-02-01")
    # (945 + 94,50 + 2.673 + 120 − 120) × 1,19 + 440 × 1,07; the shares are no cost.
    assert shaped["jahreskosten"]["brutto"] == Decimal("4888.68")
    assert shaped["abschlag"]["brutto"] == Decimal("444.43")
    assert (shaped["abschlaege"], shaped["warmwasser_m3"], shaped["tarif"]) == (11, 40, None)
    assert (plain["abschlaege"], plain["tarif"]) == (12, "einfach")


def test_a_tariff_that_the_date_chooses_is_no_default(tmp_path):
    [result] = import_rows(shaped_project(tmp_path, settings=SWITCH), tmp_path, "15.02.2027")
    assumed = {f.field for f in result.findings if f.rule == "vorgabe-verwendet"}
    assert assumed == {"verlaengerung_jahre", "kuendigungsfrist_monate"}


def test_imported_base_values_outlast_a_nachtrag(project):
    contract = project.archive.contract("A-1")
    change = record(amend(contract, {"preise.grundpreis": "60"}, project=project))
    signed = project.archive.show("A-1")["dokumente"][0]["dateien"][0]
    letter = project.price_letter([signed, change], on="2030-01-01")
    # 12,00 × (0,5 × 115/125 + 0,5 × 115/100)
    assert table(letter)["G"][-1] == "125" and "12,42 ct/kWh netto" in text(letter)


@pytest.mark.parametrize(
    ("used", "phrase", "net"),
    [
        ({"warmwasser_m3": 100}, "nur die Wärme mit dem Planwert", "4.762,50 €"),
        ({"waermebedarf_kwh": 20000}, "nur das Warmwasser mit dem Planwert", "3.707,00 €"),
        (
            {"waermebedarf_kwh": 20000, "sommerbedarf_kwh": 5000, "warmwasser_m3": 40},
            "Verbrauch gerechnet. Was",
            "3.608,00 €",
        ),
    ],
)
def test_a_letter_takes_each_billed_consumption_and_names_those_that_it_lacks(
    project, used, phrase, net
):
    letter = project.price_letter({"vertragsnummer": "A-1", "objekt": used}, on="2029-01-01")
    assert has(letter, phrase, f"Wärme und {used.get('warmwasser_m3', 40)} m³ Warmwasser")
    assert table(letter)["Jahreskosten"][2] == net
