"""Price letters, as their reader sees them."""

import csv
import json
import shutil
from datetime import date
from fractions import Fraction
from functools import cache
from io import BytesIO

import pytest
from pypdf import PdfReader

from tests.pricing.reading import blocks_of, calculate, half_up, text_of, worked_formulas
from tests.pricing.tariffs import case, factor, indices, one_formula
from tests.projects import EXAMPLES, SHARED, copy_example, edit_yaml, order, refusal, write
from vertragsgen.assembly.prices import ChangeView
from vertragsgen.engine.documents.jobs import Job
from vertragsgen.engine.documents.stages import run_job
from vertragsgen.engine.orders.order import load_layers
from vertragsgen.engine.project.loading import load_project
from vertragsgen.pricing.change import find_price_change

loaded = cache(lambda name: load_project(EXAMPLES / name))
AT_BASE = {"instandhaltung": 125, "lohn": 112, "brennstoff": 160, "strom": 28, "waermemarkt": 165}


def draft(name, on, changes=None, project=None):
    layers = load_layers(order(name, changes))
    job = Job("preisanpassung", on=date.fromisoformat(on))
    return run_job(project or loaded(name), layers, job).document


def letter(*arguments, **keywords):
    return text_of(blocks_of(draft(*arguments, **keywords).document))


def contracting(folder, years=(2026, 2027), **levels):
    """The example, with every index at its base unless `levels` says otherwise."""
    rows = [
        f"{code};{year}-Q{quarter};{value}"
        for code, value in (AT_BASE | levels).items()
        for year in years
        for quarter in (1, 2, 3, 4)
    ]
    values = write(folder / "werte.csv", "\n".join(("reihe;periode;wert", *rows)))
    return load_project(EXAMPLES / "contracting", (values,))


@pytest.mark.parametrize(
    ("name", "on", "count"),
    [
        ("contracting", "2029-01-01", 2),
        ("geringabnehmer", "2030-01-01", 2),
        ("vorvertrag-biogas", "2032-03-01", 1),
        ("vorvertrag-kommunal", "2034-01-01", 2),
        ("waermelieferung", "2029-01-01", 4),
    ],
)
def test_each_example_has_a_letter_that_can_be_recomputed(name, on, count):
    made = draft(name, on)
    worked = list(worked_formulas(blocks_of(made.document)))
    assert len(worked) == count
    for stages, printed in worked:
        assert half_up(stages[-1], len(printed.partition(",")[2])) == calculate(printed)
        # A consumer reads a price per MWh in ct/kWh: the same digits.
        assert printed.replace(",", "") in text_of(made.document.blocks).replace(",", "")
    assert "erfunden" in text_of(blocks_of(made.document))


def test_the_letter_itself_is_one_page():
    pages = PdfReader(BytesIO(draft("waermelieferung", "2029-01-01").pdf().data)).pages
    assert "Grüßen" in pages[0].extract_text()


def test_a_rise_for_a_firm_shows_net_first_with_the_fuel_share(tmp_path):
    project = contracting(tmp_path, brennstoff=176, waermemarkt="171,6")
    text = letter("contracting", "2028-01-01", project=project)
    # 92,40 × (1 + 0,50 × 0,10 + 0,35 × 0,04) = 98,31; fuel is 0,05 of 0,064.
    assert "netto brutto | 92,40 109,96 | 98,31 116,99 | +5,91 +7,03 | +6,4 +6,4" in text
    assert "steigen Ihre Jahreskosten um 1.241,10 € netto (1.476,91 € brutto)" in text
    assert "2.405,43 € netto (2.862,46 € brutto)" in text
    assert "78,1 % der Preisänderung (0,4620 von 0,5914 ct/kWh" in text
    assert "2. bis 3. Quartal 2027" in text
    assert "01.10.2027 92,40; 01.01.2028 98,31" in text
    assert "Überprüfung" not in text


def test_a_fall_for_a_consumer_shows_gross_first_in_cent(tmp_path):
    changes = {"kunde.verbraucher": "ja"}
    text = letter("contracting", "2028-01-01", changes, contracting(tmp_path, brennstoff=144))
    assert "ct/kWh | brutto netto | 10,996 9,240 | 10,446 8,778 | −0,550 −0,462" in text
    assert "sinken Ihre Jahreskosten um 1.154,54 € brutto (970,20 € netto)" in text
    assert "100,0 % der Preisänderung" in text


@pytest.mark.parametrize(
    ("levels", "share"),
    [
        ({"brennstoff": 176, "waermemarkt": "158,4"}, "138,9 %"),
        ({"brennstoff": "156,8", "waermemarkt": "181,5"}, "−40,0 %"),
    ],
)
def test_the_fuel_share_may_lie_outside_0_to_100(tmp_path, levels, share):
    text = letter("contracting", "2028-01-01", project=contracting(tmp_path, **levels))
    assert f"{share} der Preisänderung" in text


@pytest.mark.parametrize(
    ("fuel", "words"),
    [(256, None), ("256,1", "30,03 % über"), (64, None), ("63,9", "30,03 % unter")],
)
def test_the_review_is_mentioned_beyond_thirty_percent(tmp_path, fuel, words):
    text = letter("contracting", "2028-01-01", project=contracting(tmp_path, brennstoff=fuel))
    assert words in text if words else "Überprüfung" not in text


@pytest.mark.parametrize(
    ("name", "on", "changes"),
    [
        ("contracting", "2028-01-02", {}),
        ("contracting", "2027-10-01", {}),
        ("geringabnehmer", "2028-01-01", {}),
        ("vorvertrag-biogas", "2030-03-01", {}),
        ("vorvertrag-kommunal", "2032-01-01", {}),
        ("vorvertrag-kommunal", "2031-01-01", {"optionen.anschluss": "ruhend"}),
        ("waermelieferung", "2027-01-01", {}),
    ],
)
def test_there_is_no_letter_on_a_day_without_a_change(name, on, changes):
    assert draft(name, on, changes) is None


def test_there_is_no_letter_if_the_indices_leave_the_price_as_it_is(tmp_path):
    assert draft("contracting", "2028-01-01", project=contracting(tmp_path)) is None


def test_a_letter_is_refused_while_an_index_value_is_missing():
    found = refusal(draft, "geringabnehmer", "2060-01-01")
    assert {finding.rule for finding in found} == {"index-fehlt"}


def test_a_change_of_vat_alone_gives_a_letter_without_a_calculation():
    changes = {"datum": "2021-01-15", "lieferbeginn": "2021-10-01"}
    made = draft("vorvertrag-biogas", "2022-10-01", changes)
    text = text_of(blocks_of(made.document))
    # 1.492,34 € net bear 283,54 € at 19 % and 104,46 € at 7 %.
    assert "sinken Ihre Jahreskosten um 179,08 € brutto." in text
    assert (
        "auf Wärme beträgt von diesem Tag an 7 %" in text
        and "0,064 €/kWh brutto bei 19 % USt." in text
    )
    assert len(made.document.annexes) == 1


def test_when_net_rises_and_gross_falls_the_sentence_names_only_the_gross(tmp_path):
    project = contracting(tmp_path, (2021, 2022), brennstoff=176)
    changes = {"datum": "2022-01-15", "lieferbeginn": "2022-08-01"}
    # 32.872,56 € before; (27.624,00 + 970,20) × 1,07 = 30.595,79 € after.
    assert "sinken Ihre Jahreskosten um 2.276,77 € brutto." in letter(
        "contracting", "2022-10-01", changes, project
    )


def test_a_chain_shows_the_earlier_index_value_with_its_period():
    text = letter("vorvertrag-biogas", "2032-03-01")
    assert "FWalt | Wert bei der vorigen Anpassung | Oktober 2030 | 121,1" in text
    assert "entfällt" not in text


def test_a_dated_levy_and_an_ended_position_stand_in_the_comparison(tmp_path):
    folder = copy_example(tmp_path, "geringabnehmer")
    levy = {
        "name": "Umlage",
        "einheit": "ct/kWh",
        "netto": {"2027-01-01": "0", "2028-10-01": "0.5"},
    }
    rent = {"name": "Miete", "einheit": "€/Jahr", "netto": "30", "endet_nach": "1 Jahr"}
    edit_yaml(folder / "tarif.yaml", {"positionen.umlage": levy, "positionen.miete": rent})
    text = letter("geringabnehmer", "2028-10-01", project=load_project(folder))
    assert "Miete (entfällt) €/Jahr | brutto netto | 35,70 30,00 | 0,00 0,00" in text
    assert "steigen Ihre Jahreskosten um 11,90 € brutto (10,00 € netto)" in text


@pytest.mark.parametrize("download", ["61111-0002_table_de_2024.csv", "61111-0002_ffcsv_new.zip"])
def test_a_real_download_yields_the_letters_for_a_list(cli, tmp_path, download):
    source = SHARED / "data" / "destatis" / download
    if not source.exists():
        pytest.skip("no Destatis downloads beside the checkout")
    folder = copy_example(tmp_path, "geringabnehmer")
    shutil.copy(source, folder / "indizes")
    write(folder / "indizes" / "oel.csv", "reihe;periode;wert\nheizoel;2022;210\nheizoel;2023;175")
    edit_yaml(folder / "tarif.yaml", {"faktoren.VPI.basiswert": "103.1"})
    head = "Vertragsnummer;Datum;Lieferbeginn;Nachname;Straße;PLZ;Ort;objekt.waermebedarf_kwh"
    rows = [
        f"{number};15.01.2021;01.10.{year};Muster;Weg 1;37999;Musterrode;{kwh};20;100"
        for number, year, kwh in (("A", 2021, 8000), ("B", 2022, 2000), ("C", 2023, 8000))
    ]
    head += ";objekt.leitung_m;objekt.wohnflaeche_m2"
    table = write(folder / "liste.csv", "\n".join((head, *rows)))
    flags = ("--document", "preisanpassung", "--on", "2024-01-01", "--format", "docx")
    assert cli("batch", table, *flags, "--jobs", 1, "--out", "briefe").code == 0

    # The published annual mean of 2023 is 116,7, and heat bore 7 % VAT.
    vpi = Fraction(1167, 1031)
    base, work = half_up(500 * vpi, 2), half_up(Fraction(20 * 175, 140) + 80 * vpi, 2)
    records = sorted((tmp_path / "briefe").glob("*-preisanpassung-*.json"))
    for path, mwh in zip(records, (8, Fraction(32, 10)), strict=True):
        yearly = json.loads(path.read_bytes())["preise"]["jahreskosten"]
        expected = half_up((base + half_up(work * mwh, 2)) * Fraction(107, 100), 2)
        assert Fraction(yearly["brutto"]) == expected
    report = (tmp_path / "briefe" / "bericht.csv").read_text(encoding="utf-8-sig").splitlines()
    [unchanged] = (row for row in csv.reader(report, delimiter=";") if "C" in row)
    assert "kein Preis" in " ".join(unchanged)


def test_a_letter_warns_of_a_misnamed_copy_of_its_wording(tmp_path):
    folder = copy_example(tmp_path)
    write(folder / "clauses" / "preisanpasung.md", "---\ntitel: Preise\n---\nNeue Preise.\n")
    findings = draft("contracting", "2029-01-01", project=load_project(folder)).findings
    assert [finding.rule for finding in findings] == ["preise-ohne-akte", "klausel-ungenutzt"]


FUEL = factor("G", more="rolle: brennstoff")
RISING = indices(g={2026: 100, 2027: 140, 2028: 154}, w=dict.fromkeys((2027, 2028), 100))


def calculation(tariff, on, store=RISING, **order):
    change = find_price_change(tariff, case(**order), store, date.fromisoformat(on))
    return text_of(ChangeView(change, False).block("preisberechnung", {}))


def test_a_limit_on_the_step_is_booked_neither_to_an_idle_factor_nor_as_rounding():
    rule = "termine: 1. Januar, obergrenze: 'P_alt * 1,1'"
    limited = one_formula("P0 * (0,5 * G/G0 + 0,5 * W/W0)", FUEL, factor("W"), rule=rule)
    # The formula gives 12,00 and 12,70; the limit lets 11,00 and 12,10 through.
    first, second = (calculation(limited, f"{year}-01-01") for year in (2028, 2029))
    assert "| 100 | 140 | +1,0000\nIndex W | 100 | 100 | 0,0000" in first
    assert "100,0 % der Preisänderung" in first
    assert "begrenzte Änderung |  |  | +1,0000" in second and "| 140 | 154 | +0,1000" in second
    assert "9,1 % der Preisänderung (0,1000 von 1,1000" in second and "Rundung" not in second


def test_a_chain_on_the_ratio_of_two_windows_has_contributions_that_sum_to_the_change():
    earlier = factor("G", window="{jahre: -2}", more="rolle: brennstoff").replace("G:", "V:")
    chain = one_formula("P_alt * (0,5 + 0,5 * G/V)", FUEL, earlier)
    # 12,00 × (0,5 + 0,5 × 154/140) = 12,60
    text = calculation(chain, "2029-01-01")
    assert "100,0 % der Preisänderung (0,6000 von 0,6000" in text and "Rundung" not in text


def test_a_price_that_only_vat_changes_has_no_fuel_share():
    shape = one_formula("P0 * G/G0", FUEL, rule="termine: 1. Oktober")
    text = calculation(shape, "2022-10-01", indices(g={2021: "100.01"}), start="2022-01-01")
    assert "unverändert" in text and "Preisänderung" not in text


def test_a_letter_states_a_free_period_to_its_end_but_no_saving_at_the_new_price(tmp_path):
    folder = copy_example(tmp_path, "waermelieferung")
    edit_yaml(folder / "tarif.yaml", {"positionen.grundpreis.frei": "15 Monate"})
    during, next_day, later = (
        letter("waermelieferung", f"{year}-01-01", project=load_project(folder))
        for year in (2028, 2029, 2030)
    )
    words = "bis zum 31. Dezember 2028 entfällt"
    assert words in during and "Das spart" not in during
    assert words not in next_day and words not in later
    assert "erstmals berechnen wir: Grundpreis." in next_day
