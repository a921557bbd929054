"""Sentences state the figures that hold, and tell a proved claim from a stated one."""

import re
from dataclasses import replace
from itertools import pairwise

import pytest

import rcsviz
from rcsviz import ResourceInstance, Task, examples
from rcsviz.analysis import summary
from rcsviz.analysis.chromatic import ordinary_colouring
from rcsviz.analysis.colours import comparison, heaviest_clique_found
from rcsviz.cli import main
from rcsviz.model import Piece
from rcsviz.proofs.certificate import OUT_OF_TIME
from rcsviz.ui import reopen
from tests.support import all_configurations, graph_instance, optimum, resource_instance


def figure_after(words, text):
    return float(re.search(rf"{words} (?:\d+/\d+ [=≈] )?(\d+(?:\.\d+)?)", text)[1])


def proved_by_prices(result):
    """The price of all work, over the most that any configuration earns."""
    earnings = (
        sum(result.prices.get(name, 0) * rate for name, rate in rates.items())
        for rates in all_configurations(result.instance)
    )
    return sum(result.prices.values()) / max(earnings)


@pytest.mark.parametrize("seed", range(15))
def test_the_figures_of_a_colouring(seed):
    graph = graph_instance(seed)
    result = rcsviz.solve(graph)
    cuts = sorted({time for piece in result.pieces for time in (piece.start, piece.end)})
    classes = {
        frozenset(piece.task for piece in result.pieces if piece.start <= start and end <= piece.end)
        for start, end in pairwise(cuts)
    }
    sentence = summary.sentence(result)
    assert figure_after("With", sentence) == len(classes - {frozenset()})
    assert figure_after("total weight", sentence) == pytest.approx(optimum(graph), rel=1e-5)


@pytest.mark.parametrize("graph", [examples.cycle(5), examples.cycle(7), examples.petersen()])
def test_the_prices_prove_what_the_comparison_says(graph):
    result = rcsviz.solve(graph)
    words = comparison(result, heaviest_clique_found(graph), ordinary_colouring(graph))
    assert figure_after("the prices prove", words) == pytest.approx(proved_by_prices(result), rel=1e-5)


def test_a_bound_that_was_rounded_up_is_not_credited_to_the_prices():
    sentence = summary.sentence(rcsviz.solve(examples.sample("three_on_two"), max_preemptions=0))
    assert (
        "The prices add up to 3, and from there the next length that the best such schedule can have is 4" in sentence
    )


@pytest.mark.parametrize("budget", [0, 1, None])
@pytest.mark.parametrize("seed", range(10))
def test_the_prices_prove_what_they_are_said_to(seed, budget):
    result = rcsviz.solve(resource_instance(seed, most=5), max_preemptions=budget)
    sentence = summary.sentence(result)
    if "The prices prove" in sentence:
        assert proved_by_prices(result) == pytest.approx(result.objective, rel=1e-5)
    elif "add up to" in sentence:
        assert proved_by_prices(result) >= figure_after("add up to", sentence) * (1 - 1e-5)
    else:
        assert "The search states" in sentence


def test_a_bound_without_prices_is_not_credited_to_them():
    late_milestone = ResourceInstance([Task("work", 1), Task("opening", 0, release=9)])
    assert "The instance itself shows" in summary.sentence(rcsviz.solve(late_milestone))


def test_at_most_is_rounded_up():
    result = rcsviz.solve(examples.sample("three_on_two"), "paper")
    nearly = replace(result, status="approximate", objective=1.000_123_4, raw_objective=1.000_123_4, lower_bound=1)
    assert "within 0.0124%" in summary.sentence(nearly)
    assert "at most 1.001 × the optimum" in summary.ratio_sentence(nearly)


@pytest.fixture
def only_stated():
    """It takes 6 and calls that optimal, where 4 will do."""
    best = rcsviz.solve(examples.sample("three_on_two"), max_preemptions=0)
    one_by_one = tuple(Piece(name, 2 * k, 2 * k + 2, (0,)) for k, name in enumerate(best.instance.names))
    return replace(best, pieces=one_by_one, objective=6, lower_bound=6, checked_bound=0, fraction=None, trace=())


def test_a_stated_optimum_is_never_called_proved(only_stated):
    assert rcsviz.verify(only_stated) == []
    assert (only_stated.proved_bound, only_stated.is_proved_optimal) == (0, False)
    assert summary.status_text(only_stated) == "optimal as stated, not proved"
    assert summary.bound_label(only_stated) == "Stated lower bound"
    assert "no proof of that has been checked" in summary.sentence(only_stated)
    assert "rests on the search alone" in rcsviz.bottleneck(only_stated).sentence
    assert "rests on the search alone" in reopen.rechecked(only_stated).instance.notices[-1]


def test_the_first_line_of_verify_tells_a_stated_bound(only_stated, tmp_path, capsys):
    rcsviz.save(only_stated, tmp_path / "result.json")
    assert main(["verify", str(tmp_path / "result.json")]) == 0
    first_line = capsys.readouterr().out.splitlines()[0]
    assert first_line == "valid: value 6, proved lower bound 0, stated lower bound 6 (not proved)"


def test_a_proof_that_took_too_long_to_recheck_is_only_stated(monkeypatch):
    monkeypatch.setattr(reopen, "verify", lambda result, stop: [f"The lower bound {OUT_OF_TIME}"])
    result = reopen.rechecked(rcsviz.solve(examples.petersen()))
    assert (result.fraction, result.is_proved_optimal) == (None, False)
    assert "The file states that no colouring is lighter" in summary.sentence(result)
