"""Drafts: their verdicts, hints and grids, what the solver makes of them, and their way through files and links."""

from fractions import Fraction

import pytest

import rcsviz
from rcsviz import examples
from rcsviz.analysis.by_hand.bounds import plain_bound
from rcsviz.analysis.by_hand.drafts import draft_csv, draft_of
from rcsviz.analysis.by_hand.grid import grids
from rcsviz.analysis.by_hand.hints import hints
from rcsviz.analysis.by_hand.improve import improved
from rcsviz.analysis.by_hand.uploads import draft_from_file
from rcsviz.analysis.by_hand.verdict import checked, verdict
from rcsviz.examples.puzzles import puzzles
from rcsviz.formats.saved.draft import Colour, ColouringDraft, Placed, ScheduleDraft, draft_from
from rcsviz.formats.saved.link import draft_from_link_text, draft_to_link_text
from rcsviz.rules import play
from rcsviz.solvers.settings import Settings
from tests.support import graph_instance, optimum, parallel_instance, resource_instance

THREE_ON_TWO = puzzles()["three-on-two"].instance
FIVE_CYCLE = puzzles()["five-cycle"].instance
THREE_COLOURS = ColouringDraft(colours=[Colour(members=members) for members in ([1, 3], [4], [0, 2])])
KINDS = {"resources": resource_instance, "widths": parallel_instance, "graph": graph_instance}


def starting_at(*starts):
    return ScheduleDraft(pieces=[Placed(task=task, start=start, end=start + 2) for task, start in enumerate(starts)])


def with_work(kind):
    return [instance for instance in map(KINDS[kind], range(12)) if any(instance.run_times)]


@pytest.mark.parametrize(
    ("starts", "tone", "words"),
    [((0, 0), "open", "C never runs"), ((0, 0, 1), "broken", "3 of 2 machines"), ((0, 0, 2), "valid", "takes 4")],
)
def test_a_verdict(starts, tone, words):
    said = verdict(checked(THREE_ON_TWO, starting_at(*starts)))
    assert said.tone == tone
    assert words in said.sentence


def test_a_late_release_does_not_make_a_late_start_optimal():
    instance = rcsviz.ResourceInstance([rcsviz.Task("A", 2, release=10**9)])
    tones = [verdict(checked(instance, starting_at(10**9 + wait)), 10**9 + 2).tone for wait in (0, 1)]
    assert tones == ["optimal", "valid"]


def test_the_best_is_named_only_when_asked_for():
    check, best = checked(THREE_ON_TWO, starting_at(0, 0, 2)), rcsviz.solve(THREE_ON_TWO)
    assert verdict(check, 0, best).sentence.endswith("A shorter one exists.")
    assert verdict(check, 0, best, names_best=True).sentence.endswith("33.3% above the best, 3.")


def test_nothing_is_called_optimal_or_best_without_a_proof():
    check = checked(THREE_ON_TWO, starting_at(0, 0, 2))
    found = rcsviz.Result(
        instance=THREE_ON_TWO, method="exact", status="stopped", objective=4, lower_bound=2, pieces=()
    )
    said = verdict(check, 3, found, names_best=True)
    assert said == ("valid", "Valid. Yours takes 4, with 0 preemptions. The solver found nothing shorter.")


@pytest.mark.parametrize("kind", KINDS)
def test_an_optimum_comes_through_the_board_a_link_and_a_file(kind):
    for instance in with_work(kind):
        best = rcsviz.solve(instance)
        draft = draft_of(instance, best.pieces)
        assert verdict(checked(instance, draft), 0, best).tone == "optimal"
        assert draft_from_link_text(draft_to_link_text(draft), instance) == draft
        check = rcsviz.check_schedule(instance, draft_csv(instance, draft))
        assert (check.objective, check.violations) == (pytest.approx(optimum(instance)), ())
        again = checked(instance, draft_from_file(check)[0])
        assert (again.value, again.is_valid) == (pytest.approx(best.objective), True)


def test_a_colouring_takes_the_plainest_mode():
    assert draft_of(FIVE_CYCLE, play(FIVE_CYCLE, "dsatur").pieces).mode == "ordinary"
    halves = draft_of(FIVE_CYCLE, rcsviz.solve(FIVE_CYCLE).pieces)
    assert (halves.mode, halves.fold, len(halves.colours)) == ("folded", 2, 5)
    junction = examples.sample("junction")
    assert draft_of(junction, rcsviz.solve(junction).pieces).mode == "weighed"


def test_rounded_thirds_in_a_file_become_thirds():
    instance = rcsviz.ResourceInstance([rcsviz.Task("A", 1)])
    check = rcsviz.check_schedule(instance, b"task,start,end\nA,0,0.333\nA,1,1.333\nA,2,2.333")
    draft, notices = draft_from_file(check)
    assert [piece.end for piece in draft.pieces] == [1 / 3, 4 / 3, 7 / 3]
    assert "Rounded numbers" in notices[-1]


@pytest.mark.parametrize(
    ("instance", "document", "words"),
    [
        (THREE_ON_TWO, {"pieces": [{"task": 3, "start": 0, "end": 1}]}, "no task with work at place 4"),
        (THREE_ON_TWO, {"pieces": [{"task": 0, "start": 1, "end": 1}]}, "does not end after it starts"),
        (THREE_ON_TWO, {"pieces": [{"task": 0, "start": 0, "end": 1, "width": 2}]}, "width of 2"),
        (THREE_ON_TWO, {"pieces": [{"task": 0, "start": float("nan"), "end": 1}]}, "start"),
        (THREE_ON_TWO, {"colours": []}, "unknown key"),
        (FIVE_CYCLE, {"colours": [{"members": [1, 1]}]}, "twice"),
        (FIVE_CYCLE, {"mode": "weighed", "colours": [{"members": [1]}]}, "no weight"),
        (examples.random_tasks(41, 1), {}, "41 tasks"),
    ],
)
def test_a_draft_that_means_nothing_is_refused(instance, document, words):
    with pytest.raises(rcsviz.InputError, match=words):
        draft_from(document, instance)


@pytest.mark.parametrize("kind", KINDS)
def test_the_hints_bounds_hold_and_end_at_the_optimum(kind):
    for instance in with_work(kind):
        first, *_, last = steps = hints(instance, plain_bound(instance), rcsviz.solve(instance))
        assert first.bound <= optimum(instance) * (1 + 1e-9)
        assert max(hint.bound for hint in steps) == pytest.approx(optimum(instance))
        assert last.names


@pytest.mark.parametrize("name", puzzles())
def test_a_puzzles_bound_holds_and_its_optimum_is_on_the_grid(name):
    puzzle = puzzles()[name]
    instance, best = puzzle.instance, rcsviz.solve(puzzle.instance)
    assert plain_bound(instance).value <= puzzle.optimum
    if instance.is_timed:
        step = Fraction(grids(instance, 1.5 * best.objective, best).usual).limit_denominator()
        assert puzzle.grid % step == 0


def test_the_five_cycles_hints():
    first, second, third = hints(FIVE_CYCLE, plain_bound(FIVE_CYCLE), rcsviz.solve(FIVE_CYCLE))
    assert first.sentence.startswith("No colouring gets below 2.")
    assert second.sentence.endswith("5/2. Of all 5, at most 2 can share a colour, and together they need 5.")
    assert "a colour of weight 1/2" in third.sentence
    assert len(third.names) == 2


def test_the_grid_has_the_optimums_thirds():
    instance = rcsviz.ResourceInstance([rcsviz.Task(name, 1) for name in "ABCD"], machines=3)
    assert grids(instance, 3, rcsviz.solve(instance)).usual == 1 / 3


def test_improving_lists_what_became_of_each_colour():
    improvement = improved(FIVE_CYCLE, THREE_COLOURS, Settings())
    assert (
        improvement.sentence == "The solver took yours from 3 to 5/2. It kept 2 of your 3 colour classes, and added 3."
    )
    fates = {"".join(change.members): change.fate for change in improvement.changes if change.before}
    assert fates == {"AC": "kept, less of it", "BD": "kept, less of it", "E": "dropped"}
    assert [colour.members for colour in improvement.draft.colours[:3:2]] == [[1, 3], [0, 2]]
    again = improved(FIVE_CYCLE, improvement.draft, Settings())
    assert (again.draft, again.sentence) == (improvement.draft, "Yours stays as it is: it is optimal.")


@pytest.mark.parametrize("name", ["cluster", "studio", "deliveries", "malleable_line"])
def test_an_unfinished_or_broken_draft_can_be_improved(name):
    instance = examples.sample(name)
    pieces = play(instance, "list").pieces
    all_at_once = [piece._replace(start=0.0, end=piece.end - piece.start) for piece in pieces]
    for start, verb in ((pieces[:2], "finished"), (all_at_once, "mended")):
        improvement = improved(instance, draft_of(instance, start), Settings())
        check = checked(instance, improvement.draft)
        assert (check.is_valid, check.value) == (True, pytest.approx(rcsviz.solve(instance).objective))
        assert verb in improvement.sentence
