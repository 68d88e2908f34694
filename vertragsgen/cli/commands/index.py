"""vertragsgen index"""

from argparse import Namespace

from vertragsgen.cli.output import Output
from vertragsgen.pricing.indices import read_index_file


def run(arguments: Namespace, output: Output) -> int:
    found = read_index_file(arguments.file)
    if output.as_json:
        output.json({"reihen": [series.to_data() for series in found]})
        return 0
    rows = (
        (
            s.code,
            s.name,
            s.base or "",
            min(s.values, default=""),
            max(s.values, default=""),
            str(len(s.values)),
        )
        for s in found
    )
    output.table(("Reihe", "Name", "Basis", "von", "bis", "Werte"), rows, right=(5,))
    return 0
