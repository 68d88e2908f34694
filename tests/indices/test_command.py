from tests.indices import samples
from tests.indices.samples import saved


def test_index_lists_each_series_with_base_and_range(cli, tmp_path):
    call = cli("index", saved(tmp_path, samples.TABLE_NEW))
    assert call.code == 0
    assert call.out.splitlines()[2].split() == [
        *("PREIS1", "Verbraucherpreisindex", "2020=100", "2023-12", "2024-01", "2", "2024-01")
    ]


def test_index_gives_its_values_as_json(cli, tmp_path):
    (series,) = cli("index", saved(tmp_path, samples.OWN), "--json").json["reihen"]
    assert (series["code"], series["name"], series["basis"]) == ("holz", "holz", "2020=100")
    assert series["werte"] == {"2023-12": "101.5", "2024-01": "102.0", "2024-Q1": "103"}


def test_index_refuses_another_table(cli, tmp_path):
    call = cli("index", saved(tmp_path, "Name;Ort\nA;B\n"), "--json")
    assert (call.code, call.json["befunde"][0]["regel"]) == (1, "index-format")
