"""OR-Tools brings a HiGHS of its own, which must get along with highspy's."""

import subprocess
import sys

import pytest

HIGHS = """
import highspy
highs = highspy.Highs()
highs.silent()
highs.maximize(highs.addVariable(0, 3))
print(highs.getObjectiveValue())
"""
CP_SAT = """
from ortools.sat.python import cp_model
model, solver = cp_model.CpModel(), cp_model.CpSolver()
model.maximize(model.new_int_var(0, 3, ""))
solver.solve(model)
print(solver.objective_value)
"""


@pytest.mark.parametrize("script", [HIGHS + CP_SAT, CP_SAT + HIGHS], ids=["HiGHS first", "CP-SAT first"])
def test_both_solve_in_one_process(script):
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout.split() == ["3.0", "3.0"], run.stderr
