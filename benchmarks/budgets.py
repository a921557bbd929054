"""Without preemption against a plain CP-SAT model, and what a smaller budget costs. Each run has 10 seconds."""

import argparse

import rcsviz
from benchmarks.cases import cases, packed_cases
from benchmarks.plain_cp_sat import shortest_found

_SECONDS = 10
_WITHOUT = ("one_resource_30", "decimals_20", "dates_10", "j3013_1", "j6013_1", "j12016_1")
_BUDGETS = {"j6013_1": 23, "j12016_1": 85, "small_demands_300": 300, "cluster_1000": 100}


def measure(options: argparse.Namespace) -> None:
    print("| No preemption | rcsviz | Its bound | CP-SAT | Its bound | rcsviz ÷ CP-SAT |\n|---|" + "--:|" * 5)
    for name in _WITHOUT:
        ours = rcsviz.solve(cases()[name].read(), max_preemptions=0, time_limit=_SECONDS)
        length, bound = shortest_found(cases()[name].read(), _SECONDS)
        print(
            f"| {name} | {ours.objective:g} | {ours.lower_bound:g} | {length:g} | {bound:g} | "
            f"{ours.objective / length:.3f} |"
        )
    print("\n| Case | Free optimum | Its preemptions | Budget | Used | Length | Longer by | Gap |\n|---|" + "--:|" * 7)
    for name, budget in _BUDGETS.items():
        instance = cases()[name].read() if name in cases() else rcsviz.read(packed_cases("workloads")[name])
        free = rcsviz.solve(instance, time_limit=max(options.time_limit, 60))
        ours = rcsviz.solve(instance, max_preemptions=budget, time_limit=_SECONDS)
        print(
            f"| {name} | {free.lower_bound:.7g} | {free.preemptions:,} | {budget} | {ours.preemptions} | "
            f"{ours.objective:.7g} | {ours.objective / free.lower_bound - 1:.2%} | {ours.gap:.2%} |",
            flush=True,
        )
