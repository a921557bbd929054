"""Before anything is compiled, a small instance is solved in plain Python."""

import json
import os
import subprocess
import sys

SCRIPT = """
import json, sys
import rcsviz
from rcsviz import examples
from rcsviz.compiled import kernels
from rcsviz.solvers import warm_up

started = []
if sys.argv[1] == "cold":
    warm_up._compile_elsewhere = lambda: started.append(1)
else:
    warm_up.warm_up()
instances = [examples.sample(name) for name in ("bakery", "deliveries", "malleable_hypercube", "groetzsch")]
results = [rcsviz.solve(own) for own in (*instances, examples.random_tasks(8, 3, capacity=100_000, seed=2))]
compiled = len(set(warm_up.KERNELS) - kernels._unloaded)
print(json.dumps([compiled, len(started), [[own.pieces, dict(own.prices), str(own.fraction)] for own in results]]))
"""


def outcome(mode, **environment):
    command = [sys.executable, "-c", SCRIPT, mode]
    return json.loads(subprocess.run(command, env=os.environ | environment, capture_output=True, check=True).stdout)


def test_plain_python_gives_the_very_same_results_and_asks_once_for_compiling(tmp_path):
    assert outcome("cold", NUMBA_CACHE_DIR=str(tmp_path)) == [0, 1, outcome("warm")[2]]
