"""When the exact method's strategies pay, and how hard they try. None of these numbers changes an optimum."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class RoughMasterTuning:
    """The first-order method that gets close before the simplex method takes over."""

    fewest_rows: int = 300
    """Below, the simplex method alone is quicker."""

    near: float = 0.0003
    """The gap at which it hands over."""

    stalled_rounds: int = 4
    """It also hands over once so many rounds have together gained less than `least_gain`."""

    least_gain: float = 0.0001

    most_iterations: int = 400
    """Before a restart. More gain less than new columns do."""

    entries_per_restart: int = 30_000_000
    """Iterations × entries of the matrix, so that a round stays short on any program."""

    columns_per_row: int = 8
    """The best-paid that are kept beside those in use."""

    handed_over_per_row: int = 3
    """The most used columns, from which the simplex method starts."""

    unused: float = 0.0001
    """Of the shortest task: a column with less length may be dropped."""

    rounding_up: float = 1.05
    """A slot is lengthened by this factor if that completes a task."""

    sliver: float = 0.01
    """Of its shortest task and of the usual slot: a shorter slot would only add preemptions."""


@dataclass(frozen=True, kw_only=True)
class GenerationTuning:
    rough_master: RoughMasterTuning = RoughMasterTuning()

    columns_per_row: int = 6
    """With more, half of them are dropped: each slows every pivot."""

    spare_columns: int = 200
    """Allowed on top, since a small program gains nothing by dropping any."""

    plain_rounds: int = 12
    """Most instances are done by then, and steadying the prices would only slow them."""

    steadiness: float = 0.9
    """The weight of the steady prices against the master's."""

    steady_tries: int = 3
    """In a round, each a step nearer to the master's prices."""

    patient_rounds: int = 60
    """After so many, `good_enough` will do. Before, the last digits are worth having for the fraction."""

    good_enough: float = 4e-7
    """A gap that still counts as optimal after finishing."""

    columns_per_round: int = 200
    """With dates: shared among the blocks, on top of two for each."""


@dataclass(frozen=True, kw_only=True)
class ClassTuning:
    fewest_rows: int = 60
    """Below, the rows that lose nothing are solved as quickly."""

    most_classes: int = 500
    """The program is solved several times, so it must be small."""

    most_share: float = 0.8
    """Of the rows that lose nothing. With more classes there is little to save."""


@dataclass(frozen=True, kw_only=True)
class DispatchingTuning:
    fewest_with_dates: int = 40
    """Tasks. Dates multiply the program by its blocks, so it is slow early."""

    fewest_without_dates: int = 301
    """Rows, after merging. Column generation settles fewer in about a second."""

    rounds: int = 4
    """Further ones hardly gain, and hold up the strategies that would."""

    near: float = 0.003
    """A gap at which the slower shortcuts have too little to gain."""

    first_taste: tuple[float, float, float] = (0.04, 0.05, 0.3)
    """The loyalty, the urgency, and the pay for plain size. Later rounds vary the best so far at random."""

    exact_tasks: int = 100
    """Where demands are of many kinds, only so many of the last tasks are solved exactly in a round."""

    rest_gap: float = 0.0002
    """To which they are solved."""

    price_gap: float = 0.002
    """To which a program is solved whose prices alone are wanted."""

    promising: float = 0.9
    """Of the best bound: late work that gives this much is priced block by block, where idle time may add the rest."""

    thinning: float = 1.6
    """Each moment from which late work is priced leaves this many times fewer tasks to come."""

    few_kinds: int = 180
    """Of demands. With more they are rounded down, to at most `most_kinds`."""

    most_kinds: int = 350

    finenesses: tuple[int, ...] = (16, 8, 4, 2)
    """Tried in turn: demands that fit at most so often are told apart by how often."""

    tail_sizes: tuple[int, ...] = (30, 60, 120)
    """Tasks in a tail. The next size would take as long as many rounds of dispatching."""


@dataclass(frozen=True, kw_only=True)
class TightFillTuning:
    fewest_rows: int = 500
    """With fewer tasks to choose from, the fills are not tight."""

    fewest_at_once: float = 4
    """On average. Column generation finds sets of fewer tasks quickly."""

    seeds: int = 12
    """Tasks from which a fill is searched."""

    looks: int = 20_000
    """At a task, for each seed."""

    focus: int = 40
    """The power by which room counts more in the resources that have most left to do."""

    size_bonus: float = 0.6
    """Large and long tasks go first, so that the handy ones are kept for the end."""

    length_bonus: float = 0.02


@dataclass(frozen=True, kw_only=True)
class WidthTuning:
    fewest_rows: int = 30
    """Below, column generation is done at once."""

    trials: int = 8
    """Of a target length. Each halves the bracket."""

    widest_bracket: float = 1.1
    """The fluid length is rarely further off."""

    gap: float = 0.0002
    """At which a target counts as met."""


@dataclass(frozen=True, kw_only=True)
class GraphTuning:
    fewest_vertices: int = 90
    """In a component. Below, column generation alone is quickest."""

    fewest_for_copycats: int = 100
    """Vertices. Looking for those that can copy another's colours takes longer than solving fewer."""

    most_for_copycats: int = 5_000
    """The search compares sets of neighbours as bits, in quadratic memory."""

    cycle_roots: int = 30
    """Searches for a short odd cycle."""

    cycle_work: int = 300_000
    """Their looks at an edge, in all."""

    lightest_on_a_cycle: float = 0.0001
    """Of the colouring's weight. Winding adds up rounding errors, in which a lighter vertex would be lost."""

    colour_slack: float = 1.2
    """The largest independent set may be so much larger than the one that a quick search finds."""

    moves_per_pair: float = 1.5
    """Of vertices, for the tabu search to take one colour away."""

    most_moves: int = 300_000

    usual_colours: int = 20
    """A move's time grows with the colours, so with more there are fewer moves."""

    most_orbit_share: float = 0.6
    """Of the vertices. With more orbits there is little to save."""

    images_per_vertex: int = 4
    """Colour classes that averaging over the symmetries may make. With more, only a sample is handed on."""

    most_image_entries: int = 3_000_000
    """Vertices in all those classes, which bounds the memory."""

    seconds_per_pair: float = 4e-6
    """Of vertices: kept back from a time limit, since an averaged colouring has many pieces."""


@dataclass(frozen=True, kw_only=True)
class ExactTuning:
    generation: GenerationTuning = GenerationTuning()
    classes: ClassTuning = ClassTuning()
    dispatching: DispatchingTuning = DispatchingTuning()
    tight_fill: TightFillTuning = TightFillTuning()
    widths: WidthTuning = WidthTuning()
    graphs: GraphTuning = GraphTuning()

    spares: int = 2
    """Schedules beside the best whose configurations column generation starts from."""

    most_rows_for_spares: int = 300
    """In a larger program they cost more pivots than they save."""
