"""The tuning of the search for the chromatic number. No value here affects what is proved."""

from typing import NamedTuple


class TabuTuning(NamedTuple):
    most_cells: int = 20_000_000
    """Vertices times colours. The search keeps two tables of that size."""

    short_ban: int = 10
    """For up to so many moves, a vertex may not take back its colour."""

    long_ban: int = 100
    """The same in one spell of four, since short bans can circle for ever among a few clashes."""

    spell: int = 4096
    """In moves."""

    ban_per_ten_clashes: int = 6
    """Added to a ban for every ten vertices that clash, as they have more ways to circle."""


class ChromaticTuning(NamedTuple):
    first_moves: int = 20_000
    """For one try at a colour less. They double after each round that settles nothing."""

    restarts: float = 0.5
    """The share of tries from random colours, once the first round has failed: the best colouring may be a dead end."""

    most_clauses: int = 150_000
    """Edges times colours. Building a larger model for CP-SAT takes longer than the tabu search's turn."""

    effort_per_move: float = 4e-6
    """In CP-SAT's seconds, so that its turn grows with the tabu search's."""

    ordered_vertices: int = 40
    """So many vertices bring new colours into use in order. The clauses for that grow with the square."""


TABU = TabuTuning()
CHROMATIC = ChromaticTuning()
