"""The tuning of the search within a budget. No value here affects what is valid or proved.

*Work* is counted in about nanoseconds, by formula and never by the clock, so that the turns fall alike on any machine.
"""

from typing import NamedTuple


class SearchTuning(NamedTuple):
    """How the four searches share the time."""

    share_for_the_bound: float = 0.35
    """Of the time limit, for solving without the budget. The rest goes to schedules."""

    most_pauses_per_row: int = 50
    """Stands in for no budget at all, where only some tasks must stay whole."""

    most_rows_for_fills: int = 4_000
    """The precedences are kept as a square table of bits, and a fill looks at every row in every slot."""

    most_rows_for_walks: int = 400
    """A pivot takes time in the square of the rows."""

    first_turn: float = 4e6
    """Work for each search. Turns double, so that an easy instance ends early."""

    longest_turn: float = 6e8
    """So that every search gets several turns in a usual run."""

    least_turns: int = 8
    """No turn is longer than this part of the patience."""

    least_patience: float = 5e7
    """The work before a run may give up."""

    patience_per_cubed_row: float = 1e5
    """A few tasks are soon searched through, and with some dozens a run lasts until its time limit."""

    patience_after_a_gain: float = 4
    """A run goes on until it has done so many times the work that its last gain took."""

    breeding_beside_a_walk: float = 0.25
    """Of a turn. Lists make no use of the budget, so they get less where a walk can."""


class ModelTuning(NamedTuple):
    """When CP-SAT is asked, and for how long."""

    most_tasks: tuple[int, ...] = (130, 30, 16)
    """For a budget of 0, 1 and 2. Each further preemption adds a piece to every task, and cuts time finer."""

    least_patience: float = 3e8
    """A run waits longer if the model may yet prove its optimum."""

    first_turn: int = 3
    """From this turn on it is asked in every second one. Easy instances end before its slow import."""

    most_tasks_for_a_proof: int = 35
    """Beyond, it rarely closes the gap."""

    effort_for_a_proof: float = 2e-9
    """CP-SAT's seconds for each unit of work that a search has had so far."""

    effort_otherwise: float = 5e-10
    """The same with more tasks."""


class Taste(NamedTuple):
    """Which fills count as good. These are the first values, and `Filler` varies them."""

    focus: float = 30
    """The exponent by which the resource with most left to do outweighs the others."""

    bulk: float = 0.3
    """The bonus for large tasks, so that handy ones are kept for the end."""

    urgency: float = 0.3
    """The bonus for a long way to go."""

    toll: float = 0.02
    """The share of the room that a preemption must gain, at first."""

    thrift: float = 1.5
    """With the share s of the tasks done, s to this power of the budget may be spent. Gaps come late."""


class FillTuning(NamedTuple):
    """One schedule from the start on."""

    deepest: int = 6
    """Tasks that one search adds. If all of them fit, another search follows."""

    most_looks: int = 10_000
    """At a task, in one search. Many quick schedules beat a few careful ones."""

    most_victims: int = 8
    """Running tasks that are tried for a pause. Each takes a search."""

    toll_rise: float = 1.1
    """After a slot, while the budget is spent faster than the taste allows."""

    toll_fall: float = 0.9
    """After any other slot."""

    least_toll: float = 1e-4
    """So that the toll can rise again within some dozen slots."""

    least_load: float = 1e-3
    """Of the busiest resource's. A resource with less to do still counts as this much."""

    least_profit: float = 1e-4
    """So that a task that needs nothing starts too."""


class FillerTuning(NamedTuple):
    """The random search over tastes, which goes by their logarithms."""

    loyalty: float = 0.8
    """The share of tastes drawn near the best so far. The others start afresh from the first."""

    spread: float = 0.7
    """The standard deviation of a draw: about a factor of 2."""

    lowest: float = -6
    """From the first taste. Further down, a field has no effect any more and would only drift."""

    highest: float = 5
    """The same upwards."""

    with_a_deadline: float = 0.4
    """The share of fills that aim at a length, which only helps where cuts at fractions are needed."""

    work_per_look: int = 3
    work_per_call: int = 30_000
    """Python's share of a fill."""


class WalkTuning(NamedTuple):
    """The moves of the annealing."""

    reorders: float = 0.7
    """The share of moves that only change the order. They are far cheaper than pivots, and make room for them."""

    near: int = 4
    """The places between a reorder's first two cuts, at most: short stretches are likeliest to fit elsewhere."""

    far: int = 8
    """The same for the third cut, in half of the moves. In the others it falls anywhere."""

    strangers: tuple[float, float] = (0.1, 0.2)
    """How often a random row goes first: before the rows that both neighbours run, and before those that one runs."""

    omissions: tuple[float, float] = (0.1, 0.3)
    """How often one row is left out of each of these groups. Without both, no task could reach another place."""

    best_fits: float = 0.4
    """How often a well-paid row fills the room that is left."""

    concavity: float = 0.3
    """How much cheaper waste is in one slot than spread over many. Only a slot that is all waste can go."""

    least_toll: float = 0.3
    """Times the heat. With less, the runs would fall to pieces while the budget is kept."""

    most_toll: float = 1e4
    """Times the heat. It forbids any new edge, and can still fall again within a stage."""


class CoolingTuning(NamedTuple):
    """The stages of one annealing."""

    heats: tuple[float, float] = (0.002, 0.04)
    """At the start, as a share of the median duration. No one heat suits all, so each cooling draws its own."""

    cooling: float = 10
    """The first heat divided by the last."""

    first_toll: float = 2
    """Times the first heat."""

    fewest_stages: int = 4
    most_stages: int = 40
    moves_per_stage_and_row: int = 200
    """At least, as far as the two above allow, since each stage inverts its basis afresh."""

    drift: float = 60
    """A toll's logarithm can move this far in one cooling: several times through its range."""

    most_drift_per_move: float = 0.01
    """So that the tolls of a short cooling do not swing."""


SEARCH = SearchTuning()
MODEL = ModelTuning()
FILL = FillTuning()
FILLER = FillerTuning()
WALK = WalkTuning()
COOLING = CoolingTuning()
