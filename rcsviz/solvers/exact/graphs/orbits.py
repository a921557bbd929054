"""A symmetric graph's program, with one row for each orbit. Its colouring, averaged over the symmetries, is one of
the whole graph."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rcsviz.compiled.arrays import Ints, IntTable
from rcsviz.compiled.stop import stopping_after
from rcsviz.oracles.catalog import pricer
from rcsviz.problem.program import Configuration, Problem
from rcsviz.problem.symmetry import symmetry_of
from rcsviz.proofs.bounds import Bound
from rcsviz.schedule.spans import Slot
from rcsviz.solvers.exact.column_generation import Generation
from rcsviz.solvers.exact.method import offer_slots
from rcsviz.solvers.search import Search

_SHUFFLES = 20  # products for each symmetry in the pool, before they count as random


def by_orbits(search: Search) -> None:
    problem, tuning = search.problem, search.tuning.graphs
    symmetry = symmetry_of(problem.conflicts, problem.work, search.stop)
    orbits, orbit = np.unique(symmetry.orbit, return_inverse=True)
    if len(orbits) > tuning.most_orbit_share * problem.rows:
        return
    seconds_left = search.monitor.seconds_left
    with stopping_after(seconds_left, search.stop, min(tuning.seconds_per_pair * problem.rows**2, seconds_left / 3)):
        slots = _solve_by_orbit(search, orbit)
        if slots:
            _average(search, slots, symmetry.generators)


def _solve_by_orbit(search: Search, orbit: Ints) -> list[Slot]:
    """Hands in the bound, and returns slots that give each orbit its total weight."""
    vertex_at = np.argsort(orbit, kind="stable")
    place_of = np.argsort(vertex_at)
    program = _with_shared_rows(search.problem.part(vertex_at), orbit[vertex_at])
    given = search.best.bound
    oracle = pricer(program, search.stop, search.seed)
    generation = Generation(program, oracle, given, search.stop, search.tuning.generation)

    def report(value: float, bound: float, _: object) -> None:
        search.report_round(value, bound)  # a set of orbits is no set of vertices that the player could show

    slots = generation.run([(_mapped(items, place_of), 0) for items in search.known], report)
    if generation.bound is not given:
        search.best.offer_bound(Bound(generation.bound.value, generation.bound.prices[orbit]))
    return [Slot(_mapped(slot.items, vertex_at), slot.length) for slot in slots]


def _with_shared_rows(problem: Problem, row: Ints) -> Problem:
    firsts = np.unique(row, return_index=True)[1]
    return replace(
        problem,
        task=problem.task[firsts],
        work=np.bincount(row, problem.work).astype(float),
        release=problem.release[firsts],
        delivery=problem.delivery[firsts],
        row=row,
    )


def _mapped(items: Configuration, image: Ints) -> Configuration:
    return tuple(np.sort(image[list(items)]).tolist())


def _average(search: Search, slots: list[Slot], generators: Sequence[Ints]) -> None:
    """Share each slot out among its images. Where those are too many, column generation gets a sample of them."""
    tuning = search.tuning.graphs
    largest = max(len(slot.items) for slot in slots)
    most = min(tuning.images_per_vertex * search.problem.rows, tuning.most_image_entries // largest)
    averaged: list[Slot] = []
    for items, length, _ in slots:
        images = _all_images(items, generators, most - len(averaged))
        if images is None:
            random = np.random.default_rng(search.seed)
            for slot in slots:
                search.known += _some_images(slot.items, generators, most // len(slots) + 1, random)
            return
        averaged += [Slot(image, length / len(images)) for image in images]
    offer_slots(search, averaged)
    search.known += [slot.items for slot in averaged]


def _all_images(items: Configuration, generators: Sequence[Ints], most: int) -> list[Configuration] | None:
    images = [np.array(items)]
    seen = {images[0].tobytes()}
    for members in images:  # grows as it goes
        for generator in generators:
            image = np.sort(generator[members])
            if image.tobytes() not in seen:
                seen.add(image.tobytes())
                images.append(image)
        if len(images) > most:
            return None
    return [tuple(image.tolist()) for image in images]


def _some_images(
    items: Configuration, generators: Sequence[Ints], count: int, random: np.random.Generator
) -> list[Configuration]:
    """Multiplying symmetries with each other soon makes them as good as random."""
    pool: IntTable = np.array([*generators, *generators, *generators])
    images = []
    for _ in range(_SHUFFLES * len(pool) + count):
        changed, other = random.choice(len(pool), 2, replace=False)
        pool[changed] = pool[changed][pool[other]]
        images.append(_mapped(items, pool[changed]))
    return images[-count:]
