"""The offer and the public price sheet, for a tariff with every shape."""

import pytest

from tests.after_signing.shapes import ORDER, SWITCH, has, shaped_project, table
from tests.after_signing.signed import rows, text, warnings

WINTER_TOTAL = "Gesamtpreis, Winter vom 1. Oktober bis 30. April"


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return shaped_project(tmp_path_factory.mktemp("formen"))


def test_the_offer_states_shares_beside_the_costs_and_each_price_that_may_apply(project):
    offer = project.document("angebot", ORDER)
    cells = table(offer)
    assert cells["Summe"][2] == "5.870,00 €"  # 1.620 + 5.000 − 750
    assert "Kosten zählt: Anteile 2.500,00 €" in text(offer).partition("Preise im Einzelnen")[0]
    assert cells["Warmwasser, über 50 bis 200 m³"][1:3] == ["10,70", "10,00"]
    assert cells[WINTER_TOTAL][1:3] == ["14,88", "12,50"]


def test_the_offer_keeps_a_season_in_which_nothing_is_planned(project):
    given = ORDER | {"objekt": ORDER["objekt"] | {"sommerbedarf_kwh": 0}}
    assert "Arbeitspreis, Sommer vom 1. Mai bis 30. September" in table(
        project.document("angebot", given)
    )


@pytest.mark.parametrize(
    ("choice", "named", "last_day"),
    [
        ({"unterschrift_ab": "2027-02-01"}, None, "31. Januar"),
        ({"unterschrift_bis": "2027-01-20"}, None, "20. Januar"),
        ({"unterschrift_ab": "2027-02-01"}, "einfach", "12. Februar"),
    ],
)
def test_the_offer_ends_when_another_tariff_would_be_chosen(tmp_path, choice, named, last_day):
    project = shaped_project(tmp_path, settings={"tarifwahl": [{"tarif": "einfach", **choice}]})
    offer = project.document("angebot", ORDER | ({"tarif": named} if named else {}))
    assert has(offer, f"gilt bis zum {last_day} 2027")


def test_the_sheet_says_how_each_shape_is_charged(project):
    sheet = project.document("preisblatt", on="2027-02-01")
    charged = {cells[0]: cells[1:] for cells in rows(sheet) if len(cells) == 3}
    assert charged["Netzzuschlag"] == [
        "in Prozent von Grundpreis",
        "folgt dem Betrag für Grundpreis",
    ]
    assert charged["Warmwasser"][0] == "nach der gemessenen Menge"
    assert charged["Treuebonus"][0].startswith("als Nachlass abgezogen")
    assert charged["Anteile"][0] == "rückzahlbar, kein Entgelt"
    assert "Gesamtpreis" not in charged


def test_the_sheet_has_the_default_prices_and_sums_what_is_charged(tmp_path):
    waiver = {"position": "umlage", "von": "2027-01-01", "bis": "2027-12-31", "nachlass": "20 %"}
    defaults = {"preise": {"netz": "5"}, "basiswerte": {"G": "130"}, "datum": "2027-01-15"}
    settings = {f"vorgaben.{key}": value for key, value in defaults.items()}
    project = shaped_project(tmp_path, settings=settings | {"verzicht": [waiver]})
    sheet = project.document("preisblatt", on="2027-02-01")
    assert table(sheet)["Netzzuschlag"][1] == "+5 %"
    assert table(sheet)[WINTER_TOTAL][2] == "12,40"
    assert has(sheet, "G0 = 130", "W0: siehe unten", "I0: siehe unten")


def test_the_sheet_shows_the_tariff_that_is_chosen_on_its_day(tmp_path):
    project = shaped_project(tmp_path, settings=SWITCH)
    before, after = (project.document("preisblatt", on=day) for day in ("2027-01-31", "2027-02-01"))
    assert "Netzzuschlag" in table(before) and "Netzzuschlag" not in table(after)
    assert warnings(before) == warnings(after) == []
    named = project.document("preisblatt", on="2027-02-01", values={"tarif": "tarif.yaml"})
    assert "Netzzuschlag" in table(named) and warnings(named) == ["tarif-abgeloest"]
