"""The examples in docs/tariffs.md work as the page says."""

import re
from datetime import date

import pytest

from tests.pricing.tariffs import factor, one_formula
from tests.projects import ROOT, copy_example, order, write
from vertragsgen import Project
from vertragsgen.assembly.prices import CHANGE_PATHS
from vertragsgen.engine.project.settings import TariffChoice
from vertragsgen.inputs.yaml_reader import parse_source
from vertragsgen.pricing.factor_values import list_window_periods
from vertragsgen.pricing.model import file, formulas, positions, waivers
from vertragsgen.pricing.tariff import read_tariff

PAGE = (ROOT / "docs" / "tariffs.md").read_text(encoding="utf-8")
*TARIFFS, WAIVERS, CHOICES, CASES = re.findall(r"```yaml\n(.*?)```", PAGE, re.DOTALL)


def rows_below(head):
    table = PAGE.partition(head)[2].partition("\n\n")[0]
    return [line.strip("| ").split(" | ") for line in table.splitlines()[2:]]


@pytest.mark.parametrize("text", TARIFFS, ids=range(len(TARIFFS)))
def test_each_tariff_is_sound(text):
    assert "grundpreis" in read_tariff(parse_source(text, "tarif.yaml")).positions


def test_the_first_tariff_passes_its_cases_and_makes_a_contract(cli, tmp_path):
    folder = copy_example(tmp_path, "waermelieferung")
    write(folder / "tarif.yaml", TARIFFS[0])
    write(folder / "tariftests.yaml", CASES)
    assert cli("check", "--project", folder).code == 0
    assert cli("check", folder / "auftrag.yaml").code == 0


def test_the_waivers_lower_the_prices_of_an_example(tmp_path):
    folder = copy_example(tmp_path, "waermelieferung")
    with (folder / "vertragsgen.yaml").open("a", encoding="utf-8") as settings:
        settings.write(WAIVERS)
    found = Project.load(folder).prices(folder / "auftrag.yaml", on=date(2029, 1, 1))
    assert str(found["positionen"]["arbeitspreis"]["netto"]) == "9.80"


def test_the_choice_gives_an_early_contract_the_old_tariff(tmp_path):
    folder = copy_example(tmp_path, "waermelieferung")
    for name in ("alt", "nord", "nord-2028"):
        write(folder / "tarife" / f"{name}.yaml", TARIFFS[0])
    with (folder / "vertragsgen.yaml").open("a", encoding="utf-8") as settings:
        settings.write(CHOICES)
    found = Project.load(folder).prices(order("waermelieferung", {"datum": "2026-12-31"}))
    assert found["tarif"] == "alt"


@pytest.mark.parametrize("formula", [row[1].strip("`") for row in rows_below("| Shape |")])
def test_each_shape_of_formula_is_accepted(formula):
    symbols = dict.fromkeys(re.findall(r"\b(CO2|EF|G|S|W)\b", formula))
    factors = ("EF: {name: EF, wert: 0.2}" if s == "EF" else factor(s) for s in symbols)
    terms = "einheit: ct/kWh" + ", netto: 10" * ("AP" in formula)
    shape = one_formula(formula.replace("AP", "P"), *factors, terms=terms)
    assert list(shape.escalations["P"].factors) == list(symbols)


def test_each_window_begins_and_ends_where_the_page_says():
    windows = [row[0].strip("`") for row in rows_below("| `zeitraum` | On")[:-1]]
    factors = (one_formula("P0 * A/A0", factor("A", window=w)).file.faktoren["A"] for w in windows)
    periods = [list_window_periods(each.zeitraum, date(2029, 1, 1)) for each in factors]
    assert [(found[0].key, found[-1].key) for found in periods] == [
        ("2028-10", "2028-10"),
        ("2028-09", "2028-11"),
        ("2027-10", "2028-09"),
        ("2028-Q2", "2028-Q3"),
        ("2028", "2028"),
    ]


def test_every_key_of_a_tariff_and_every_value_of_a_letter_is_named():
    models = (
        *(file.TariffFile, file.PartYear, positions.Position, positions.Band, positions.FreePeriod),
        *(formulas.PriceFormula, formulas.Rounding, formulas.Factor, formulas.Window),
        *(
            formulas.SeriesChange,
            positions.NewPrice,
            waivers.Waiver,
            positions.Season,
            TariffChoice,
        ),
    )
    keys = {key for model in models for key in model.model_fields}
    assert keys - set(re.findall(r"\w+", PAGE)) == set()
    letters = (ROOT / "docs/clauses.md").read_text(encoding="utf-8").partition("## Letters")[2]
    assert {path.split(".")[1] for path in CHANGE_PATHS} <= set(re.findall(r"\w+", letters))
