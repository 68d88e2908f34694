import os
import subprocess
import sys

import pytest

from tests.projects import ROOT, write
from vertragsgen.german.text import join_words

PRINT_SAMPLES = """
import os
from datetime import date
from decimal import Decimal
from vertragsgen.german import dates, numbers, text
print(dates.format_date(date(2027, 3, 1)), numbers.format_euro(Decimal("-1234.5")), sep="|")
print(text.join_words("ABC"), os.environ["TZ"], sep="|")
"""


@pytest.mark.parametrize("zone", ["Pacific/Kiritimati", "Nirgendwo", "leere-datei", "ordner"])
def test_the_process_locale_and_time_zone_change_nothing(tmp_path, zone):
    write(tmp_path / "leere-datei", "")
    (tmp_path / "ordner").mkdir()
    foreign = dict.fromkeys(("LANGUAGE", "LC_ALL", "LC_TIME", "LC_NUMERIC"), "ar_EG.UTF-8")
    environment = os.environ | foreign | {"TZ": zone, "PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"}
    command = [sys.executable, "-c", PRINT_SAMPLES]
    printed = subprocess.check_output(command, cwd=tmp_path, env=environment, encoding="utf-8")
    assert printed.splitlines() == ["1.\xa0März 2027|−1.234,50\xa0€", f"A, B und C|{zone}"]


@pytest.mark.parametrize(
    ("words", "joined"),
    [
        ([], ""),
        (["A"], "A"),
        (["A", "B"], "A und B"),
        (["{0}", "{1}", "{", "D"], "{0}, {1}, { und D"),
    ],
)
def test_words_are_joined_as_a_german_list(words, joined):
    assert join_words(words) == joined
    assert join_words(iter(words), "oder") == joined.replace("und", "oder")
