"""The command line. Results go to standard output; notices and progress to standard error."""

import argparse
import math
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from rcsviz.formats.reading import FORMATS, read, read_result
from rcsviz.formats.saved import spreadsheets
from rcsviz.formats.saved.instance_json import instance_document, to_text
from rcsviz.formats.saved.result_json import result_document
from rcsviz.formats.text import plain_count, plain_number
from rcsviz.model import InputError, Instance, Result
from rcsviz.model.errors import quoted
from rcsviz.model.instance import describe, objective_name
from rcsviz.model.numbers import Number, evenly_spaced, plural, show

if TYPE_CHECKING:
    from rcsviz.compiled.kernels import Stop

T = TypeVar("T")
_PAPER_OPTIONS = ("epsilon", "oracle", "oracle_accuracy", "step", "scaling", "stop_on_gap", "binary_search")


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in ("-h", "--help", "--version")):
        from rcsviz.ui.launch import launch

        return launch(arguments)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # a console's code page may lack ε or a task's name
    options = _parser().parse_args(arguments)
    try:
        status: int = options.command(options)
        sys.stdout.flush()
    except InputError as error:
        print(f"rcsviz: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="rcsviz",
        description="Preemptive scheduling and fractional colouring. Without a command, rcsviz opens the dashboard "
        "and passes any options, such as --server.port 8600, to Streamlit.",
    )
    parser.add_argument("--version", action="version", version=f"rcsviz {_version()}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, action: Callable[[argparse.Namespace], int], about: str) -> argparse.ArgumentParser:
        own = commands.add_parser(name, help=about, description=about, allow_abbrev=False)
        own.set_defaults(command=action)
        return own

    solve = _with_input(command("solve", _solve, "find a schedule or colouring, with a proved bound"))
    solve.add_argument("--method", default="exact", metavar="exact|paper", help="default: exact")
    solve.add_argument("--time-limit", type=float, metavar="S", help="stop after S seconds; so does Ctrl-C")
    solve.add_argument("--seed", type=int, default=0, metavar="K")
    solve.add_argument("--json", action="store_true", help="print the result as JSON, and nothing else")
    solve.add_argument(
        "-o", "--output", action="append", default=[], metavar="FILE", help="save as .json, .csv, .xlsx or .html"
    )
    solve.add_argument("--trace", metavar="FILE.csv", help="save the convergence trace")
    paper = solve.add_argument_group("with --method paper")
    paper.add_argument("--epsilon", type=float, metavar="E", help="the error allowed; default 0.1")
    paper.add_argument(
        "--oracle",
        metavar="NAME",
        help="exact (default), greedy, fptas, ptas, lp-rounding, randomized-rounding, large-capacity",
    )
    paper.add_argument("--oracle-accuracy", type=float, metavar="D", help="δ for the schemes; default 0.3")
    paper.add_argument("--step", metavar="line-search|paper", help="default: line-search")
    paper.add_argument("--no-scaling", dest="scaling", action="store_false", default=None, help="run a single phase")
    paper.add_argument(
        "--stop-on-gap", action="store_true", default=None, help="stop once the bound certifies the ratio"
    )
    paper.add_argument(
        "--binary-search", action="store_true", default=None, help="search on the length r, as the paper does"
    )

    command("verify", _verify, "check a saved schedule and its bound").add_argument("file", metavar="RESULT.json")
    _with_input(command("convert", _convert, "print the instance as JSON"))
    command("samples", _samples, "list the samples")

    sweep = _with_input(
        command("sweep", _sweep, "solve over a range of one or two parameters, or seek a goal; prints CSV")
    )
    sweep.add_argument(
        "--vary",
        action="append",
        required=True,
        metavar="NAME=FROM:TO[:STEP]",
        help="or NAME=V1,V2,...; a resource, machines, processors, duration:TASK and so on",
    )
    sweep.add_argument("--goal", type=float, metavar="T", help="with --vary NAME: the least supply that meets T")
    sweep.add_argument("--time-limit", type=float, metavar="S", help="for each point")
    sweep.add_argument("-o", "--output", metavar="FILE.csv")
    return parser


def _version() -> str:
    from importlib import metadata

    try:
        return metadata.version("rcsviz")
    except metadata.PackageNotFoundError:
        return "(not installed)"


def _with_input(parser: argparse.ArgumentParser) -> argparse.ArgumentParser:
    parser.add_argument("file", metavar="FILE", help="an instance in any format, - for standard input, or sample:NAME")
    group = parser.add_argument_group("reading")
    group.add_argument(
        "--capacity", action="append", default=[], metavar="NAME=VALUE", help="set a resource's capacity"
    )
    group.add_argument("--machines", type=int, metavar="M")
    group.add_argument("--processors", type=int, metavar="M")
    group.add_argument("--topology", metavar="complete|line|hypercube")
    group.add_argument("--jobs", metavar="FIRST-LAST", help="the records of an SWF log to read")
    group.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="NAME=ROLE",
        help="task, duration, resource, release, delivery, processors or ignore",
    )
    group.add_argument("--decimal", metavar=".|,", help="a table's decimal mark")
    group.add_argument("--encoding", metavar="NAME")
    group.add_argument("--sheet", metavar="NAME", help="of a workbook")
    group.add_argument("--format", metavar="NAME", help=f"if it is not recognised: {', '.join(FORMATS)}")
    return parser


def _pair(text: str, flag: str) -> tuple[str, str]:
    name, equals, value = text.rpartition("=")
    if not (equals and name.strip()):
        raise InputError(f"{flag} takes NAME=VALUE, not {quoted(text)}.")
    return name.strip(), value.strip()


def _source(file: str) -> Any:
    if file.startswith("sample:"):
        from rcsviz.examples.catalog import sample

        return sample(file.removeprefix("sample:"))
    return sys.stdin.buffer if file == "-" else file


def _instance(options: argparse.Namespace) -> Instance:
    capacities = (_pair(text, "--capacity") for text in options.capacity)
    first, _, last = (options.jobs or "").replace(":", "-").partition("-")
    instance = read(
        _source(options.file),
        capacities={name: plain_number(value, f"--capacity {name}") for name, value in capacities},
        jobs=(plain_count(first, "--jobs"), plain_count(last, "--jobs")) if options.jobs else None,
        columns=dict(_pair(text, "--column") for text in options.column),
        **{
            key: getattr(options, key)
            for key in ("machines", "processors", "topology", "decimal", "encoding", "sheet", "format")
        },
    )
    for notice in instance.notices:
        print(f"Note: {notice}", file=sys.stderr)
    return instance


@contextmanager
def _progress_bar() -> Iterator[Callable[[float, str], None]]:
    if not sys.stderr.isatty():
        yield lambda done, text: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    with Progress(
        BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}"), console=Console(stderr=True), transient=True
    ) as bar:
        task = bar.add_task("preparing (the first run also compiles the solver)", total=1)
        yield lambda done, text: bar.update(task, completed=done, description=text)


def _until_interrupted(work: Callable[["Stop"], T]) -> T:
    """Ctrl-C reaches only the main thread, and not inside compiled code, so the work runs in another."""
    from rcsviz.compiled.kernels import Stop

    stop = Stop()
    before = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        with ThreadPoolExecutor(1) as thread:
            future = thread.submit(work, stop)
            while not wait([future], 0.2).done:
                pass
            return future.result()
    finally:
        signal.signal(signal.SIGINT, before)


def _require_writable(path: str) -> None:
    if not Path(path).parent.is_dir() or Path(path).is_dir():
        raise InputError(f"Cannot write {quoted(path)}: its folder does not exist, or it is a folder itself.")


def _solve(options: argparse.Namespace) -> int:
    from rcsviz.solvers.settings import Settings
    from rcsviz.solvers.solve import run

    paper = {key: getattr(options, key) for key in _PAPER_OPTIONS if getattr(options, key) is not None}
    settings = Settings(method=options.method, time_limit=options.time_limit, seed=options.seed, **paper)
    if paper and settings.method != "paper":
        print(f"Note: the exact method does not use {', '.join(paper)}. Add --method paper.", file=sys.stderr)
    if options.output or options.trace:
        from rcsviz.figures import export

        for path in options.output:
            export.writer_for(path)
        for path in filter(None, [*options.output, options.trace]):
            _require_writable(path)
    instance = _instance(options)
    with _progress_bar() as show_progress:

        def report(progress: Any) -> None:
            row = progress.trace[-1]
            show_progress(progress.done, f"between {show(row.lower_bound)} and {show(row.upper_bound)}")

        result = _until_interrupted(lambda stop: run(instance, settings, on_progress=report, stop=stop))
    for path in options.output:
        export.save(result, path)
    if options.trace:
        export.write(options.trace, spreadsheets.to_csv(spreadsheets.trace_rows(result)))
    print(to_text(result_document(result, with_trace=False)) if options.json else _summary(result))
    return 0


def _summary(result: Result) -> str:
    from rcsviz.analysis import summary
    from rcsviz.analysis.colours import folded_colouring

    facts = {
        "status": result.status,
        objective_name(result.instance): summary.value_text(result),
        "lower bound": show(result.lower_bound),
        "gap": summary.gap_text(result),
        "time": f"{result.seconds:.3f} s, {plural(result.iterations, 'iteration')}",
    }
    if folded := folded_colouring(result):
        facts["a:b colouring"] = f"{folded.colours}:{folded.fold}"
    lines = [
        f"{result.instance.name}: {describe(result.instance)}",
        *(f"  {key:<20}{value}" for key, value in facts.items()),
    ]
    return "\n".join(filter(None, [*lines, summary.sentence(result), summary.ratio_sentence(result)]))


def _verify(options: argparse.Namespace) -> int:
    from rcsviz.proofs.certificate import verify

    result = read_result(_source(options.file))
    faults = _until_interrupted(lambda stop: verify(result, stop=stop))
    exactly = f", exactly {result.fraction}" if result.fraction is not None else ""
    values = f"value {show(result.objective)}, proved lower bound {show(result.lower_bound)}"
    print("\n".join(faults) or f"valid: {values} ({result.status}{exactly})")
    return 1 if faults else 0


def _convert(options: argparse.Namespace) -> int:
    print(to_text(instance_document(_instance(options))))
    return 0


def _samples(options: argparse.Namespace) -> int:
    from rcsviz.examples.catalog import samples

    for name, entry in samples().items():
        print(f"sample:{name:<22}{entry.lesson}")
    return 0


def _values(text: str) -> list[Number]:
    numbers = [plain_number(part.strip(), "--vary") for part in text.split(":" if ":" in text else ",")]
    if ":" not in text:
        return numbers
    if len(numbers) > 3:
        raise InputError(f"--vary takes FROM:TO or FROM:TO:STEP, not {quoted(text)}.")
    return evenly_spaced(*numbers)


def _sweep(options: argparse.Namespace) -> int:
    from rcsviz.analysis.goal import goal_seek
    from rcsviz.analysis.sweeps import sweep
    from rcsviz.figures.export import write

    if options.output:
        _require_writable(options.output)
    instance = _instance(options)
    with ThreadPoolExecutor(os.cpu_count()) as pool, _progress_bar() as show_progress:
        common: dict[str, Any] = {"executor": pool, "time_limit": options.time_limit}
        if options.goal is not None:
            if len(options.vary) != 1:
                raise InputError("--goal takes exactly one --vary NAME.")
            table = _until_interrupted(
                lambda stop: goal_seek(instance, options.vary[0], options.goal, stop=stop, **common)
            )
        else:
            ranges = {name: _values(text) for name, text in (_pair(text, "--vary") for text in options.vary)}
            total, done = math.prod(len(set(values)) for values in ranges.values()), count(1)

            def tick(point: object) -> None:
                finished = next(done)
                show_progress(finished / total, f"{finished} of {total} points")

            table = _until_interrupted(lambda stop: sweep(instance, ranges, on_point=tick, stop=stop, **common))
    rows = [list(table.columns), *table.astype(object).where(table.notna(), None).to_numpy().tolist()]
    if options.output:
        write(options.output, spreadsheets.to_csv(rows))
    else:
        print(spreadsheets.to_csv(rows, marked=False).decode(), end="")
    return 0
