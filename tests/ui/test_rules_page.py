"""The classical rules on the Solve page."""

from dataclasses import replace

from rcsviz import examples
from tests.ui.headless import click, labelled, opened, show


def with_query(**query):
    app = opened()
    app.query_params.update(query)
    return app


def table_rows(app):
    (table,) = (element.value for element in app.markdown if element.value.startswith("| Method"))
    rows = [[cell.strip(" *") for cell in line.split("|")[1:-1]] for line in table.splitlines()[2:]]
    return {title: cells for title, *cells in rows}


def test_a_worst_case_opens_with_its_rule_and_the_table():
    app = with_query(sample="longest_worst")
    state = show(app, "solve")
    assert (state.result.rule, state.result.objective) == ("longest-first", 11)
    rows = table_rows(app)
    assert rows["Longest first"][:4] == ["11", "22.2%", "0", "at most 11/9 × the best without preemption"]
    assert rows["The optimum"][0] == rows["Best without preemption"][0] == rows["Wrap-around"][0] == "9"
    assert show(app, "schedule").result.objective == 11
    assert "of the rule **Longest first**" in app.markdown[0].value
    click(app, "Solve exactly")
    assert show(app, "schedule").result.objective == 9


def test_the_list_can_be_reordered_and_survives_an_edit():
    app = with_query(sample="list_worst")
    assert show(app, "solve").result.objective == 7
    click(app, "Reverse")
    assert (show(app, "solve").result.objective, table_rows(app)["List order"][0]) == (4, "4")
    click(app, "As in the instance")
    labelled(app.selectbox, "Put first").select("Long").run()
    state = show(app, "solve")
    assert (state.result.order, state.result.objective) == (("Long",), 4)
    state.edit(state.instance.without({"Long"}))
    assert show(app, "solve").current_result.objective == 3


def test_a_link_names_the_rule_and_one_that_does_not_apply_gives_way():
    app = with_query(sample="crown", method="rule", rule="wrap-around", order="a1,a2,a3,a4,a5,nobody")
    state = show(app, "solve")
    assert (state.result.rule, state.result.objective) == ("list", 2)


def test_a_result_by_another_method_is_kept_until_a_rule_is_run():
    app = opened(replace(examples.sample("cluster"), name="Mine"))
    state = show(app, "schedule")
    state.settings = replace(state.settings, method="rule")
    assert show(app, "solve").result.method == "exact"
    click(app, "Run")
    assert show(app, "solve").result.rule == "list"
