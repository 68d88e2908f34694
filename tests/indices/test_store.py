import pickle
from decimal import Decimal

import pytest

from tests.indices import samples
from tests.indices.samples import saved
from vertragsgen.findings import VertragsgenError
from vertragsgen.pricing.indices import IndexStore, Observation

HEAD = "reihe;periode;wert;basis\n"


def store(folder, *contents, replacement=None):
    files = [saved(folder, content, f"{n}.csv") for n, content in enumerate(contents)]
    return IndexStore.load(files, [saved(folder, replacement)] if replacement else [])


def fault(ask, *arguments):
    with pytest.raises(VertragsgenError) as raised:
        ask(*arguments)
    (finding,) = raised.value.findings
    return finding


def test_a_value_comes_with_flag_base_and_file(tmp_path):
    indices = pickle.loads(pickle.dumps(store(tmp_path, samples.OWN)))
    expected = Observation(Decimal("102.0"), True, "2020=100", str(tmp_path / "0.csv"))
    assert indices.require("Holz", "2024-01", "2020=100") == expected
    assert indices.periods("holz") == ("2023-12", "2024-01", "2024-Q1")
    assert indices.get("holz", "2024") is indices.get("kohle", "2024") is None


def test_an_absent_value_names_series_period_and_range(tmp_path):
    indices = store(tmp_path, samples.OWN)
    assert fault(indices.require, "holz", "2024-02").text == (
        "Die Reihe „holz“ hat für 2024-02 keinen Wert; ihre Werte reichen von 2023-12 bis 2024-01."
    )
    assert "Meinten Sie „holz“?" in fault(indices.require, "holtz", "2024-02").mend


def test_files_that_differ_fail_only_for_the_value_in_dispute(tmp_path):
    indices = store(tmp_path, HEAD + "a;2023;1,0;\na;2024;2;\n", HEAD + "a;2023;1;\na;2024;3;\n")
    assert indices.require("a", "2023").value == 1
    finding = fault(indices.get, "a", "2024")
    assert finding.rule == "index-widerspruch"
    assert all(word in finding.text for word in ("„a“", "2024", "0.csv", "1.csv"))


def test_bases_are_never_mixed(tmp_path):
    indices = store(tmp_path, HEAD + "a;2020;106;2015\na;2019;105;2015\n", HEAD + "a;2020;100;2020")
    assert indices.require("a", "2020", "2015=100").value == 106
    assert fault(indices.get, "a", "2020").rule == "index-basis"
    assert "2015=100" in fault(indices.get, "a", "2019", "2020=100").text


@pytest.mark.parametrize("name", ["PREIS1", "vpi", "Verbraucherpreisindex", "61111-0002"])
def test_downloads_in_any_format_and_language_join_into_one_series(tmp_path, name):
    indices = store(tmp_path, samples.TABLE_NEW, samples.TABLE_OLD, samples.FLAT_NEW)
    assert len(indices.find(name)) == 3
    assert not indices.require(name, "2024-01").provisional


def test_a_replacement_takes_the_place_of_the_whole_series_under_any_name(tmp_path):
    own = HEAD + "VPI;2001;1;\nb;2001;2;\n"
    indices = store(tmp_path, own, replacement=samples.TABLE_NEW)
    assert (indices.periods("VPI"), indices.periods("b")) == (("2023-12", "2024-01"), ("2001",))
    assert store(tmp_path, samples.TABLE_NEW, replacement=own).periods("VPI") == ("2001",)


def test_a_label_finds_a_series_but_never_adds_to_another(tmp_path):
    indices = store(tmp_path, samples.FLAT_OLD, HEAD + "strom;2024-01;31,2;\n")
    assert indices.require("Fernwärme", "2023-12").value == Decimal("101.5")
    assert indices.periods("strom") == ("2024-01",)


def test_one_code_in_two_statistics_must_be_told_apart(tmp_path):
    row = samples.FLAT_HEAD + "{};2023;DG;D;GP19-35;Energie;{};2021=100;PRE001;Index;e\n"
    indices = store(tmp_path, row.format(61241, "120,0"), row.format(61411, "130,0"))
    assert "61241/GP19-35, 61411/GP19-35" in fault(indices.get, "GP19-35", "2023").mend
    assert indices.require("61411/GP19-35", "2023").value == 130


def test_two_measures_from_two_downloads_are_not_joined(tmp_path):
    row = samples.FLAT_HEAD + "62221;{};DG;D;WZ08-D;Energie;{};2020=100;{};Index;e\n"
    indices = store(tmp_path, row.format(2023, "104,0", "VST1"), row.format(2024, "125,0", "VST2"))
    assert "62221/VST1/WZ08-D, 62221/VST2/WZ08-D" in fault(indices.get, "WZ08-D", "2023").mend
    assert indices.periods("62221/VST2/WZ08-D") == ("2024",)


def test_a_label_joins_two_codes_only_across_a_change_of_base(tmp_path):
    row = samples.FLAT_HEAD + "61241;{};DG;D;{};Strom;120,0;{}=100;PRE001;Index;e\n"
    first = row.format(2023, "GP19-351", 2021)
    indices = store(tmp_path, first, row.format(2024, "GP19-3511", 2021))
    assert fault(indices.get, "Strom", "2023").rule == "index-mehrdeutig"
    rebased = store(tmp_path, first, row.format(2020, "GP09-351", 2015))
    assert rebased.periods("Strom") == ("2020", "2023")


def test_the_faults_of_all_files_come_at_once(tmp_path):
    with pytest.raises(VertragsgenError) as raised:
        IndexStore.load([tmp_path / "fehlt.csv"], [saved(tmp_path, "")])
    assert [finding.rule for finding in raised.value.findings] == ["datei", "index-format"]
