"""A project whose tariff has every shape, and a customer of it.

She has 18 kW, 24.000 kWh and 40 m³, and G0 = 125. In 2029 each index stands at 110, so the
Grundpreis is 52,50 € and the Arbeitspreis 0,99 times its base: 11,88 and 6,93 ct.
"""

import shutil
from pathlib import Path

from tests.after_signing.signed import NETWORK, record, rows, text
from tests.projects import copy_example, edit_yaml, order, write
from vertragsgen import Project

ORDER = order(NETWORK, {"objekt.warmwasser_m3": 40, "basiswerte": {"G": 125}})
SWITCH = {"tarifwahl": [{"tarif": "einfach", "unterschrift_ab": "2027-02-01"}]}


def shaped_project(folder, tariff=None, settings=None):
    """The example's own tariff stays, as `einfach`."""
    root = copy_example(folder, NETWORK, settings)
    (root / "tariftests.yaml").unlink()
    write(root / "tarife/einfach.yaml", (root / "tarif.yaml").read_text("utf-8"))
    shutil.copy(Path(__file__).with_name("tarif-formen.yaml"), root / "tarif.yaml")
    if tariff:
        edit_yaml(root / "tarif.yaml", tariff)
    values = (f"probe;{year};{100 + 5 * (year - 2026)}\n" for year in range(2024, 2033))
    write(root / "indizes/probe.csv", "reihe;periode;wert\n" + "".join(values))
    return Project.load(root)


def sign_shaped(project, changes=None):
    return record(project.assemble(ORDER | (changes or {})))


def table(document):
    """The other cells by the first cell, for the first row that has it."""
    return {cells[0]: cells[1:] for cells in reversed(rows(document))}


def has(document, *phrases):
    printed = text(document)
    return [phrase for phrase in phrases if phrase in printed] == list(phrases)
