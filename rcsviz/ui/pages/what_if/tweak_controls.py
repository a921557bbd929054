"""The Tweak controls. They write to the session's changes, and start from those."""

import streamlit as st

from rcsviz.analysis.parameters import parameter_of
from rcsviz.analysis.usage import utilisation
from rcsviz.model import ColoringInstance, Result
from rcsviz.model.coloring import EDGES
from rcsviz.model.numbers import Number, finite
from rcsviz.model.parallel import TOPOLOGIES
from rcsviz.model.parameter import Parameter
from rcsviz.model.relations import Relation
from rcsviz.ui import parts, words
from rcsviz.ui.session import Session

_MOST_SLIDERS = 5
_MOST_PEOPLE = 3
_MOST_NUMBERS = 11  # of one task, side by side
_LARGEST_ON_A_SLIDER = 512
_LARGEST_TYPED = 1e15


def show(state: Session, baseline: Result) -> None:
    base = state.instance
    _supplies(state, baseline)
    if base.has_widths:
        _network(state)
    if not base.names:
        return
    name = st.selectbox(f"Change a {base.terms.item}", base.names, key=task_key(state))
    _numbers_of(state, name)
    if isinstance(base, ColoringInstance):  # a vertex may have too many neighbours to list
        _edge_of(state, name)
    else:
        for relation in base.relations:
            _partners_of(state, relation, name)
    state.changes.dropped = st.multiselect(
        "Leave out", base.names, state.changes.dropped, key=_key(state, "dropped"), placeholder="nothing"
    )


def _key(state: Session, name: str) -> str:
    return f"tweak-{name}-{state.tweaks}"


def task_key(state: Session) -> str:
    return _key(state, "task")


def _more_people(state: Session, people: list[Parameter]) -> None:
    def hire(person: Parameter) -> None:
        state.changes.record(person, _present(state, person) + 1, state.instance)
        state.reset_changes(state.changes)

    st.markdown("What if we had another…")
    with st.container(horizontal=True, gap="xsmall"):
        for person in people[:_MOST_PEOPLE]:
            label = words.literal(person.resource[:24])
            st.button(label, on_click=hire, args=(person,), icon=":material/person_add:", key=f"hire-{person.resource}")


def _supplies(state: Session, base: Result) -> None:
    busiest_first = [supply for supply, _ in sorted(utilisation(base), key=lambda use: -use[1])]
    people = [parameter_of(supply) for supply in busiest_first if supply.is_person]
    supplies = state.instance.supply_parameters()
    if people:
        _more_people(state, people)
    if people or len(supplies) > _MOST_SLIDERS:
        chosen = st.selectbox("Supply", supplies, format_func=lambda supply: supply.label, key=_key(state, "supply"))
        supplies = [chosen]
    for supply in supplies:
        usual = supply.get(state.instance)
        if (
            isinstance(usual, int)
            and isinstance(_present(state, supply), int)
            and usual <= _LARGEST_ON_A_SLIDER
            and (usual > 1 or supply.is_count)
        ):
            value = _slid(state, supply, usual)
        else:
            value = _typed(state, supply, supply.label, is_wide=True)
        state.changes.record(supply, value, state.instance)


def _network(state: Session) -> None:
    usual = state.instance.network
    options = {name: name for name in TOPOLOGIES}
    chosen = parts.choice("Network", options, state.changes.topology or usual, _key(state, "topology"))
    state.changes.topology = None if chosen == usual else chosen


def _numbers_of(state: Session, name: str) -> None:
    parameters = state.instance.parameters_of(name)
    with st.container(horizontal=True, gap="xsmall"):
        if len(parameters) > _MOST_NUMBERS:
            demands = [parameter for parameter in parameters if parameter.resource]
            parameters = [parameter for parameter in parameters if not parameter.resource]
            parameters.append(st.selectbox("Demand", demands, format_func=lambda demand: demand.resource))
        for parameter in parameters:
            value = _typed(state, parameter, parameter.resource or parameter.field, is_wide=False)
            state.changes.record(parameter, value, state.instance)


def _others(state: Session, name: str) -> list[str]:
    return [other for other in state.instance.names if other != name]


def _edge_of(state: Session, name: str) -> None:
    other = st.selectbox("Add or remove its edge to", _others(state, name), key=_key(state, f"other-{name}"))
    st.button("Toggle this edge", on_click=state.changes.toggle, args=(EDGES, (name, other)), disabled=other is None)


def _partners_of(state: Session, relation: Relation, name: str) -> None:
    partners = state.changes.partners(state.instance, relation, name)
    chosen = st.multiselect(
        f"It {relation.verb}",
        _others(state, name),
        partners,
        key=_key(state, f"{relation.field}-{name}"),
        placeholder="nothing",
    )
    for other in sorted(set(partners) ^ set(chosen)):
        state.changes.toggle(relation, (other, name))


def _present(state: Session, parameter: Parameter) -> Number:
    return state.changes.values.get(parameter, parameter.get(state.instance))


def _slid(state: Session, supply: Parameter, usual: int) -> Number:
    least = 1 if supply.is_count else 0
    present = int(_present(state, supply))
    most = 2 * usual + 2
    about = None
    if supply.field == "machines" and state.instance.lanes is None:
        most = max(2, usual)
        about = "One for each task is as good as no limit."
    label = words.literal(supply.label)
    return st.slider(label, least, max(most, present), present, key=_key(state, repr(supply)), help=about)


def _typed(state: Session, parameter: Parameter, label: str, *, is_wide: bool) -> Number:
    key = _key(state, repr(parameter))
    if parameter.is_count:
        return st.number_input(words.literal(label), min_value=1, value=int(_present(state, parameter)), key=key)
    usual = parameter.get(state.instance)
    typed = st.number_input(
        words.literal(label),
        min_value=0.0,
        max_value=_LARGEST_TYPED if usual < _LARGEST_TYPED else None,
        value=float(_present(state, parameter)),
        step=0.1 if 0 < usual < 2 else 1.0,
        format="%.12g",
        key=key,
        width="stretch" if is_wide else 84,
    )
    if typed == float(usual):  # a float may not hold all its digits
        return usual
    return finite(float(f"{typed:.15g}"), parameter.label)
