import argparse
import sys
from importlib import import_module

PARTS = {
    "peers": "rcsviz, textbook column generation and SageMath on the cases with known optima",
    "hard": "job mixes with long tails, hard graphs, and the start of the command line",
    "strategies": "each shortcut switched off in turn, on the cases on which it runs",
    "projects": "PSPLIB projects and shops, and generated projects of 1,000 tasks",
    "budgets": "no preemption against plain CP-SAT, and the cost of fewer preemptions",
    "scale": "5,000 tasks, how soon a stop is honoured, and how reading and drawing grow",
    "sweeps": "a sweep against as many cold solves",
    "closeness": "how much work stays at its time after a small change",
    "dashboard": "in Chromium: the start, a tweak, and 20,000 pieces",
    "dragging": "in Chromium: the frames a second of a drag among 40 tasks",
    "classroom": "20 visitors at once (Linux only)",
}

if __name__ == "__main__":
    epilog = "; ".join(f"{part}: {subject}" for part, subject in PARTS.items())
    parser = argparse.ArgumentParser("python -m benchmarks", epilog=epilog)
    parser.add_argument("parts", nargs="*", metavar="PART", help="default: peers")
    parser.add_argument("--case", action="append", help="only this case, such as myciel5")
    parser.add_argument("--time-limit", type=float, default=30)
    parser.add_argument("--sage-python", default=sys.executable, help="a Python that has SageMath's graphs and GLPK")
    options = parser.parse_args()
    for part in options.parts or ["peers"]:
        if part not in PARTS:
            parser.error(f"PART must be one of {', '.join(PARTS)}")
        import_module(f"benchmarks.{part}").measure(options)
