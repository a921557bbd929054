from fractions import Fraction

import pytest

import rcsviz
from rcsviz.examples.puzzles import puzzles
from tests.support import all_configurations, assert_sound


def best_on_the_grid(instance, grid):
    """Tries every configuration in every cell. A state is the share of each task that is left, and the value so far."""
    names = instance.names
    dates = dict(zip(names, instance.dates, strict=True))
    moves = [
        {name: Fraction(rate).limit_denominator(100) * grid for name, rate in configuration.items()}
        for configuration in all_configurations(instance)
    ]
    states = {(Fraction(1),) * len(names): 0}
    done, now = (0,) * len(names), 0
    while now < states.get(done, 99):
        following = {}
        for state, value in states.items():
            left = dict(zip(names, state, strict=True))
            barred = {name for name in names if dates[name][0] > now}
            barred |= {second for first, second in instance.links if left[first]}
            obliged = {name for name in instance.unbroken if 0 < left[name] < 1}
            for move in moves:
                if barred & move.keys() or obliged - move.keys() or any(move[name] > left[name] for name in move):
                    continue
                after = tuple(left[name] - move.get(name, 0) for name in names)
                reached = max([value, *(now + grid + dates[name][1] for name in move)])
                following[after] = min(reached, following.get(after, reached))
        states, now = following, now + grid
    return states[done]


@pytest.mark.parametrize("name", puzzles())
def test_the_optimum_is_proved(name):
    puzzle = puzzles()[name]
    result = rcsviz.solve(puzzle.instance)
    assert_sound(result)
    assert result.is_proved_optimal
    assert result.objective == pytest.approx(puzzle.optimum)


@pytest.mark.parametrize("name", [name for name in puzzles() if name != "petersen"])
def test_the_optimum_can_be_reached_on_the_grid(name):
    puzzle = puzzles()[name]
    assert best_on_the_grid(puzzle.instance, puzzle.grid) == puzzle.optimum


def test_petersens_graph_takes_two_colours_out_of_five():
    """Its grid has too many states to try, so here is the colouring."""
    puzzle = puzzles()["petersen"]
    pairs = dict(zip("ABCDEFGHIJ", ["12", "34", "15", "23", "45", "35", "25", "24", "14", "13"], strict=True))
    assert all(set(pairs[a]).isdisjoint(pairs[b]) for a, b in puzzle.instance.edges)
    assert 5 * puzzle.grid == puzzle.optimum


@pytest.mark.parametrize(
    ("name", "needs_a_cut"),
    [("two-cooks", False), ("full-oven", False), ("garden-shed", False)]
    + [(name, True) for name in ("three-on-two", "rush-order", "five-duets")],
)
def test_which_puzzles_need_a_cut(name, needs_a_cut):
    puzzle = puzzles()[name]
    assert (rcsviz.solve(puzzle.instance, max_preemptions=0).objective > puzzle.optimum + 0.5) == needs_a_cut
