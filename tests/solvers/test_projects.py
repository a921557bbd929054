"""Projects and shops, against brute force, closed forms and the known optima."""

import random
from dataclasses import replace
from itertools import pairwise, permutations

import pytest

import rcsviz
from benchmarks.cases import project_cases
from benchmarks.project_generator import random_project
from rcsviz import InputError, Resource, ResourceInstance, Task, examples
from rcsviz.cli import main
from rcsviz.model.result import Leaf, Piece, Split
from rcsviz.model.shops import shop
from rcsviz.solvers.projects import tree
from tests.project_support import project_optimum, small_project
from tests.support import assert_sound

PROJECTS = project_cases()


@pytest.mark.parametrize("dates", [False, True])
@pytest.mark.parametrize("seed", [*range(25), 360])
def test_both_methods_against_brute_force(seed, dates):
    instance = small_project(seed, dates=dates, most=5 if dates else 6)
    best = project_optimum(instance)
    rough = rcsviz.solve(instance, "paper", epsilon=0.3, binary_search=seed % 3 == 0)
    assert_sound(rough)
    assert rough.lower_bound <= best * (1 + 1e-6) and rough.raw_objective <= rough.guarantee * best * (1 + 1e-6)
    for result in (rcsviz.solve(instance), rcsviz.solve(instance, start=rough)):
        assert_sound(result)
        assert (result.status, result.objective) == ("optimal", pytest.approx(best))


def random_shop(seed, jobs, machines, *, in_order, shuffled=True):
    draw = random.Random(seed)
    orders = [draw.sample(range(machines), machines) if shuffled else range(machines) for _ in range(jobs)]
    routes = [[(machine, draw.randint(1, 9)) for machine in order] for order in orders]
    return routes, shop(routes, in_order=in_order)


@pytest.mark.parametrize("seed", range(6))
def test_job_shops_that_need_branching_against_brute_force(seed):
    _, instance = random_shop(seed, 3, 2, in_order=True)
    result = rcsviz.solve(instance)
    assert_sound(result)
    assert result.objective == pytest.approx(project_optimum(instance))


@pytest.mark.parametrize("seed", range(8))
def test_open_shops_take_the_longest_job_or_the_busiest_machine(seed):
    routes, instance = random_shop(seed, 3 + seed % 4, 4, in_order=False)
    jobs = [sum(time for _, time in route) for route in routes]
    machines = [sum(dict(route)[machine] for route in routes) for machine in range(4)]
    assert rcsviz.solve(instance).objective == pytest.approx(max(jobs + machines))


@pytest.mark.parametrize("seed", range(5))
def test_preemption_gains_nothing_in_a_flow_shop_with_two_machines(seed):
    def length(order):
        first = second = 0
        for (_, on_first), (_, on_second) in order:
            first += on_first
            second = max(first, second) + on_second
        return second

    routes, instance = random_shop(seed, 5, 2, in_order=True, shuffled=False)
    result = rcsviz.solve(instance)
    assert (result.status, result.objective) == ("optimal", pytest.approx(min(map(length, permutations(routes)))))


def test_unit_routes_on_a_line_take_the_busiest_link():
    draw = random.Random(1)
    routes = [(range(*sorted(draw.sample(range(9), 2))), draw.randint(1, 9)) for _ in range(20)]
    tasks = [Task(f"T{k}", time, {f"L{link}": 1 for link in links}) for k, (links, time) in enumerate(routes)]
    busiest = max(sum(time for links, time in routes if link in links) for link in range(8))
    instance = ResourceInstance(tasks, [Resource(f"L{link}", 1) for link in range(8)])
    assert rcsviz.solve(instance).objective == pytest.approx(busiest)


@pytest.mark.parametrize("name", [name for name in PROJECTS if not name.startswith(("j60", "j120", "la02"))])
def test_known_optima(name):
    case = PROJECTS[name]
    result = rcsviz.solve(case.read())
    assert_sound(result)
    assert result.status == "optimal" and case.at_least - 1e-5 <= result.objective <= case.at_most + 1e-5


@pytest.mark.parametrize("method", ["exact", "paper"])
@pytest.mark.parametrize("size", [60, 300])
def test_a_run_that_is_stopped_early_is_valid(size, method):
    stop = rcsviz.Stop()
    result = rcsviz.solve(random_project(size), method, on_progress=lambda _: stop.set(), stop=stop)
    assert_sound(result)
    assert 0 < result.gap < 0.6


def test_a_start_that_breaks_a_new_precedence_is_not_returned():
    studio = examples.sample("studio")
    changed = replace(studio, precedences=[*studio.precedences, ("Lights", "Terrace")])
    result = rcsviz.solve(changed, start=rcsviz.solve(studio))
    assert_sound(result)
    assert result.objective == pytest.approx(rcsviz.solve(changed).objective) and result.objective >= 24


def test_the_verifier_finds_a_task_that_starts_too_early_also_past_a_milestone():
    tasks = [Task("a", 2), Task("done", 0), Task("b", 1)]
    result = rcsviz.solve(ResourceInstance(tasks, precedences=[("a", "done"), ("done", "b")]))
    assert result.objective == 3
    early = replace(result, pieces=(Piece("a", 0, 1), Piece("b", 1, 2), Piece("a", 2, 3)))
    assert any(fault.startswith("b starts at") and "before" in fault for fault in rcsviz.verify(early))


def test_a_forged_branching_is_refused():
    result = rcsviz.solve(examples.sample("job_shop"))
    first, *rest = result.branching
    assert isinstance(first, Split) and rcsviz.verify(result) == []
    forgeries = [(), result.branching[:-1], (*result.branching, rest[-1]), (rest[-1],), (Split(0, 99), *rest)]
    forgeries.append((first, *rest[:-1], Leaf((0,), (1.0,))))
    for branching in forgeries:
        assert "does not follow" in rcsviz.verify(replace(result, branching=branching))[-1]


def test_verify_says_what_rests_on_the_search(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(tree, "TREE", tree.TREE._replace(most_kept_splits=2))
    result = rcsviz.solve(examples.sample("flow_shop"))
    assert result.status == "optimal" and 22 <= result.checked_bound < 29
    rcsviz.save(result, tmp_path / "result.json")
    assert main(["verify", str(tmp_path / "result.json")]) == 0
    assert "to 29 it rests on the search" in capsys.readouterr().out
    assert rcsviz.verify(replace(result, checked_bound=None))


@pytest.mark.parametrize(
    ("links", "words"),
    [
        (["ab", "bc", "ca"], "cycle: '.' → '.' → '.' → '.'"),
        (["aa"], "cycle: 'a' → 'a'"),
        (["ax"], "unknown task 'x'"),
        (["abc"], "pair"),
    ],
)
def test_bad_precedences_are_named(links, words):
    with pytest.raises(InputError, match=words):
        ResourceInstance([Task(name, 1) for name in "abc"], precedences=[tuple(link) for link in links])


def test_the_cause_is_a_chain_or_the_resources():
    studio = examples.sample("studio")
    scarce = rcsviz.bottleneck(rcsviz.solve(rcsviz.read(studio, capacities={"Builders": 4})))
    ample = rcsviz.bottleneck(rcsviz.solve(rcsviz.read(studio, capacities={"Builders": 5})))
    assert (scarce.kind, ample.kind) == ("packing", "chain")
    assert set(pairwise(ample.chain)) <= set(studio.precedences)
    assert sum(task.duration for task in studio.tasks if task.name in ample.chain) == 20


def test_questions_respect_the_precedences():
    studio = examples.sample("studio")
    assert rcsviz.sweep(studio, {"Builders": [4, 5, 40]}).objective.tolist() == pytest.approx([22.5, 20, 20])
    assert rcsviz.goal_seek(studio, "Builders", 19).status[0] == "unreachable"
    assert ("Foundation", "Roof") in studio.without({"Frame"}).precedences


@pytest.mark.parametrize(
    ("name", "busiest", "best"),
    [("job_shop", 14, 15), ("flow_shop", 22, 29), ("open_shop", 16, 16), ("dedicated", 8, 9), ("routes", 7.4, 9.5)],
)
def test_what_the_samples_say(name, busiest, best):
    instance = examples.sample(name)
    loads = [
        sum(task.duration * task.demand.get(resource.name, 0) for task in instance.tasks) / resource.capacity
        for resource in instance.resources
    ]
    assert (max(loads), rcsviz.solve(instance).objective) == pytest.approx((busiest, best))
