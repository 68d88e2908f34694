import json

import pytest

from tests.tables.fuzzing import damaged_copies
from tests.tables.lists import CLEAN, FILES, ORDERS, read
from vertragsgen.findings import VertragsgenError

SAMPLES = {
    "csv": CLEAN.encode(),
    "json": json.dumps(ORDERS, default=str).encode(),
    "jsonl": "\n".join(json.dumps(order, default=str) for order in ORDERS).encode(),
    **{path.suffix: path.read_bytes() for path in sorted(FILES.iterdir())},
}


@pytest.mark.parametrize("sample", SAMPLES.values(), ids=SAMPLES)
def test_a_damaged_list_gives_rows_or_findings(tmp_path, sample):
    for content in damaged_copies(sample, 60):
        try:
            customers = read(tmp_path, content)
        except VertragsgenError as error:
            assert all(finding.file and finding.mend for finding in error.findings)
        else:
            assert len(list(customers)) == len(customers)
