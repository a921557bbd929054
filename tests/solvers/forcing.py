"""Settings that send a small instance the ways that only large ones take."""

from dataclasses import replace

from rcsviz.solvers.exact import tuning
from rcsviz.solvers.search import Role
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.strategies import TABLE

SHORTCUTS = frozenset(strategy.name for strategy in TABLE if strategy.role is Role.SHORTCUT)

_ROUGH = tuning.GenerationTuning(rough_master=tuning.RoughMasterTuning(fewest_rows=1))
ALWAYS_ROUGH = Settings(exact_tuning=tuning.ExactTuning(generation=_ROUGH))

SMALL = tuning.ExactTuning(
    dispatching=tuning.DispatchingTuning(tail_sizes=(1, 2, 3)),
    graphs=tuning.GraphTuning(fewest_for_copycats=1, colour_slack=10),
)
"""With it, each shortcut finds something to do."""

AS_IF_LARGE = tuning.ExactTuning(
    generation=replace(_ROUGH, plain_rounds=0, columns_per_row=2, spare_columns=2),
    dispatching=replace(SMALL.dispatching, few_kinds=1, most_kinds=4, exact_tasks=3),
    graphs=replace(SMALL.graphs, images_per_vertex=1, most_orbit_share=1),
)
"""With it, they also round, sample, steady and drop."""
