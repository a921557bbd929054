from dataclasses import replace

import pytest

import rcsviz
from rcsviz import examples
from rcsviz.analysis.standings import solver_standings, standings


def test_the_rules_beside_the_solvers():
    instance = examples.sample("list_worst")
    rows = standings(instance, paper=rcsviz.solve(instance, "paper"), exact=rcsviz.solve(instance))
    assert {row.title: row.objective for row in rows} == {
        "List order": 7,
        "Longest first": 4,
        "Critical path": 4,
        "Wrap-around": 4,
        "Largest delivery": 7,
        "The paper's method": pytest.approx(4, rel=0.1),
        "The optimum": 4,
    }
    assert rows[0].guarantee == "at most 7/4 × the best without preemption"
    assert rows[-2].guarantee == "at most 1.1 × the optimum"
    assert standings(instance, ["Long"])[0].objective == 4


def test_what_does_not_hold_is_not_said():
    project = examples.sample("studio")
    unproved = replace(rcsviz.solve(project), checked_bound=20.0)
    rows = {row.title: row for row in standings(project, paper=rcsviz.solve(project, "paper"), exact=unproved)}
    assert (rows["Wrap-around"].objective, rows["The paper's method"].guarantee) == (None, "none here")
    assert "wait for each other" in rows["Wrap-around"].note
    assert rows["The exact method"].guarantee.startswith("proved bound 20")
    assert not any(row.is_optimum for row in rows.values())
    assert solver_standings(unbroken=unproved)[0].title == "Search without preemption"
