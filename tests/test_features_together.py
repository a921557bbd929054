"""Features that were built apart, used at once."""

from dataclasses import replace

import pytest

import rcsviz
from rcsviz.figures.reports.export import WRITERS
from rcsviz.formats.saved.link import from_link_text, to_link_text
from tests.support import assert_sound

PLAN = b"""ID,Task,Duration,Release,Predecessors,Crew,Power (kW)
1,Dig,2 h,0,,1,4
2,Haul,120 min,0,,1,4
3,Mix,2 h,30 min,,1,4
4,Pour,1 h,0,"1,2,3",2,9
,capacity,,,,2,10
"""


@pytest.mark.parametrize(("budget", "hours"), [(0, 5), (1, 4), (None, 4)])
def test_precedences_releases_units_and_a_budget(budget, hours):
    result = rcsviz.solve(rcsviz.read(PLAN), max_preemptions=budget)
    assert (result.instance.unit, result.objective, result.status) == ("h", hours, "optimal")
    assert_sound(result)
    assert f"done after {hours} h" in WRITERS[".html"](result).decode()
    workbook = WRITERS[".xlsx"](result)
    again = rcsviz.read(workbook)
    assert replace(again, name="", notices=()) == replace(result.instance, notices=())
    checked = rcsviz.check_schedule(again, workbook)
    assert (checked.objective, list(checked.violations)) == (hours, [])


def test_units_and_precedences_in_links_and_sweeps():
    plan = from_link_text(to_link_text(rcsviz.read(PLAN)))
    assert (plan.unit, plan.resources[1].unit, len(plan.precedences)) == ("h", "kW", 3)
    table = rcsviz.sweep(plan, {"Crew": [2, 3], "preemptions": [0, 1]}).sort_values(["Crew", "preemptions"])
    assert table.objective.tolist() == pytest.approx([5, 4, 5, 4])  # the power still allows only two at once


def test_only_a_result_is_saved(tmp_path):
    with pytest.raises(rcsviz.InputError, match="takes a result, not a ColoringInstance"):
        rcsviz.save(rcsviz.examples.petersen(), tmp_path / "graph.json")
