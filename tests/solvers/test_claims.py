"""`verify` finds every field that contradicts the rest, and no size of prices fools it."""

import math
from dataclasses import replace
from fractions import Fraction

import pytest

import rcsviz
from benchmarks.cases import FOLDER
from rcsviz import Resource, ResourceInstance, Task, examples
from rcsviz.model import Lag, Piece
from rcsviz.model.result import Leaf
from tests.support import needs_cases

NAN = math.nan


@pytest.fixture(scope="module")
def run():
    return rcsviz.solve(examples.sample("cluster"), "paper", epsilon=0.3, binary_search=True)


def with_last(result, field, **changes):
    rows = getattr(result, field)
    return {field: (*rows[:-1], rows[-1]._replace(**changes))}


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda run: {"guarantee": 0.5}, "below c(1 + ε)"),
        (lambda run: {"guarantee": 1.29}, "below c(1 + ε)"),
        (lambda run: {"guarantee": NAN}, "'guarantee'"),
        (lambda run: {"guarantee": math.inf}, "'guarantee'"),
        (lambda run: {"raw_objective": NAN}, "'raw_objective'"),
        (lambda run: {"epsilon": NAN}, "between 0 and 1"),
        (lambda run: {"objective": NAN}, "value is"),
        (lambda run: {"lower_bound": NAN}, "'lower_bound'"),
        (lambda run: {"lag_prices": (1.0,)}, "prices for lags"),
        (lambda run: with_last(run, "probes", lam=NAN), "not positive"),
        (lambda run: with_last(run, "probes", high=NAN), "does not hold"),
        (lambda run: {"oracle": "greedy"}, "at least 5.2"),
        (lambda run: {"oracle": "ptas"}, "below c(1 + ε)"),
        (lambda run: {"oracle": "fptas"}, "does not apply"),
        (lambda run: {"oracle": "large-capacity", "guarantee": 2.6}, "does not apply"),
        (lambda run: {"oracle": "magic"}, "no oracle"),
        (lambda run: {"oracle": None}, "needs the oracle"),
        (lambda run: {"epsilon": -0.1}, "between 0 and 1"),
        (lambda run: {"epsilon": 0.0001, "guarantee": 1.0001}, "more than the guarantee"),
        (lambda run: {"raw_objective": 1.0}, "below the lower bound"),
        (lambda run: {"raw_objective": 99.0}, "more than the guarantee"),
        (lambda run: {"raw_objective": run.lower_bound}, "never lengthens"),
        (lambda run: {"status": "stopped"}, "no guarantee"),
        (lambda run: {"status": "perfect"}, "no status"),
        (lambda run: {"method": "exact"}, "has no 'oracle'"),
        (lambda run: {"seconds": -1.0}, "'seconds'"),
        (lambda run: {"iterations": 3}, "outside the run"),
        (lambda run: {"lower_bound": -1.0}, "'lower_bound'"),
        (lambda run: {"trace": run.trace[::-1]}, "backwards"),
        (lambda run: with_last(run, "trace", lower_bound=30.0), "lower bound above"),
        (lambda run: with_last(run, "trace", upper_bound=3.0), "value below"),
        (lambda run: with_last(run, "trace", v=7.0), "cannot have"),
        (lambda run: with_last(run, "probes", lam=9.0), "below the lower bound"),
        (lambda run: with_last(run, "probes", trial=900.0), "does not hold"),
        (lambda run: with_last(run, "pieces", machines=(3,)), "has none"),
    ],
)
def test_an_edited_field_is_found(run, edit, words):
    assert rcsviz.verify(run) == []
    assert words in " ".join(rcsviz.verify(replace(run, **edit(run))))


def test_a_vacuous_guarantee_is_no_fault(run):
    assert rcsviz.verify(replace(run, oracle="ptas", guarantee=1e300)) == []


TASKS = [Task("a", 4, {"r": 1}), Task("b", 2, {"r": 1}), Task("c", 2, {"r": 1})]
TWO_AT_ONCE = ResourceInstance(TASKS, [Resource("r", 2)])
ONE_BY_ONE = (Piece("a", 0, 4), Piece("b", 5, 7), Piece("c", 8, 10))
KINDS_OF_PROOF = {
    "plain": (TWO_AT_ONCE, {}),
    "dated": (replace(TWO_AT_ONCE, tasks=[*TASKS[:2], replace(TASKS[2], release=1)]), {}),
    "project": (replace(TWO_AT_ONCE, precedences=[("b", "c")]), {}),
    "lag": (replace(TWO_AT_ONCE, lags=[Lag("b", "c", lag=1)]), {}),
    "budget": (TWO_AT_ONCE, {"max_preemptions": 0}),
}


@pytest.mark.parametrize("price", [5e-324, 1e-320, 1e-300, 1.0, 1e100, 1e308, math.inf, NAN, -1.0])
@pytest.mark.parametrize("kind", KINDS_OF_PROOF)
def test_no_size_of_price_proves_too_much(kind, price):
    instance, settings = KINDS_OF_PROOF[kind]
    best = rcsviz.solve(instance, **settings)
    assert best.objective <= 5
    false = replace(best, pieces=ONE_BY_ONE, objective=10, lower_bound=10, fraction=None, trace=(), branching=())
    for prices in ({"a": price}, dict.fromkeys("abc", price), {"a": 1.0, "c": price}):
        assert rcsviz.verify(replace(false, prices=prices))
        assert rcsviz.verify(replace(false, prices=prices, status="approximate", lower_bound=1, fraction=Fraction(10)))
    for rows in ((), (0,), (0, 0), (0, 1, 2)):
        assert rcsviz.verify(replace(false, branching=(Leaf(rows, (price,) * len(rows)),)))
    if instance.lags:
        assert rcsviz.verify(replace(false, lag_prices=(price,)))


@pytest.mark.parametrize("factor", [2.0**-1070, 1e-300, 1e90])
@pytest.mark.parametrize("kind", KINDS_OF_PROOF)
def test_any_multiple_of_the_prices_proves_the_same(kind, factor):
    instance, settings = KINDS_OF_PROOF[kind]
    result = rcsviz.solve(instance, **settings)
    multiplied = replace(
        result,
        prices={name: price * factor for name, price in result.prices.items()},
        lag_prices=tuple(price * factor for price in result.lag_prices),
    )
    assert rcsviz.verify(multiplied) == []


@pytest.mark.parametrize("price", [5e-324, 1.0, 1e100])
def test_a_leaf_proves_what_it_should_at_any_size(price):
    result = rcsviz.solve(KINDS_OF_PROOF["project"][0], polish=False)
    assert rcsviz.verify(replace(result, prices={}, branching=(Leaf((0,), (price,)),))) == []


def test_a_guarantee_cannot_rest_on_a_stated_bound():
    result = rcsviz.solve(KINDS_OF_PROOF["project"][0], "paper")
    assert "times the proved lower bound" in " ".join(rcsviz.verify(replace(result, checked_bound=0.0)))


@needs_cases
@pytest.mark.parametrize(
    ("name", "words"), [("tiny_prices", "does not follow"), ("edited_guarantee", "below c(1 + ε)")]
)
def test_known_forgeries(name, words):
    assert words in " ".join(rcsviz.verify(rcsviz.read_result(FOLDER / "faults" / f"{name}.result.json")))
