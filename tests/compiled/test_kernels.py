"""How to write a kernel, and what it can count on."""

import re
import threading
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

import rcsviz
from rcsviz.compiled.arrays import Flag, Floats, Ints
from rcsviz.compiled.helpers import (
    add_member,
    below,
    bit_count,
    descending,
    has_member,
    lowest_bit,
    next_random,
    remove_member,
)
from rcsviz.compiled.interpreted import interpreted
from rcsviz.compiled.kernels import kernel, load, step
from rcsviz.compiled.stop import Stop, halted, stopping_after


class Basket(NamedTuple):
    prices: Floats
    count: int


@step
def _total(basket: Basket) -> float:
    total = 0.0
    for price in basket.prices:
        total += price
    return total


@kernel
def bill(basket: Basket) -> float:
    return basket.count * _total(basket)


@kernel
def shared_bill(basket: Basket, guests: int) -> float:
    return bill(basket) / guests


@kernel
def throw_dice(state: int, throws: Ints) -> None:
    for k in range(len(throws)):
        state = next_random(state)
        throws[k] = 1 + below(state, 6)


@kernel
def swap_members(members: Ints, leaving: int, joining: int) -> tuple[bool, int, int]:
    remove_member(members, leaving)
    add_member(members, joining)
    return has_member(members, joining), lowest_bit(members[0]), bit_count(members[0])


@kernel
def ranking(keys: Floats) -> Ints:
    return descending(keys)


@kernel
def wait_for(halt: Flag) -> None:
    while not halted(halt):
        pass


@pytest.fixture(params=["compiled", "as plain Python"])
def call(request):
    """Each test that takes this runs both ways, and must give the same."""
    if request.param == "compiled":
        return lambda function, *arguments: function(*arguments)
    return lambda function, *arguments: interpreted(function.__wrapped__, *arguments)


def test_a_kernel_takes_named_tuples_and_may_call_another(call):
    assert call(shared_bill, Basket(np.array([1.5, 2.5]), 3), 2) == 6


def test_a_division_by_zero_gives_infinity(call):
    assert call(shared_bill, Basket(np.ones(1), 1), 0) == np.inf


def test_other_types_than_the_annotated_ones_are_refused():
    with pytest.raises(TypeError):
        ranking(np.arange(3))


def test_random_numbers_follow_from_the_state_alone(call):
    state, expected = 7, []
    for _ in range(20):
        state = (state * 6364136223846793005 + 1442695040888963407) % 2**64
        expected.append(1 + 6 * (state >> 33) // 2**31)
    throws = np.zeros(20, np.int64)
    call(throw_dice, 7, throws)
    assert throws.tolist() == expected


def test_a_set_uses_all_64_bits_of_a_word(call):
    members = np.array([0b1010, 0])
    assert call(swap_members, members, 1, 63) == (True, 3, 2)
    assert call(swap_members, members, 3, 64) == (True, 63, 1)
    assert members.tolist() == [-(2**63), 1]


def test_sorting_keeps_the_order_of_ties(call):
    keys = np.random.default_rng(0).integers(5, size=37).astype(float)
    assert call(ranking, keys).tolist() == np.argsort(-keys, kind="stable").tolist()


def test_another_thread_can_stop_a_running_kernel():
    load(wait_for)
    stop = Stop()
    child = stop.child()
    thread = threading.Thread(target=wait_for, args=[child.flag], daemon=True)
    with stopping_after(0.01, stop):
        thread.start()
        thread.join(60)
    assert not thread.is_alive()


def test_a_child_stop_leaves_its_parent_alone():
    stop = Stop()
    stop.child().set()
    assert not stop.is_set()


def test_one_file_holds_what_numba_does_not_document():
    undocumented = re.compile(r"numba\.core|dispatcher\._[a-z]|targetctx|\b_nrt\b")
    sources = Path(rcsviz.__file__).parent.rglob("*.py")
    assert [path.name for path in sources if undocumented.search(path.read_text("utf-8"))] == ["numba_internals.py"]
