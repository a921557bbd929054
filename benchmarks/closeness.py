"""How much work stays at its time when one task becomes a tenth longer, with and without the earlier result."""

import argparse
import random
from statistics import mean

import rcsviz
from benchmarks.cases import FOLDER
from rcsviz.examples import sample
from rcsviz.model import Instance
from rcsviz.schedule.overlap import by_task, kept_share

SAMPLES = ("cluster", "gpu_jobs", "deliveries", "studio", "opening", "job_shop", "malleable_line", "petersen", "masts")
FILES = (
    "decimals_20.json",
    "machines_25.json",
    "one_resource_30.json",
    "three_resources_40.json",
    "dates_10.json",
    "rigid_20.json",
    "j6013_1.sm",
    "myciel4.col",
    "disks_50.json",
    "projects/j301_1.sm",
    "workloads/cluster_500.json.gz",
)
CHANGES = 6
SECONDS = 5


def instances() -> dict[str, Instance]:
    found = {name: sample(name) for name in SAMPLES}
    for name in FILES:
        if (FOLDER / name).is_file():
            found[name] = rcsviz.read(FOLDER / name, precedences=name.startswith("projects") or None)
    return found


def measure(options: argparse.Namespace) -> None:
    print("| Instance | Tasks | Stays, afresh | Stays, on average | At least | Preemptions before | After | Seconds |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for label, instance in instances().items():
        if options.case and label not in options.case:
            continue
        base = rcsviz.solve(instance, time_limit=SECONDS)
        earlier = by_task(base.pieces)
        afresh, close = [], []
        for name in random.Random(0).sample(sorted(earlier), min(CHANGES, len(earlier))):
            duration = instance.parameters_of(name)[0]
            changed = duration.set(instance, float(f"{1.1 * duration.get(instance):.10g}"))
            afresh.append(rcsviz.solve(changed, time_limit=SECONDS))
            close.append(rcsviz.solve(changed, start=base, time_limit=SECONDS))
        shares = [kept_share(result.pieces, earlier) for result in close]
        print(
            f"| {label} | {len(instance.names)} | {mean(kept_share(result.pieces, earlier) for result in afresh):.0%} "
            f"| {mean(shares):.0%} | {min(shares):.0%} | {base.preemptions} "
            f"| {mean(result.preemptions for result in close):.1f} | {mean(result.seconds for result in close):.2f} |",
            flush=True,
        )
