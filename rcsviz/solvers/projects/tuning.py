"""The tuning of the methods for projects. No value here affects what is valid or proved.

*Work* is counted in about nanoseconds, by formula and never by the clock, so that the turns fall alike on any machine.
"""

from typing import NamedTuple


class SearchTuning(NamedTuple):
    """How the tree, the genetic searches and the windows share the time. Sizes are in rows."""

    most_for_a_tree: int = 260
    """Each node inverts a dense basis, which takes time in the cube of the rows."""

    most_for_a_program: int = 3_000
    """Beyond the tree, column generation gives the bound, as far as it can hope to converge."""

    most_for_windows: int = 4_000
    """They keep the precedences as a square table of bits."""

    most_within_reach: int = 100
    """Beyond, a proof is unlikely, and schedules matter more."""

    share_for_a_program: float = 0.25
    """Of the time limit, at most. The rest goes to schedules."""

    first_turn: float = 4e6
    """Work. Turns double, so that an easy instance ends early."""

    longest_turn: float = 3e8
    """So that each search soon hears of the others' gains."""

    branching_within_reach: float = 2
    """The tree's part of a turn where it may end the run. The next three are parts of a turn too."""

    branching_beyond: float = 0.7
    breeding: float = 0.5
    polishing: float = 1.5
    """More than breeding, since only the windows cut tasks at fractions."""

    shares_of_breeding: tuple[float, float] = (0.2, 0.8)
    """For lists laid out without and with preemptions. The first only spare needless ones."""

    repair: float = 5e7
    """Work for each of the two searches that make a schedule of the paper's configurations: a twentieth of a second."""


class SimplexTuning(NamedTuple):
    """One linear program."""

    fresh_every: int = 200
    """Pivots between two inversions, which shed the rounding."""

    most_pivots_per_row: int = 400
    """Far more than a program needs. It ends one that cycles."""


class TreeTuning(NamedTuple):
    """Branch and price."""

    trials: int = 6
    """Pairs whose children are solved before one is chosen. A dive takes the first."""

    least_rise: float = 1e-5
    """Added to each child's rise in the score, so that one that does not rise leaves the other to decide."""

    closing_bonus: float = 4
    """The score's factor for each child that needs no further search."""

    pool_per_row: int = 3
    """Recent configurations, which are priced before any search, as they often serve the next node too."""

    looks_once_found: int = 40
    """Per row. Any column that pays will do for a pivot, so a better one is not sought for long."""

    looks_in_a_dive: int = 600
    """Per row. A dive proves nothing, so it may overlook a column."""

    first_try: int = 30_000_000
    """A program that takes more work waits, so that other searches get their turn."""

    next_try: float = 1.5
    """Times the last."""

    work_per_call: int = 40_000
    """Python's share of a program."""

    most_kept_splits: int = 2_000
    """In a result, so that it stays small and quick to verify. The bound beyond them rests on the search."""

    most_kept_prices: int = 160_000
    """The same for splits times rows."""

    most_open_words: int = 20_000_000
    """The memory for open nodes: 160 MB."""


class EvolutionTuning(NamedTuple):
    """The genetic search over lists."""

    work_per_task: int = 500
    """Of one child."""

    most_moves: int = 3
    """Tasks that a mutation moves. More would undo what the child has from its parents."""

    children_per_list: int = 25
    """The population grows with the turn, so that a short turn still has many generations."""

    most_lists: int = 150
    blur: tuple[float, float] = (0.05, 0.6)
    """The range of the noise on a new list's priorities, as a share of the longest path."""


class WindowTuning(NamedTuple):
    """Solving a stretch again."""

    widest: int = 64
    """Rows in a stretch, about: their sets then fit one word. Each draws from a third of this up."""

    too_wide: int = 256
    """A single slot can hold so many rows, and its stretch is skipped."""

    dive: int = 25
    """The work for a dive, as a multiple of its first program's."""

    first_freed: float = 8
    """Rows that are freed from their order."""

    fewest_freed: float = 2
    more_freed: float = 1.04
    """The factor after a dive that got done."""

    fewer_freed: float = 0.9
    """The factor after one that did not. With these two, about three dives in four get done."""

    spreads: tuple[float, ...] = (0.1, 0.4, 5)
    """How far from one moment the freed rows lie, in stretches: close together, loosely, or anywhere."""

    work_per_window: int = 300_000
    """Python's share, with the next."""

    work_per_slot: int = 100


SEARCH = SearchTuning()
SIMPLEX = SimplexTuning()
TREE = TreeTuning()
EVOLUTION = EvolutionTuning()
WINDOWS = WindowTuning()
