"""Everything that belongs to one visitor. It lives in Streamlit's session state and nowhere else."""

import uuid
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from rcsviz.examples.catalog import DEFAULT_SAMPLE, sample, samples
from rcsviz.formats.saved.draft import empty_draft, fits_a_board
from rcsviz.model import Instance, Result
from rcsviz.model.frozen import settle
from rcsviz.model.names import as_name
from rcsviz.model.recording import Frame
from rcsviz.solvers.interim import Interim
from rcsviz.solvers.settings import Settings
from rcsviz.ui.changes import Changes
from rcsviz.ui.earlier_runs import EarlierRuns
from rcsviz.ui.jobs import Job
from rcsviz.ui.pool import operator_limits
from rcsviz.ui.shared_solves import solve_for
from rcsviz.ui.turn import Turn

T = TypeVar("T")
QUICK_SECONDS = 10.0
_USUAL_SECONDS = 30
USUAL_SETTINGS = Settings(method="paper", time_limit=_USUAL_SECONDS)
_LONGEST_NAME = 120  # of a scenario
_MOST_TURNS = 20
_UNDO_STEPS = 20
_UNDO_SIZE = 100_000  # tasks and edges, in all


def capped(seconds: float | None) -> float:
    return float(min(seconds or _USUAL_SECONDS, operator_limits().seconds))


def quick_settings() -> Settings:
    """The exact method, for solves that the visitor did not start by hand."""
    return Settings(time_limit=capped(QUICK_SECONDS))


class Earlier(NamedTuple):
    instance: Instance
    result: Result | None
    sample: str | None


@dataclass
class Run:
    """The solve that the Solve page shows."""

    job: Job[Result | None]
    instance: Instance
    settings: Settings
    frames: list[Frame]  # the solver adds to them
    interim: Interim
    is_watched: bool  # the visitor started it by hand, so the player plays it from the start
    key: str = field(default_factory=lambda: uuid.uuid4().hex)
    collected: bool = False

    @property
    def is_live(self) -> bool:
        return not self.job.done


@dataclass
class Session:
    instance: Instance = field(default_factory=lambda: sample(DEFAULT_SAMPLE))
    sample: str | None = DEFAULT_SAMPLE  # while the instance is that sample, unchanged
    result: Result | None = None
    settings: Settings = field(default_factory=lambda: replace(USUAL_SETTINGS, time_limit=capped(None)))
    budget: int | None = None  # of preemptions, on the Schedule page
    run: Run | None = None
    earlier_runs: EarlierRuns = field(default_factory=EarlierRuns)  # on this instance
    scenarios: dict[str, Result] = field(default_factory=dict)
    history: list[Earlier] = field(default_factory=list)
    loads: int = 0  # counts whole new instances; widgets that depend on the instance carry it in their keys
    edits: int = 0  # counts those and every edit
    changes: Changes = field(default_factory=Changes)  # on the What-if page
    tweaks: int = 0  # counts how often these were replaced as a whole, for the keys of their controls
    jobs: dict[str, Job[Any]] = field(default_factory=dict)
    memory: dict[str, Any] = field(default_factory=dict)  # what pages remember about this instance
    turns: list[Turn] = field(default_factory=list)  # on the latest instances, so that going back finds the draft
    tool: str = "gallery"  # the one that is open on the Instance page
    question: str = "tweak"  # the one that is open on the What-if page
    exercise: str | None = None  # the lecturer's text, perhaps empty, while an exercise is on
    lesson: str | None = None  # the last one shown
    lesson_queries: dict[str, dict[str, str]] = field(default_factory=dict)  # each one's guess and settings
    came_by_link: bool | None = None  # whether the first address named an instance; None until it is read

    @property
    def is_current(self) -> bool:
        """Whether the result belongs to the instance as it is now."""
        if self.result is None:
            return False
        return self.result.instance is self.instance or self.result.instance == self.instance

    @property
    def current_result(self) -> Result | None:
        return self.result if self.is_current else None

    @property
    def hides_answers(self) -> bool:
        """If so, there is only Your turn, without rules, bounds, best or hints. It tells only what is valid."""
        return self.exercise is not None

    @property
    def turn(self) -> Turn:
        return self.turn_at(self.instance)

    def turn_at(self, instance: Instance) -> Turn:
        for turn in self.turns:
            if turn.instance is instance or turn.instance == instance:
                return turn
        small = [turn for turn in self.turns if fits_a_board(turn.instance)]
        self.turns = [Turn(instance, empty_draft(instance)), *small][:_MOST_TURNS]
        return self.turns[0]

    @property
    def is_known_optimal(self) -> bool:
        """Whether the result's proof says so, or a search that was run here. A file's word is not enough."""
        if self.result is None:
            return False
        was_found_here = self.run is not None and self.run.job.value is self.result
        return self.result.is_proved_optimal or (was_found_here and self.result.status == "optimal")

    def load(
        self,
        instance: Instance,
        *,
        result: Result | None = None,
        sample_name: str | None = None,
        corrects: bool = False,
    ) -> None:
        """A new instance. `undo` brings the old one back with its result, unless this only `corrects` its reading."""
        if not corrects:
            self._add_to_history()
        self._restore(Earlier(instance, result, sample_name))
        if sample_name:
            entry = samples()[sample_name]
            self.settings = Settings(method=self.settings.method, time_limit=self.settings.time_limit, **entry.settings)
            if entry.rule:
                self.settings = replace(self.settings, method="rule", rule=entry.rule)

    def resume(self, instance: Instance, result: Result | None) -> None:
        """Go on with what the visitor had before a reload. There is nothing to undo."""
        sample_name = self.sample if instance == self.instance else None
        self._restore(Earlier(instance, result, sample_name))

    def edit(self, instance: Instance) -> None:
        """A change to the instance. The result stays, and is marked as out of date."""
        if instance == self.instance:
            return
        self._add_to_history()
        old_names = self.instance.names
        if instance.is_timed and instance.names[: len(old_names)] != old_names:  # the tasks keep their colours
            settle(instance, colour_order=tuple(dict.fromkeys((*self.instance.colour_order, *old_names))))
        self.instance = instance
        self.sample = None
        self._forget_questions()

    def adopt(self, result: Result) -> None:
        """A change to the instance that comes with its result."""
        self.edit(result.instance)
        self.result = result
        if result.max_preemptions is not None:
            self.budget = result.max_preemptions

    def pin(self, name: str, result: Result) -> None:
        """Keep it as a scenario. A name that another one has gets a number."""
        name = as_name(name)[:_LONGEST_NAME]
        if self.scenarios.get(name) is result:
            return
        free_name = name
        number = 1
        while free_name in self.scenarios:
            number += 1
            free_name = f"{name} ({number})"
        self.scenarios[free_name] = result

    def undo(self) -> None:
        if self.history:
            self._restore(self.history.pop())

    def _add_to_history(self) -> None:
        self.history = [*self.history, Earlier(self.instance, self.result, self.sample)][-_UNDO_STEPS:]
        while len(self.history) > 1 and sum(earlier.instance.size for earlier in self.history) > _UNDO_SIZE:
            del self.history[0]

    def _restore(self, earlier: Earlier) -> None:
        self.instance, self.result, self.sample = earlier
        self.budget = self.result.max_preemptions if self.result else None
        self.settings = replace(self.settings, order=())
        if self.result and self.result.rule:
            self.settings = replace(self.settings, method="rule", rule=self.result.rule, order=self.result.order)
        self.loads += 1
        if self.run:
            self.run.job.cancel()
        self.run = None
        self._forget_questions()

    def _forget_questions(self) -> None:
        for job in self.jobs.values():
            job.cancel()
        self.jobs = {}
        self.memory = {}
        self.earlier_runs.clear()
        self.edits += 1
        self.reset_changes()

    def reset_changes(self, changes: Changes | None = None) -> None:
        self.changes = changes or Changes()
        self.tweaks += 1

    def start(self, settings: Settings, *, start: Result | None = None, is_watched: bool = True) -> None:
        if self.run:
            self.run.job.cancel()
        settings = replace(settings, time_limit=capped(settings.time_limit))
        solve = solve_for(self.instance, settings, start, may_be_old=not is_watched)
        job = Job(solve.awaited_by, pooled=False)
        self.run = Run(job, self.instance, settings, solve.frames, solve.interim, is_watched)

    def solve_quickly(self) -> None:
        self.start(quick_settings(), start=self.result, is_watched=False)

    def collect(self) -> None:
        """Take over a finished run's result. Every page calls it, since runs go on while visitors move about."""
        if self.run and self.run.job.done and not self.run.collected:
            self.run.collected = True
            result = self.run.job.value
            self.result = result or self.result
            if result and self.run.instance is self.instance:
                self.earlier_runs.add(self.run.settings, result.trace)

    def drop(self, name: str) -> None:
        if job := self.jobs.pop(name, None):
            job.cancel()

    def ask(self, name: str, question: object, work: Callable[[Job[T]], T], *, pooled: bool = True) -> Job[T]:
        """The job that answers `question`. A newer question under the same name cancels the older one's job."""
        job = self.jobs.get(name)
        if job is None or job.question != question:
            self.drop(name)
            job = Job(work, question, pooled=pooled)
            self.jobs[name] = job
        return job

    def remembered(self, name: str, question: object, make: Callable[[], T]) -> T:
        """As `ask`, for work that the page does itself: it is done again only for another question or instance."""
        if name not in self.memory or self.memory[name][0] != question:
            self.memory[name] = (question, make())
        answer: T = self.memory[name][1]
        return answer


def session() -> Session:
    if "rcsviz" not in st.session_state:
        st.session_state["rcsviz"] = Session()
    current: Session = st.session_state["rcsviz"]
    return current
