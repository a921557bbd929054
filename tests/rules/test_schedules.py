"""The rules for tasks, against the textbook's wording, brute force and the known worst cases."""

import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations, product

import pytest

import rcsviz
from rcsviz import InputError, Lag, ParallelInstance, ParallelTask, Resource, ResourceInstance, Task, examples
from rcsviz.examples.puzzles import puzzles
from rcsviz.model.numbers import exact
from rcsviz.model.result import finish_times
from rcsviz.problem.formulation import formulate
from rcsviz.rules import RULES, applicable, play
from rcsviz.rules.jobs import balanced_widths
from rcsviz.schedule.lists import longest_task_first
from rcsviz.schedule.spans import value_of
from rcsviz.solvers.by_rule import solve_by_rule
from tests.project_support import small_project
from tests.solvers.extremes import extreme_instance, extreme_project
from tests.support import KINDS, assert_sound, parallel_instance, resource_instance

LISTS = ("list", "longest-first", "critical-path")


def on_machines(machines, durations, **links):
    return ResourceInstance([Task(f"T{k}", time) for k, time in enumerate(durations)], [], machines, **links)


def with_lags(seed):
    project = small_project(seed, dates=seed % 2)
    lags = [Lag(*link, lag=1.5) for link in project.precedences[::2]]
    tasks = [replace(task, preemptible=k != seed % 9) for k, task in enumerate(project.tasks)]
    return replace(project, tasks=tasks, precedences=project.precedences[1::2], lags=lags)


def whole_numbers(seed, size=7):
    """With or without each of: machines, resources, dates, precedences, lags and equal durations."""
    draw = random.Random(seed)
    machines = draw.choice([None, 1, 2, 2, 3])
    resources = [Resource(name, 6) for name in "RS"[: draw.choice([0, 0, 1, 2] if machines else [1, 2])]]
    durations, dates = draw.choice([[2], [1, 2, 3, 5], [1, 2, 3, 5]]), draw.choice([[0], [0], [0, 1, 3, 6]])
    tasks = [
        Task(
            f"T{k}", draw.choice(durations), {r.name: draw.randint(0, 5) for r in resources}, *draw.choices(dates, k=2)
        )
        for k in range(size)
    ]
    links = draw.sample(list(combinations([task.name for task in tasks], 2)), draw.choice([0, 0, 3, 5]))
    lags = [Lag(*links.pop(), lag=2)] if links and draw.random() < 0.3 else []
    draw.shuffle(tasks)
    return ResourceInstance(tasks, resources, machines, precedences=links, lags=lags)


def fit_together(instance, tasks):
    return len(tasks) <= (instance.machines or 99) and all(
        sum(task.demand[r.name] for task in tasks) <= r.capacity for r in instance.resources
    )


def as_in_the_textbook(instance, rule):
    """Who runs in each unit of time."""
    tasks = {task.name: task for task in instance.tasks}

    @cache
    def tail(name):
        after = [(second, lag) for first, second, _, lag in instance.all_links if first == name]
        return max([tasks[name].delivery, *(lag + tasks[other].duration + tail(other) for other, lag in after)])

    keys = {
        "list": lambda name: name not in running,
        "longest-first": lambda name: (name not in running, -tasks[name].duration),
        "critical-path": lambda name: (name not in running, -tasks[name].duration - tail(name)),
        "largest-delivery": lambda name: (-tail(name), name not in running),
    }
    left, ends, running, cells = {name: task.duration for name, task in tasks.items()}, {}, [], set()
    for now in range(200):
        waits = [(link.pair, link.lag) for link in instance.all_links]
        held_up = {second for (first, second), lag in waits if ends.get(first, 999) + lag > now}
        ready = [name for name in tasks if left[name] and tasks[name].release <= now and name not in held_up]
        chosen = []
        for name in sorted(ready, key=keys[rule]):
            if fit_together(instance, [tasks[other] for other in [*chosen, name]]):
                chosen.append(name)
        running = chosen
        for name in running:
            cells.add((name, now))
            left[name] -= 1
            if not left[name]:
                ends[name] = now + 1
    return cells


def best_without_preemption(instance):
    """Some order gives it, if each task in turn starts as early as it can."""
    best = 999
    for order in permutations(instance.tasks):
        starts, ends = {}, {}
        for task in order:
            waits = [ends.get(a, 999) + lag for a, b, _, lag in instance.all_links if b == task.name]
            start = max([task.release, *waits])
            placed = order[: len(starts)]
            while not all(
                fit_together(instance, [task, *(t for t in placed if starts[t.name] <= now < ends[t.name])])
                for now in range(start, start + task.duration)
            ):
                start += 1
            starts[task.name], ends[task.name] = start, start + task.duration
        best = min(best, max(ends[task.name] + task.delivery for task in order))
    return best


MAKERS = {**KINDS, "project": lambda seed: small_project(seed, dates=seed % 2), "lags": with_lags}


@pytest.mark.parametrize("kind", MAKERS)
@pytest.mark.parametrize("seed", range(20))
def test_every_rule_that_applies_gives_a_sound_result(kind, seed):
    instance = MAKERS[kind](seed)
    order = random.Random(seed).sample(instance.names, len(instance.names) // 2)
    for rule in applicable(instance):
        result = solve_by_rule(instance, rule.name, order)
        assert_sound(result)
        assert result.lower_bound > 0 or not result.objective
        if rule.name in LISTS and instance.is_timed:
            assert len(result.pieces) == sum(map(bool, instance.run_times))


@pytest.mark.parametrize("rule", [*LISTS, "largest-delivery"])
def test_the_rules_are_the_textbooks(rule):
    for seed in range(200):
        instance = whole_numbers(seed, 9)
        pieces = play(instance, rule).pieces
        cells = {(piece.task, now) for piece in pieces for now in range(int(piece.start), int(piece.end))}
        assert cells == as_in_the_textbook(instance, rule)


@pytest.mark.parametrize("seed", range(60))
def test_a_guarantee_holds_wherever_it_is_stated(seed):
    instance = whole_numbers(seed, 5)
    unbroken = best_without_preemption(instance)
    for rule in applicable(instance):
        if guarantee := rule.guarantee(instance):
            best = rcsviz.solve(instance).objective if guarantee.meets_optimum else unbroken
            assert play(instance, rule.name).objective <= guarantee.ratio * best + 1e-6


@pytest.mark.parametrize("seed", range(10))
def test_longest_first_agrees_with_the_solvers_list_schedule(seed):
    instance = examples.random_tasks(60, seed=seed)
    problem = formulate(instance)
    assert play(instance, "longest-first").objective == pytest.approx(value_of(problem, longest_task_first(problem)))


@pytest.mark.parametrize("m", [2, 3, 5, 8])
def test_grahams_worst_cases_meet_his_ratios(m):
    for rule, durations, reached, best in (
        ("list", [1] * (m * (m - 1)) + [m], 2 * m - 1, m),
        ("longest-first", [*range(m, 2 * m), *range(m, 2 * m), m], 4 * m - 1, 3 * m),
    ):
        instance = on_machines(m, durations)
        result = solve_by_rule(instance, rule)
        assert (result.objective, result.lower_bound) == (reached, pytest.approx(best))
        assert RULES[rule].guarantee(instance).ratio == Fraction(reached, best)


@pytest.mark.parametrize("seed", range(30))
def test_mcnaughton_meets_the_bound_with_few_cuts(seed):
    draw = random.Random(seed)
    m, durations = draw.randint(1, 7), draw.choices([0.1, 0.7, 1, 2.25, 3, 10], k=draw.randint(1, 12))
    result = solve_by_rule(on_machines(m, durations), "wrap-around")
    assert_sound(result)
    assert result.objective == float(max(exact(max(durations)), sum(map(exact, durations)) / m))
    assert result.is_proved_optimal
    assert len(result.pieces) - len(durations) <= m - 1


def test_a_resource_of_which_all_need_the_same_counts_as_machines():
    tasks = [Task(name, 2, {"RAM": 8, "Disk": k}) for k, name in enumerate("ABC")]
    assert play(ResourceInstance(tasks, [Resource("RAM", 20), Resource("Disk", 3)]), "wrap-around").objective == 3
    pairs = ParallelInstance([ParallelTask(name, {2: 2}) for name in "ABC"], 5, "hypercube")
    assert_sound(solve_by_rule(pairs, "wrap-around"))
    assert play(pairs, "wrap-around").objective == 3


@pytest.mark.parametrize("seed", range(12))
def test_jacksons_rule_proves_itself_on_one_machine(seed):
    draw = random.Random(seed)
    tasks = [Task(f"T{k}", draw.randint(0, 9), {}, draw.randint(0, 300), draw.randint(0, 300)) for k in range(80)]
    links = draw.sample(list(combinations([task.name for task in tasks], 2)), 20 * (seed % 2))
    result = solve_by_rule(ResourceInstance(tasks, [], 1, precedences=links), "largest-delivery")
    assert_sound(result)
    assert result.is_proved_optimal


@pytest.mark.parametrize("seed", range(12))
def test_hus_rule_is_the_best_for_trees(seed):
    draw = random.Random(seed)
    links = [(f"T{k}", f"T{draw.randrange(k)}")[:: (-1) ** seed] for k in range(1, 14)]
    tree = on_machines(draw.randint(2, 3), [1] * 14, precedences=links)
    assert RULES["critical-path"].guarantee(tree).ratio == 1
    assert play(tree, "critical-path").objective == rcsviz.solve(tree, max_preemptions=0).objective


def test_no_guarantee_is_stated_outside_its_premises():
    def ratio(rule, instance):
        guarantee = RULES[rule].guarantee(instance)
        return guarantee and guarantee.ratio

    chained = on_machines(2, [1, 2, 3], precedences=[("T0", "T1")])
    assert ratio("longest-first", chained) == ratio("critical-path", chained) == Fraction(3, 2)
    crossed = on_machines(2, [1] * 4, precedences=[("T0", "T2"), ("T0", "T3"), ("T1", "T3")])
    assert ratio("critical-path", crossed) == Fraction(3, 2)
    assert ratio("list", examples.sample("cluster")) == 3
    for name in ("studio", "deliveries", "malleable_line"):
        assert ratio("list", examples.sample(name)) is None
    lagged = on_machines(1, [1, 2, 3], lags=[Lag("T0", "T1", lag=2)])
    whole = ResourceInstance([Task("A", 4, preemptible=False), Task("B", 1, {}, 1, 9)], [], 1)
    for instance in (lagged, whole, chained, examples.sample("deliveries")):
        assert ratio("largest-delivery", instance) is None


@pytest.mark.parametrize("seed", range(30))
def test_malleable_tasks_get_the_widths_that_balance_best(seed):
    instance = replace(parallel_instance(seed), topology="complete")

    def bound(widths):
        times = [modes[width] for modes, width in zip(instance.modes, widths, strict=True)]
        return max(*times, sum(time * width for time, width in zip(times, widths, strict=True)) / instance.processors)

    least = min(map(bound, product(*instance.modes)))
    assert bound(balanced_widths(instance.modes, instance.processors)) == pytest.approx(least)
    assert play(instance, "list").objective <= 2 * least


@pytest.mark.parametrize(("network", "start"), [("complete", 1), ("line", 5), ("hypercube", 5)])
def test_a_task_waits_for_processors_that_suit_the_network(network, start):
    tasks = [ParallelTask(name, {1: time}) for name, time in zip("ABCD", [1, 5, 5, 1], strict=True)]
    last = play(ParallelInstance([*tasks, ParallelTask("Wide", {2: 1})], 4, network), "list").pieces[-1]
    assert (last.task, last.start) == ("Wide", start)


def test_decimals_that_add_up_end_together():
    """In floats, 0.1 + 0.2 is later than 0.3, and D would take C's machine before E is ready."""
    tasks = [Task(name, time) for name, time in zip("ABCEFD", [0.1, 0.2, 0.3, 1, 1, 5], strict=True)]
    instance = ResourceInstance(tasks, [], 2, precedences=[("A", "B"), ("B", "E"), ("B", "F")])
    assert finish_times(instance, play(instance, "list").pieces)["D"] == 6.3


def test_each_decision_has_its_sentence():
    tasks = [Task("Books", 4, {"Ink": 2}, 0, 1), Task("Menus", 3, {"Ink": 1.5}, 1, 4)]
    instance = ResourceInstance(tasks, [Resource("Ink", 3, unit="l")], time_unit="h")
    assert [decision.sentence for decision in play(instance, "largest-delivery").decisions] == [
        "At 0 h, Books starts: of those that can, it has the largest delivery time (1 h). "
        "Menus is ahead of it, but is not released until 1 h.",
        "At 1 h, Books is interrupted with 3 h to go, as Menus is more urgent.",
        "At 1 h, Menus starts: of those that can, it has the largest delivery time (4 h).",
        "At 4 h, Books resumes: of those that can, it has the largest delivery time (1 h).",
    ]
    waiting = play(instance, "list").decisions[1].sentence
    assert waiting == "At 1 h, nothing can start. Menus is next, but needs 1.5 l of Ink, with 1 l free."
    assert play(examples.sample("three_on_two"), "wrap-around").decisions[2].sentence == (
        "B does not fit, and is cut. It runs from 2 to 3 on machine 0, and the rest wraps around: "
        "from 0 to 1 on machine 1."
    )


def test_the_puzzles_say_the_truth_about_the_rules():
    instances = {name: puzzle.instance for name, puzzle in puzzles().items()}
    assert play(instances["two-cooks"], "longest-first").objective == 7
    assert [play(instances["seating-plan"], rule).objective for rule in ("list", "dsatur")] == [4, 2]
    assert play(instances["rush-order"], "largest-delivery").objective == 10
    kiln = instances["worth-the-wait"]
    assert min(play(kiln, "list", order).objective for order in permutations(kiln.names)) > 10


def test_the_order_heads_the_list_and_breaks_ties():
    instance = on_machines(1, [1, 2, 2, 3])
    assert play(instance, "list", ["T2"]).order == ["T2", "T0", "T1", "T3"]
    assert [piece.task for piece in play(instance, "longest-first", ["T2"]).pieces] == ["T3", "T2", "T1", "T0"]


@pytest.mark.parametrize(
    ("sample", "rule", "order", "words"),
    [
        ("cluster", "shortest", [], "must be one of list, longest-first"),
        ("cluster", "dsatur", [], "It colours graphs.*These do: list, longest-first, critical-path, largest-delivery"),
        ("c5", "critical-path", [], "this instance is a graph"),
        ("cluster", "wrap-around", [], "different amounts of a scarce resource"),
        ("rigid", "wrap-around", [], "different numbers of processors"),
        ("malleable_line", "wrap-around", [], "malleable"),
        ("deliveries", "wrap-around", [], "release or delivery"),
        ("studio", "wrap-around", [], "wait for each other"),
        ("c5", "list", ["1", "x"], "'x', but the instance has no such vertex"),
        ("c5", "list", ["1", "1"], "'1' twice"),
    ],
)
def test_refusals_say_why(sample, rule, order, words):
    with pytest.raises(InputError, match=words):
        play(examples.sample(sample), rule, order)


def test_solve_takes_a_rule_and_the_exact_method_goes_on_from_it():
    cluster = examples.sample("cluster")
    result = rcsviz.solve(cluster, rule="longest-first", max_preemptions=0)
    assert_sound(result)
    assert (result.objective, result.status) == (24, "approximate")
    assert result.decisions[0] == "At 0, Train starts: of those that can, it is the longest (9)."
    assert rcsviz.solve(cluster, start=result).objective == 20.5
    with pytest.raises(InputError, match="must be a list of names"):
        rcsviz.solve(cluster, rule="list", order="Train")
    whole = ParallelInstance([ParallelTask(name, {1: 4, 2: 3}, preemptible=False) for name in "ABC"], 2)
    assert_sound(rcsviz.solve(whole, rule="list"))


@pytest.mark.parametrize("maker", [extreme_instance, extreme_project])
def test_extreme_numbers_give_a_sound_result_or_a_refusal(maker):
    refusals = []
    for seed in range(120):
        try:
            instance = maker(seed)
        except InputError:  # its dates are too far apart for any method
            continue
        for rule in applicable(instance):
            try:
                assert_sound(solve_by_rule(instance, rule.name))
            except InputError as error:
                refusals.append(str(error))
    assert len(refusals) < 100
    assert all("lost in rounding" in refusal for refusal in refusals)


def test_extreme_instances():
    for instance in (on_machines(2, []), on_machines(2, [0, 0]), resource_instance(3, resources=0, machines=False)):
        for rule in applicable(instance):
            assert rule.guarantee(instance).meets_optimum
            assert solve_by_rule(instance, rule.name).is_proved_optimal
    huge = [
        Task(name, 1, {"R": demand}, 0, k)
        for k, (name, demand) in enumerate(zip("ABC", [1e18, 1e-9, 5e17], strict=True))
    ]
    assert play(ResourceInstance(huge, [Resource("R", 1e18)]), "largest-delivery").objective == 3
    with pytest.raises(InputError, match=r"'T1' at .* lost in rounding"):
        play(on_machines(1, [1e12, 1e-9]), "list")


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"rule": "wrap-around"}, "reaches 3.0, not 4.0"),
        ({"rule": "dsatur"}, "does not apply"),
        ({"rule": None}, "must be one of"),
        ({"order": ("Z",)}, "no such task"),
        ({"method": "exact"}, "Only the method 'rule'"),
        ({"guarantee": 1.0}, "A rule has no 'guarantee'"),
        ({"lower_bound": 4.0, "status": "optimal"}, "does not follow from the prices"),
    ],
)
def test_verify_is_not_fooled_by_a_rules_name(change, fault):
    result = solve_by_rule(examples.sample("three_on_two"), "list")
    assert fault in " ".join(rcsviz.verify(replace(result, **change)))
