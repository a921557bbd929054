"""Shop files have no mark, and small ones look like edge lists. But their first line gives the shape of the rest."""

import re
from collections.abc import Sequence

from rcsviz.formats.benchmarks.shops import fitting_shops, refuse_flexible
from rcsviz.formats.questions import AmbiguousFormatError
from rcsviz.formats.text import PLAIN_NUMBER

_WORDS = {"jobshop": "a job shop", "flowshop": "a flow shop", "openshop": "an open shop"}
_EDGE_WIDTH = 3  # two ends and a weight


def is_job_shop(text: str, lines: Sequence[Sequence[str]]) -> bool:
    """Pairs of a machine and a time give each job's order. Other shops do not say whether there is one, so the user
    is asked. `lines` are the first ones."""
    is_numeric = all(PLAIN_NUMBER.fullmatch(token) for tokens in lines for token in tokens)
    if not is_numeric or len(lines[0]) < 2 or not re.fullmatch("[0-9]{1,4} [0-9]{1,4}", " ".join(lines[0][:2])):
        return False
    jobs, machines = map(int, lines[0][:2])
    if min(jobs, machines) < 2 or text.strip().count("\n") > 4 * (jobs + machines):  # spares long edge lists
        return False
    refuse_flexible(text)
    choices = {name: _WORDS[name] for name in fitting_shops(text)}
    if "jobshop" in choices and len(lines[1]) == 2 * machines:
        return True
    if choices and all(len(tokens) <= _EDGE_WIDTH for tokens in lines):
        choices["edges"] = "an edge list"
    if choices:
        raise AmbiguousFormatError(choices)
    return False
