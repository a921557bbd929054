"""The Tweak controls, and the variant that they add up to."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

import streamlit as st

from rcsviz.analysis import edits
from rcsviz.model import ColoringInstance, InputError, Instance, ResourceInstance
from rcsviz.model.numbers import Number, finite, show
from rcsviz.model.parallel import TOPOLOGIES
from rcsviz.model.parameter import Parameter
from rcsviz.model.precedences import Precedence
from rcsviz.ui import parts, words
from rcsviz.ui.session import Session

_MOST_SLIDERS = 5


@dataclass
class Changes:
    values: dict[Parameter, Number] = field(default_factory=dict)
    dropped: list[str] = field(default_factory=list)
    toggled: list[tuple[str, str]] = field(default_factory=list)
    links: list[Precedence] = field(default_factory=list)  # added, or dropped if the instance has them
    topology: str | None = None

    def described(self, base: Instance) -> list[str]:
        return [
            *(
                f"{p.label} {show(p.get(base))} → {show(value)}"
                for p, value in self.values.items()
                if p.task not in self.dropped
            ),
            *([f"a {self.topology} network"] if self.topology else []),
            *(f"edge {a}–{b} toggled" for a, b in self.toggled),
            *(f"{b} {'no longer waits' if (a, b) in base.links else 'waits'} for {a}" for a, b in self.links),
            *(f"without {name}" for name in self.dropped),
        ]

    def applied(self, base: Instance) -> Instance:
        variant = base
        for a, b in self.toggled:
            assert isinstance(variant, ColoringInstance)
            variant = edits.with_edge_toggled(variant, a, b)
        if self.links:
            assert isinstance(variant, ResourceInstance)
            variant = edits.with_links_toggled(variant, self.links)
        variant = variant.without(set(self.dropped)) if self.dropped else variant
        steps: list[Callable[[Instance], Instance]] = [
            partial(p.set, value=value) for p, value in self.values.items() if p.task not in self.dropped
        ]
        if self.topology:
            steps.append(partial(replace, topology=self.topology))
        # One change may be possible only after another: a lower capacity after a lower demand.
        while steps:
            failed: list[tuple[Callable[[Instance], Instance], InputError]] = []
            for step in steps:
                try:
                    variant = step(variant)
                except InputError as error:
                    failed.append((step, error))
            if len(failed) == len(steps):
                raise failed[0][1]
            steps = [step for step, _ in failed]
        return variant


def reset(state: Session) -> None:
    state.memory["changes"] = Changes()
    state.memory["resets"] = state.memory.get("resets", 0) + 1


def controls(state: Session) -> Changes:
    base = state.instance
    changes: Changes = state.memory.setdefault("changes", Changes())
    suffix = f"{state.edits}-{state.memory.get('resets', 0)}"
    offered = base.supply_parameters()
    if len(offered) > _MOST_SLIDERS:
        offered = [st.selectbox("Supply", offered, format_func=lambda p: p.label, key=f"supply-{suffix}")]
    for parameter in offered:
        _number(changes, base, parameter, suffix, slide=True)
    if base.has_widths:
        topology = parts.choice(
            "Network", {name: name for name in TOPOLOGIES}, changes.topology or base.network, f"topology-{suffix}"
        )
        changes.topology = None if topology == base.network else topology
    if not base.names:
        return changes
    name = st.selectbox(f"Change a {base.terms.item}", base.names, key=f"task-{suffix}")
    own = base.parameters_of(name)
    with st.container(horizontal=True, gap="xsmall"):
        for parameter in (
            own
            if len(own) < 12
            else [own[0], *own[-2:], st.selectbox("Demand", own[1:-2], format_func=lambda p: p.resource)]
        ):
            _number(changes, base, parameter, suffix, slide=False)
    if isinstance(base, ColoringInstance):
        other = st.selectbox(
            "Add or remove its edge to", [n for n in base.names if n != name], key=f"other-{suffix}-{name}"
        )
        st.button("Toggle this edge", on_click=_toggle, args=(changes, name, other), disabled=other is None)
    if isinstance(base, ResourceInstance):
        _waits_for(changes, base, name, suffix)
    changes.dropped = st.multiselect(
        "Leave out", base.names, changes.dropped, key=f"dropped-{suffix}", placeholder="nothing"
    )
    return changes


def _waits_for(changes: Changes, base: Instance, name: str, suffix: str) -> None:
    usual = [first for first, second in base.links if second == name]
    toggled = [first for first, second in changes.links if second == name]
    chosen = st.multiselect(
        "It waits for",
        [other for other in base.names if other != name],
        _in_one_only(usual, toggled),
        key=f"waits-{suffix}-{name}",
        placeholder="nothing",
    )
    changes.links = [link for link in changes.links if link[1] != name]
    changes.links += [(first, name) for first in _in_one_only(usual, chosen)]


def _in_one_only(some: list[str], others: list[str]) -> list[str]:
    return [name for name in some + others if (name in some) != (name in others)]


def _toggle(changes: Changes, a: str, b: str) -> None:
    edge = (min(a, b), max(a, b))
    changes.toggled = (
        [other for other in changes.toggled if other != edge] if edge in changes.toggled else [*changes.toggled, edge]
    )


def _number(changes: Changes, base: Instance, parameter: Parameter, suffix: str, *, slide: bool) -> None:
    usual = parameter.get(base)
    now, key, least = changes.values.get(parameter, usual), f"tweak-{parameter!r}-{suffix}", int(parameter.is_count)
    label = words.literal(parameter.label if slide else parameter.resource or parameter.field)
    value: Number
    if slide and isinstance(usual, int) and usual <= 512 and (usual > 1 or parameter.is_count):
        unlimited = parameter.field == "machines" and base.lanes is None
        about = "One for each task is as good as no limit." if unlimited else None
        value = st.slider(label, least, max(2, usual) if unlimited else 2 * usual + 2, int(now), key=key, help=about)
    elif parameter.is_count:
        value = st.number_input(label, 1, value=int(now), key=key)
    else:
        step = 1.0 if usual >= 2 or not usual else 0.1
        value = st.number_input(
            label,
            0.0,
            1e15 if usual < 1e15 else None,
            float(now),
            step,
            "%.12g",
            key=key,
            width="stretch" if slide else 84,
        )
        value = usual if value == float(usual) else finite(float(f"{value:.15g}"), parameter.label)
    changes.values[parameter] = value
    if value == usual:
        del changes.values[parameter]
