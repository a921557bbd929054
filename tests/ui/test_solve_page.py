"""The Solve page."""

from dataclasses import replace

import rcsviz
from rcsviz import (
    examples,
)
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run
from rcsviz.ui import session, shared_solves
from tests.test_features_together import PLAN
from tests.ui.headless import click, labelled, opened, paste, show


def test_a_run_that_ends_while_the_solve_page_is_drawn_leads_to_its_schedule(monkeypatch):
    answers = iter([True])
    monkeypatch.setattr(session.Run, "is_live", property(lambda run: next(answers, not run.job.wait(60))))
    app = opened()
    show(app, "solve")
    next(button for button in app.button if button.label == "Run").click().run()
    assert "See the schedule" in [button.label for button in app.button]


def test_the_solve_page_shows_a_runs_notices(monkeypatch):
    def run_with_a_notice(instance, *arguments, **keywords):
        return replace(run(instance, *arguments, **keywords), instance=replace(instance, notices=("A fallback.",)))

    monkeypatch.setattr(shared_solves, "run", run_with_a_notice)
    app = opened()
    show(app, "solve")
    click(app, "Run")
    show(app, "solve")
    assert [info.value for info in app.info] == ["A fallback."]


def test_a_failing_run_is_a_message(monkeypatch):
    def fail(*arguments, **keywords):
        raise MemoryError("no room")

    monkeypatch.setattr(shared_solves, "run", fail)
    app = opened()
    show(app, "solve")
    click(app, "Run")
    show(app, "solve")
    assert "no room" in app.error[0].value


def test_exactly_as_printed_asks_the_oracle_in_every_iteration():
    instance, settings = examples.sample("three_on_two"), Settings(method="paper", epsilon=0.9, as_printed=True)
    printed, tuned = run(instance, settings), run(examples.sample("cluster"), Settings(method="paper"))
    assert printed.oracle_calls == printed.iterations and printed.probes
    assert 0 < tuned.oracle_calls < tuned.iterations / 5


def test_a_file_that_only_states_its_optimum_can_still_be_proved(tmp_path):
    result = rcsviz.solve(rcsviz.read(PLAN))
    rcsviz.save(replace(result, checked_bound=0.0, fraction=None), tmp_path / "stated.json")
    app = opened()
    paste(app, (tmp_path / "stated.json").read_text())
    show(app, "schedule")
    assert labelled(app.metric, "Stated lower bound").value == "4 h"
    show(app, "solve")
    click(app, "Prove optimal")
    assert show(app, "solve").result.is_proved_optimal
    assert "Prove optimal" not in [button.label for button in app.button]
