"""Large instances: the gap at the time limit, how soon a stop is honoured, and how reading and drawing grow."""

import argparse
import random
import threading
import time
import timeit

import rcsviz
from benchmarks.peers import in_fresh_process, peak_megabytes
from rcsviz import examples, figures
from rcsviz.formats.saved import spreadsheets
from rcsviz.formats.saved.instance_json import instance_document, to_text
from rcsviz.solvers.warm_up import warm_up


def _large(capacity: int, demands: tuple[float, float], limit: float) -> str:
    result = rcsviz.solve(examples.random_tasks(5_000, 3, capacity=capacity, demands=demands), time_limit=limit)
    cells = [
        f"{demands[0]:.0%} to {demands[1]:.0%} of {capacity:,}",
        f"{result.gap:.2%}",
        f"{result.seconds:.1f}",
        f"{peak_megabytes():.0f}",
        f"{result.preemptions:,}",
        "NO" if rcsviz.verify(result) else "yes",
    ]
    return f"| {' | '.join(cells)} |"


def _delay_of_a_stop(
    instance: rcsviz.ResourceInstance | rcsviz.ColoringInstance, after: float, **settings: object
) -> float:
    stop = rcsviz.Stop()
    pressed = []

    def press() -> None:
        pressed.append(time.perf_counter())
        stop.set()

    threading.Timer(after, press).start()
    rcsviz.solve(instance, stop=stop, **settings)
    return time.perf_counter() - pressed[0] if pressed else 0.0


def _on_a_line(tasks: int, processors: int) -> rcsviz.ParallelInstance:
    """Together they ask for nearly as many processors as the limit allows."""
    draw = random.Random(1)
    widest = 9_800_000 // tasks
    made = [rcsviz.ParallelTask(f"T{k}", {draw.randint(1, widest): draw.randint(1, 1_000)}) for k in range(tasks)]
    return rcsviz.ParallelInstance(made, processors, "line")


def _growth(size: int) -> dict[str, float]:
    instance = examples.random_tasks(size, 3)
    table = spreadsheets.to_csv(spreadsheets.task_rows(instance))
    document = to_text(instance_document(instance)).encode()
    stop = rcsviz.Stop()
    stop.set()
    result = rcsviz.solve(instance, stop=stop)
    work = {
        "read CSV": lambda: rcsviz.read(table),
        "read JSON": lambda: rcsviz.read(document),
        "draw the instance": lambda: figures.instance(instance).to_json(),
        "draw the schedule": lambda: figures.schedule(result).to_json(),
    }
    return {name: min(timeit.repeat(call, number=1, repeat=3)) for name, call in work.items()}


def measure(options: argparse.Namespace) -> None:
    warm_up()
    print(
        "| 5,000 tasks, 3 resources, demands | Gap | Seconds | Peak MB | "
        "Preemptions | Verified |\n|---|--:|--:|--:|--:|---|"
    )
    for capacity, demands in ((100, (0.1, 0.6)), (1_000, (0.15, 0.62)), (100, (0.01, 1.0)), (100, (0.01, 0.3))):
        print(in_fresh_process(_large, capacity, demands, options.time_limit), flush=True)
    print("\n| Seconds until the result | Stopped at once | After 4 s | Past a limit of 4 s |\n|---|--:|--:|--:|")
    runs = {
        "Improve, 60 tasks, ε = 0.001": (lambda: examples.random_tasks(60, 2), {"method": "paper", "epsilon": 0.001}),
        "Improve inside the exact oracle, 400 vertices": (lambda: examples.random_graph(400, 0.1), {"method": "paper"}),
        "400 vertices": (lambda: examples.random_graph(400, 0.1), {}),
        "5,000 tasks": (lambda: examples.random_tasks(5_000, 3), {}),
        "20,000 tasks, 100 resources": (lambda: examples.random_tasks(20_000, 100), {}),
        "20,000 tasks with dates": (lambda: examples.random_tasks(20_000, 2, dates=True), {}),
        "5,000 wide tasks on a line": (lambda: _on_a_line(5_000, 4_096), {}),
        "20,000 wide tasks on a line": (lambda: _on_a_line(20_000, 16_384), {}),
        "20,000 vertices, 4.9 million edges": (lambda: examples.random_graph(20_000, 0.0245), {}),
    }
    for name, (build, settings) in runs.items():
        instance = build()
        delays = [_delay_of_a_stop(instance, after, **settings) for after in (0, 4)]
        late = rcsviz.solve(instance, time_limit=4, **settings).seconds - 4
        print(f"| {name} | {delays[0]:.2f} | {delays[1]:.2f} | {max(late, 0):.2f} |", flush=True)
    small, large = _growth(500), _growth(5_000)
    print("\n| Seconds to | 500 tasks | 5,000 tasks | Ratio |\n|---|--:|--:|--:|")
    for name in small:
        print(f"| {name} | {small[name]:.3f} | {large[name]:.3f} | {large[name] / small[name]:.1f} |")
