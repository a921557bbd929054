"""`verify` finds every field that contradicts the rest."""

from dataclasses import replace

import pytest

import rcsviz
from rcsviz import examples


@pytest.fixture(scope="module")
def run():
    return rcsviz.solve(examples.sample("cluster"), "paper", epsilon=0.3, binary_search=True)


def with_last(result, field, **changes):
    rows = getattr(result, field)
    return {field: (*rows[:-1], rows[-1]._replace(**changes))}


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda r: {"guarantee": 0.5}, "below c(1 + ε)"),
        (lambda r: {"guarantee": 1.29}, "below c(1 + ε)"),
        (lambda r: {"oracle": "greedy"}, "at least 5.2"),
        (lambda r: {"oracle": "ptas"}, "below c(1 + ε)"),
        (lambda r: {"oracle": "fptas"}, "does not apply"),
        (lambda r: {"oracle": "large-capacity", "guarantee": 2.6}, "does not apply"),
        (lambda r: {"oracle": "magic"}, "no oracle"),
        (lambda r: {"oracle": None}, "needs the oracle"),
        (lambda r: {"epsilon": -0.1}, "between 0 and 1"),
        (lambda r: {"epsilon": 0.0001, "guarantee": 1.0001}, "more than the guarantee"),
        (lambda r: {"raw_objective": 1.0}, "below the lower bound"),
        (lambda r: {"raw_objective": 99.0}, "more than the guarantee"),
        (lambda r: {"raw_objective": r.lower_bound}, "never lengthens"),
        (lambda r: {"status": "stopped"}, "no guarantee"),
        (lambda r: {"status": "perfect"}, "no status"),
        (lambda r: {"method": "exact"}, "has no 'oracle'"),
        (lambda r: {"seconds": -1.0}, "'seconds'"),
        (lambda r: {"iterations": 3}, "outside the run"),
        (lambda r: {"lower_bound": -1.0}, "'lower_bound'"),
        (lambda r: {"trace": r.trace[::-1]}, "backwards"),
        (lambda r: with_last(r, "trace", lower_bound=30.0), "lower bound above"),
        (lambda r: with_last(r, "trace", upper_bound=3.0), "value below"),
        (lambda r: with_last(r, "trace", v=7.0), "cannot have"),
        (lambda r: with_last(r, "probes", lam=9.0), "below the lower bound"),
        (lambda r: with_last(r, "probes", trial=900.0), "does not hold"),
        (lambda r: with_last(r, "pieces", machines=(3,)), "has none"),
    ],
)
def test_an_edited_field_is_found(run, edit, words):
    assert rcsviz.verify(run) == []
    assert words in " ".join(rcsviz.verify(replace(run, **edit(run))))
