"""McNaughton's rule, task by task and in whole numbers. `schedule/wraparound.py` has it in floats, for the solvers."""

from collections.abc import Sequence

from rcsviz.model import Piece
from rcsviz.model.numbers import plural
from rcsviz.rules.decisions import Decision, Play
from rcsviz.rules.jobs import Jobs
from rcsviz.rules.machines import named


def refusal(jobs: Jobs) -> str | None:
    instance = jobs.instance
    if instance.links:
        return "It cannot keep the order between tasks that wait for each other."
    if instance.has_dates:
        return "It cannot keep release or delivery times."
    if instance.unbroken:
        return "It cuts whichever task reaches the end of a machine, and some tasks here may not pause."
    if jobs.is_malleable:
        return "It gives each task one machine, and tasks here are malleable."
    if len({jobs.widths[task] for task in jobs.working}) > 1:
        return "It gives each task one machine, and tasks here need different numbers of processors."
    if jobs.machines_alone is None:
        return "It needs tasks that compete for machines alone, and these need different amounts of a scarce resource."
    return None


def wrap_around(jobs: Jobs, order: Sequence[int]) -> Play:
    """It counts in ticks ÷ m, in which the length is whole too."""
    count = jobs.machines_alone
    assert count is not None
    tasks = [task for task in order if jobs.durations[task]]
    longest, total = max(jobs.durations, default=0), sum(jobs.durations)
    length = max(longest * count, total)
    decisions = []
    if tasks:
        sentence = (
            f"Each machine is filled up to {jobs.text(length / count)}, the larger of the longest task "
            f"({jobs.text(longest)}) and all work shared among {plural(count, 'machine')} ({jobs.text(total / count)})."
        )
        decisions.append(Decision(sentence, "", jobs.time(length / count)))

    filled = 0
    for task in tasks:
        name, width = jobs.names[task], jobs.widths[task]
        machine, start = divmod(filled, length)
        filled += jobs.durations[task] * count
        end = filled - machine * length
        stretches = [(start, end)] if end <= length else [(start, length), (0, end - length)]
        pieces: list[Piece] = []
        places = []
        for row, (start, end) in enumerate(stretches, machine):
            held = tuple(range(row * width, (row + 1) * width))
            pieces += jobs.pieces(task, start, end, held if jobs.instance.lanes else None, finer=count)
            span = f"from {jobs.text(start / count)} to {jobs.text(end / count)}"
            places.append(f"{span} on {named(jobs.instance, held)}" if jobs.instance.lanes else span)
        if len(places) == 1:
            sentence = f"{name} fits, and runs {places[0]}."
        else:
            sentence = f"{name} does not fit, and is cut. It runs {places[0]}, and the rest wraps around: {places[1]}."
        decisions.append(Decision(sentence, name, pieces[-1].end, tuple(pieces)))
    return Play(jobs.instance, [jobs.names[task] for task in order], decisions)
