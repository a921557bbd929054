"""The classical rules side by side, and beside the solvers."""

from collections.abc import Sequence
from typing import NamedTuple

from rcsviz.model import InputError, Instance, Result
from rcsviz.model.numbers import show
from rcsviz.rules import RULES, Rule
from rcsviz.solvers.by_rule import solve_by_rule


class Standing(NamedTuple):
    title: str
    objective: float | None
    """None for a rule that does not apply."""
    preemptions: int | None = None
    guarantee: str = ""
    note: str = ""
    """What it does, or why it does not apply."""
    rule: str | None = None
    is_optimum: bool = False
    """It is the exact method's, and proved."""


def standings(
    instance: Instance, order: Sequence[str] = (), *, paper: Result | None = None, exact: Result | None = None
) -> list[Standing]:
    return rule_standings(instance, order) + solver_standings(paper=paper, exact=exact)


def rule_standings(instance: Instance, order: Sequence[str] = ()) -> list[Standing]:
    """Of all rules for this kind of instance."""
    return [_standing(rule, instance, order) for rule in RULES.values() if rule.form_for(instance)]


def _standing(rule: Rule, instance: Instance, order: Sequence[str]) -> Standing:
    if refusal := rule.refusal(instance):
        return Standing(rule.title, None, note=refusal, rule=rule.name)
    try:
        result = solve_by_rule(instance, rule.name, order)
    except InputError as error:
        return Standing(rule.title, None, note=str(error), rule=rule.name)
    guarantee = rule.guarantee(instance)
    promise = guarantee.short if guarantee else "none here"
    return _of(result, rule.title, promise, rule.does(instance))._replace(rule=rule.name)


def solver_standings(
    *, paper: Result | None = None, unbroken: Result | None = None, exact: Result | None = None
) -> list[Standing]:
    """`unbroken` is the exact method's without preemption, which is what the list rules' guarantees speak of."""
    rows = []
    if paper:
        promise = "none here"
        if paper.guarantee and paper.instance.mix_is_schedule:
            promise = f"at most {show(paper.guarantee)} × the optimum"
        rows.append(_of(paper, "The paper's method", promise, f"Algorithm Improve, with ε = {paper.epsilon:g}."))
    if unbroken:
        title = "Best without preemption" if unbroken.is_proved_optimal else "Search without preemption"
        rows.append(_of(unbroken, title, _proof(unbroken), "The exact method, with every task in one piece."))
    if exact:
        title = "The optimum" if exact.is_proved_optimal else "The exact method"
        note = "It may interrupt tasks." if exact.instance.is_timed else "It may use fractions of colours."
        rows.append(_of(exact, title, _proof(exact), note)._replace(is_optimum=exact.is_proved_optimal))
    return rows


def _proof(result: Result) -> str:
    if result.is_proved_optimal:
        return "proved"
    return f"proved bound {result.instance.with_unit(result.proved_bound)}"


def _of(result: Result, title: str, guarantee: str, note: str) -> Standing:
    return Standing(title, result.objective, result.preemptions if result.instance.is_timed else None, guarantee, note)
