"""What each command does. Each imports the heavy parts itself, so that the others start quickly."""

import argparse
import math
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rcsviz.cli.inputs import files_in, instance_from, range_of, source_of
from rcsviz.cli.terminal import print_notes, progress_bar, until_interrupted
from rcsviz.formats.reading import read_result
from rcsviz.formats.saved import spreadsheets
from rcsviz.formats.saved.instance_json import instance_document, to_text
from rcsviz.formats.saved.result_json import result_document
from rcsviz.formats.text import names_in
from rcsviz.model import InputError, Instance, Result
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import show

if TYPE_CHECKING:
    import pandas as pd

    from rcsviz.solvers.monitor import Progress

_PAPER_OPTIONS = ("epsilon", "oracle", "oracle_accuracy", "step", "scaling", "stop_on_gap", "binary_search")


def _require_writable(path: str) -> None:
    if not Path(path).parent.is_dir() or Path(path).is_dir():
        raise InputError(f"Cannot write {quoted(path)}: its folder does not exist, or it is a folder itself.")


def solve(options: argparse.Namespace) -> int:
    from rcsviz.cli.reports import solved_text
    from rcsviz.solvers.settings import Settings, method_and_rule
    from rcsviz.solvers.solve import run

    paper = {key: getattr(options, key) for key in _PAPER_OPTIONS if getattr(options, key) is not None}
    settings = Settings(
        **method_and_rule(options.method, options.rule, names_in(options.order)),
        time_limit=options.time_limit,
        seed=options.seed,
        max_preemptions=options.max_preemptions,
        **paper,
    )
    if paper and settings.method != "paper":
        solver, remedy = ("a rule", "") if options.rule else ("the exact method", " Add --method paper.")
        print_notes([f"{solver} does not use {', '.join(paper)}.{remedy}"])
    if options.decisions and not options.rule:
        print_notes(["only a rule has decisions. Add --rule NAME."])
    if options.output or options.trace:
        from rcsviz.figures.reports import export

        for path in options.output:
            export.writer_for(path)
        for path in filter(None, [*options.output, options.trace]):
            _require_writable(path)
    instance = instance_from(options)
    with progress_bar() as show_progress:

        def report(progress: "Progress") -> None:
            row = progress.trace[-1]
            show_progress(progress.done, f"between {show(row.lower_bound)} and {show(row.upper_bound)}")

        has_player = any(Path(path).suffix.lower() == ".html" for path in options.output)
        result = until_interrupted(
            lambda stop: run(instance, settings, stop=stop, on_progress=report, frames=[] if has_player else None)
        )
    print_notes(notice for notice in result.instance.notices if notice not in instance.notices)
    for path in options.output:
        export.save(result, path)
    if options.trace:
        export.write(options.trace, spreadsheets.to_csv(spreadsheets.trace_rows(result)))
    if options.decisions and result.decisions:
        print("\n".join(result.decisions), file=sys.stderr if options.json else sys.stdout)
    print(to_text(result_document(result, with_trace=False)) if options.json else solved_text(result))
    return 0


def verify(options: argparse.Namespace) -> int:
    from rcsviz.cli.reports import verified_text
    from rcsviz.proofs import certificate

    result = read_result(source_of(options.file))
    faults = until_interrupted(lambda stop: certificate.verify(result, stop=stop))
    if faults:
        print("\n".join(faults))
        return 1
    print(verified_text(result))
    return 0


def check(options: argparse.Namespace) -> int:
    if options.output:
        _require_writable(options.output)
    instance = instance_from(options)
    if instance.planned and not options.schedules:
        return _check_one(instance, spreadsheets.planned_csv(instance), options)
    files = options.schedules or [options.file]
    if len(files) == 1 and not Path(files[0]).is_dir():
        return _check_one(instance, source_of(files[0]), options)
    return _check_several(instance, files_in(files), options)


def _check_one(instance: Instance, source: object, options: argparse.Namespace) -> int:
    from rcsviz.analysis.audit import check_schedule, comparison

    checked = check_schedule(instance, source)
    print_notes(checked.notices)
    best = _best_within(instance, options.time_limit)
    print("\n".join([comparison(checked, best), *(violation.sentence for violation in checked.violations)]))
    if options.output:
        from rcsviz.figures.reports import export, pages

        export.write(options.output, pages.check_report(checked, best).encode())
    return 1 if checked.violations else 0


def _check_several(instance: Instance, files: list[str], options: argparse.Namespace) -> int:
    from rcsviz.analysis.marks import check_each, marks_sentence, marks_table
    from rcsviz.cli.reports import aligned

    suffix = Path(options.output).suffix.lower() if options.output else None
    if suffix not in (None, ".csv", ".html"):
        raise InputError(f"The table is saved as .csv or .html, not as {quoted(options.output)}.")
    marked = check_each(instance, [(file, sys.stdin.buffer if file == "-" else file) for file in files])
    print_notes(f"{mark.label}: {notice}" for mark in marked if mark.check for notice in mark.check.notices)
    best = _best_within(instance, options.time_limit)
    table, sentence = marks_table(marked, best), marks_sentence(marked, best)
    print(f"{aligned(table)}\n{sentence}")
    if options.output:
        from rcsviz.figures.reports import export, pages

        if suffix == ".csv":
            export.write(options.output, spreadsheets.to_csv(table))
        else:
            export.write(options.output, pages.table_report(instance.name, sentence, table).encode())
    if any(mark.error for mark in marked):
        return 2
    return 1 if any(mark.check and mark.check.violations for mark in marked) else 0


def _best_within(instance: Instance, seconds: float) -> Result:
    from rcsviz.solvers.solve import solve

    return until_interrupted(lambda stop: solve(instance, time_limit=seconds, stop=stop))


def convert(options: argparse.Namespace) -> int:
    print(to_text(instance_document(instance_from(options))))
    return 0


def samples(options: argparse.Namespace) -> int:
    from rcsviz.examples import catalog

    for name, entry in catalog.samples().items():
        print(f"sample:{name:<22}{entry.lesson}")
    return 0


def sweep(options: argparse.Namespace) -> int:
    from rcsviz.figures.reports.export import write

    if options.output:
        _require_writable(options.output)
    instance = instance_from(options)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        settings: dict[str, Any] = {"executor": pool, "time_limit": options.time_limit}
        if options.goal is None:
            table = _swept(instance, options.vary, settings)
        else:
            table = _sought(instance, options.vary, options.goal, settings)
    cells = table.astype(object).where(table.notna(), None)
    rows = [list(table.columns), *cells.to_numpy().tolist()]
    if options.output:
        write(options.output, spreadsheets.to_csv(rows))
    else:
        print(spreadsheets.to_csv(rows, marked=False).decode(), end="")
    return 0


def _swept(instance: Instance, varied: list[str], settings: dict[str, Any]) -> "pd.DataFrame":
    from rcsviz.analysis import sweeps

    ranges = dict(map(range_of, varied))
    total = math.prod(len(set(values)) for values in ranges.values())
    counter = count(1)
    with progress_bar() as show_progress:

        def tick(point: sweeps.Point) -> None:
            finished = next(counter)
            show_progress(finished / total, f"{finished} of {total} points")

        return until_interrupted(lambda stop: sweeps.sweep(instance, ranges, on_point=tick, stop=stop, **settings))


def _sought(instance: Instance, varied: list[str], goal: float, settings: dict[str, Any]) -> "pd.DataFrame":
    from rcsviz.analysis.goal import goal_seek

    if len(varied) != 1:
        raise InputError("--goal takes exactly one --vary NAME.")
    with progress_bar():
        return until_interrupted(lambda stop: goal_seek(instance, varied[0], goal, stop=stop, **settings))
