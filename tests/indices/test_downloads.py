"""Real downloads, where they lie beside the checkout."""

from decimal import Decimal
from pathlib import Path

import pytest

from vertragsgen.german.numbers import round_half_up
from vertragsgen.pricing.indices import IndexStore, read_index_file

FOLDER = Path(__file__).parents[3] / "shared" / "data" / "destatis"
TABLE, FLAT = "61111-0002_table_de_2024.csv", "61111-0002_ffcsv_new.zip"
GOODS, WAGES = "61111-0003_ffcsv_old.csv", "62361-0001_ffcsv_new.csv"
OWN = "fernwaerme-2000-2013.csv"

pytestmark = pytest.mark.skipif(not FOLDER.is_dir(), reason="needs the Destatis downloads")


def mean(indices, code, year):
    months = (indices.require(code, f"{year}-{month:02}").value for month in range(1, 13))
    return round_half_up(sum(months) / 12, 1)


@pytest.mark.parametrize(
    ("file", "code", "base", "published"),
    [
        (TABLE, "VPI", "2020=100", {"1991-01": "60.5", "2022-10": "113.5", "2024-10": "120.2"}),
        (GOODS, "CC13-0455", "2020=100", {"2021": "101.0", "2022": "125.8", "2023": "138.5"}),
        (WAGES, "VST075", "2022=100", {"2023-02": "98.2"}),
        (WAGES, "VST074", "2022=100", {"2023-02": "93.9"}),
        (OWN, "fernwaerme", None, {"2012-10": "117.4"}),
        (OWN, "fernwaerme_erzeuger", None, {"2012-10": "148.9"}),
    ],
)
def test_published_values_are_read(file, code, base, published):
    indices = IndexStore.load([FOLDER / file])
    seen = {period: indices.require(code, period) for period in published}
    assert {period: str(one.value) for period, one in seen.items()} == published
    assert {one.base for one in seen.values()} == {base}


def test_table_and_flat_file_agree_on_every_month():
    (table,), (flat,) = read_index_file(FOLDER / TABLE), read_index_file(FOLDER / FLAT)
    assert table.to_data() == flat.to_data()
    assert len(table.values) == 33 * 12 + 10
    assert "2024-11" not in table.values


def test_the_months_give_the_published_annual_means():
    indices = IndexStore.load(FOLDER.iterdir())
    means = [mean(indices, "VPI", year) for year in (2021, 2022, 2023)]
    assert means == [Decimal("103.1"), Decimal("110.2"), Decimal("116.7")]
    for code in ("fernwaerme", "fernwaerme_erzeuger"):
        for year in range(2000, 2013):
            assert mean(indices, code, year) == indices.require(code, str(year)).value
