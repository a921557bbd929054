"""The tuning of the oracles. No value here affects a ratio or the truth of a bound.

A *look* is one test of an item in a search, and a *node* one branch. Both count work, so that runs repeat exactly.
"""

from typing import NamedTuple


class KnapsackTuning(NamedTuple):
    """The exact oracle's search."""

    short_search: int = 300_000
    """Looks, about a millisecond, for a search that only tries to save a longer one."""

    search_without_a_ceiling: int = 3_000_000
    """Looks. A knapsack that needs more is hard, and gets a ceiling from then on."""

    many_items: int = 400
    """So many get a ceiling from the start."""

    uses: int = 4
    """How many of a harvest's configurations one item may join, so that they differ."""

    spread_looks: tuple[int, int] = (1_000, 20)
    """For each seed of the quickest harvest: so many, and so many more per item. That is a few dives."""

    seed_looks_per_item: int = 2_000
    """For each seed of a thorough harvest."""

    most_harvest_looks: int = 10**9
    """For all its seeds together: a few seconds."""

    most_by_table: int = 20
    """Configurations in a harvest by table, where each fills the table again."""

    surrogate_rounds: int = 16
    """Mixes of the dimensions that are tried for a bound. Each sorts the items."""

    mostly_small: float = 0.75
    """If more than this share of the items are small, the surrogate is fitted to those alone."""


class TableTuning(NamedTuple):
    """Dynamic programming over a knapsack's room."""

    most_cells: int = 200_000_000
    """Items times states. Each takes a byte."""

    most_states: int = 4_000_000
    """Each takes three words, which every item reads."""

    cells_per_look: int = 4
    """The search gets as long as the table would take, so that neither's bad cases cost much."""

    least_looks: int = 2_000
    """For setting the table up."""

    most_ceiling_states: int = 300_000
    """So that a ceiling stays in the processor's cache."""

    most_ceiling_cells: int = 3_000_000_000
    """About a second to fill."""

    coarsest_ceiling: int = 16
    """Steps in a dimension. With fewer, rounding gives away too much room to prune."""


class PresolveTuning(NamedTuple):
    """Shrinking a knapsack with like items."""

    fewest_copies: int = 60
    """Fewer are searched through sooner than shrunk."""

    most_distinct: float = 0.75
    """With a larger share of distinct profits, there are too few ties to gain by it."""

    most_replacements: int = 60
    """Items that are tried as a replacement for the others. The best-paid come first, and replace most."""


class AntichainTuning(NamedTuple):
    """The exact oracle for projects."""

    quick_looks: int = 200
    """Per item, for the short search that the paper's method asks first."""

    harvest_looks: tuple[int, int] = (60, 1_800)
    """Per item and configuration, at the efforts 0 and 1."""

    most_in_a_harvest: int = 150
    """More would slow the linear program by more than they save in rounds."""

    least_kept: float = 0.5
    """After each configuration, its items keep at least this share of their profit, so that the next differs."""

    kept_spread: float = 0.4
    """The random part on top."""

    fewest_for_rents: int = 28
    """Fewer items are searched through sooner than their rents are set."""

    rent_rounds: int = 24
    """Updates of the rents. Each goes through all items."""


class Turn(NamedTuple):
    nodes: int  # for the search
    words: int  # for the diagram, if the search has not got done


class GraphTuning(NamedTuple):
    """The exact oracle for graphs."""

    turns: tuple[Turn, ...] = (
        Turn(0, 150_000),
        Turn(20_000, 2_000_000),
        Turn(500_000, 0),
        Turn(30_000_000, 30_000_000),
    )
    """Search and diagram take turns with growing budgets, since each is hopeless on some graphs."""

    mip_turn: int = 2
    """From this turn on, a MIP takes over if the graph has few cliques."""

    fewest_for_a_mip: int = 101
    """Vertices. Smaller graphs are done before a MIP has started."""

    most_edges_for_a_mip: int = 200_000
    """The cliques are listed in plain Python."""

    most_cliques_per_vertex: int = 3
    """With more, the clique relaxation is too weak."""

    least_aim: float = 0.04
    """The search first aims this far above the floor, or not at all."""

    aim_after_a_find: float = 0.8
    """Of the last set's lead. Leads shrink as column generation goes on."""

    aim_after_a_miss: float = 0.6
    """The factor when no set reaches the aim."""

    aim_after_giving_up: float = 1.3
    """The factor when the nodes ran out: a higher aim prunes more."""

    wage: float = 100_000.0
    """The nodes that each harvest by tabu search earns the exact search, and the least that this is given."""

    first_cost: float = 400_000.0
    """The nodes that the exact search is first taken to need."""

    cost_after_success: float = 0.9
    """The factor on that estimate. After a failure it doubles."""

    needless_wage: float = 12_500.0
    """While the exact search finds nothing better."""

    better: float = 1.005
    """What counts as better there."""

    large_set: int = 20
    """Vertices. Larger sets from a diagram are made to differ."""

    most_diverse: int = 30
    """Such sets in a harvest."""

    most_diverse_nodes: int = 20_000_000
    """Of the diagram, over all of them, since each takes a pass."""


class TabuTuning(NamedTuple):
    """The search for many heavy independent sets."""

    moves: tuple[int, int] = (10, 100)
    """That gain nothing, from each seed, at the efforts 0 and 1."""

    most_seeds: int = 200
    """Each gives one configuration, and more would slow the linear program."""

    tries: int = 5
    """Tabu searches in a row that find nothing, before a hard graph gets the exact search without a limit."""

    lures: int = 15
    """Distortions of the weights in one harvest, each for a part of the seeds."""

    sparse: float = 0.1
    """The density below which lures are used."""

    shortest_ban: int = 2
    """Moves for which a vertex that was pushed out stays out."""

    ban_spread: int = 8
    """The random part on top, against cycles."""


class SchemeTuning(NamedTuple):
    """Where the paper's schemes would take too long. An oracle is called thousands of times in a run."""

    most_fptas_cells: int = 100_000_000
    """Each takes a byte."""

    most_ptas_guesses: int = 1_000_000
    """In the worst case. Each solves a linear program, but most are pruned."""

    fewest_draws: int = 32
    """Of a randomised rounding. The first that keeps the ratio is seldom the best."""

    most_draws: int = 20_000
    """So that a call ends even with very bad luck."""

    most_dimensions_without_a_stop: int = 100
    """A larger relaxation obeys a `Stop` at each pivot, which costs a call into Python."""

    most_links: int = 12_000_000
    """In a shifting scheme's tables. A call then takes about a twentieth of a second."""

    advised_room: float = 0.25
    """The share of those links that an accuracy may take if a refusal is to recommend it."""

    surely_small: int = 60
    """Vertices. The tables of such a graph are left until the run, so that listing the oracles needs no kernel."""

    largest_piece: int = 250
    """Vertices that the exact oracle may take where the tables are too large."""

    most_shifted_vertices: int = 400_000
    """Over all shifts."""

    least_vertices_per_shift: int = 200
    """What a shift counts as there, since each costs some calls in Python."""

    widest_safe_band: int = 8
    """Layers. Past it, bags of three vertices a layer are too large anyway."""


KNAPSACK = KnapsackTuning()
TABLE = TableTuning()
PRESOLVE = PresolveTuning()
ANTICHAIN = AntichainTuning()
GRAPH = GraphTuning()
TABU = TabuTuning()
SCHEME = SchemeTuning()
