"""Files as people keep them, with their right values."""

import csv
import json
import re
import shlex

import pytest

import rcsviz
from benchmarks.cases import FOLDER
from rcsviz.cli import main
from tests.support import assert_sound

LISTING = FOLDER / "typed" / "expected.tsv"
ROWS = list(csv.DictReader(LISTING.read_text().splitlines(), delimiter="\t")) if LISTING.is_file() else []


@pytest.mark.parametrize("case", ROWS, ids=lambda case: case["file"])
def test_typed_files(case, capsys):
    status = main(["solve", str(FOLDER / "typed" / case["file"]), "--json", *shlex.split(case["options"])])
    out, err = capsys.readouterr()
    if not case["optimum"] or case["file"] == "false_bound.mm":  # whose value needs another mode
        assert re.search(case["or_says"], err)
        assert status == (0 if case["optimum"] else 2)
        return
    assert status == 0, err
    result = rcsviz.read_result(json.loads(out))
    assert_sound(result)
    assert (result.objective, result.instance.unit) == (
        pytest.approx(float(case["optimum"])),
        case["unit"] or result.instance.unit,
    )
    assert err.startswith("Read ")
