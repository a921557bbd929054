"""The commands and their flags."""

import argparse
from collections.abc import Callable

from rcsviz.cli import commands
from rcsviz.formats.reading import FORMATS
from rcsviz.formats.tables.titles import ROLES


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="rcsviz",
        description="Preemptive scheduling and fractional colouring. Without a command, rcsviz opens the dashboard "
        "and passes any options, such as --server.port 8600, to Streamlit.",
    )
    parser.add_argument("--version", action="version", version=f"rcsviz {_version()}")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(action: Callable[[argparse.Namespace], int], about: str) -> argparse.ArgumentParser:
        subparser = subparsers.add_parser(action.__name__, help=about, description=about, allow_abbrev=False)
        subparser.set_defaults(command=action)
        return subparser

    _add_solve_flags(command(commands.solve, "find a schedule or colouring, with a proved bound"))
    command(commands.verify, "check a saved schedule and its bound").add_argument("file", metavar="RESULT.json")
    _add_check_flags(command(commands.check, "check schedules or colourings, and compare them with the best"))
    _add_input_flags(command(commands.convert, "print the instance as JSON"))
    command(commands.samples, "list the samples")
    _add_sweep_flags(command(commands.sweep, "solve over a range of one or two parameters, or seek a goal; prints CSV"))
    return parser


def _add_solve_flags(solve: argparse.ArgumentParser) -> None:
    _add_input_flags(solve)
    solve.add_argument("--method", default="exact", metavar="exact|paper", help="default: exact")
    solve.add_argument("--time-limit", type=float, metavar="S", help="stop after S seconds; so does Ctrl-C")
    solve.add_argument("--max-preemptions", type=int, metavar="K", help="at most K in all; 0 forbids them")
    solve.add_argument("--seed", type=int, default=0, metavar="K")
    solve.add_argument("--json", action="store_true", help="print the result as JSON, and nothing else")
    solve.add_argument(
        "-o", "--output", action="append", default=[], metavar="FILE", help="save as .json, .csv, .xlsx or .html"
    )
    solve.add_argument("--trace", metavar="FILE.csv", help="save the convergence trace")
    rule = solve.add_argument_group("a classical rule, in place of a method")
    rule.add_argument(
        "--rule", metavar="NAME", help="list, longest-first, critical-path, wrap-around, largest-delivery, dsatur"
    )
    rule.add_argument("--order", default="", metavar="NAME,NAME", help="the list begins with these")
    rule.add_argument("--decisions", action="store_true", help="print a sentence for each of the rule's decisions")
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


def _add_check_flags(check: argparse.ArgumentParser) -> None:
    _add_input_flags(check)
    check.add_argument(
        "schedules",
        nargs="*",
        metavar="SCHEDULE",
        help="task, start and end, or vertex and colour; several files or a folder give a table; "
        "default: FILE, if it is a job log",
    )
    check.add_argument("--time-limit", type=float, default=30, metavar="S", help="for the best schedule; default 30")
    check.add_argument(
        "-o", "--output", metavar="FILE.html", help="save a report with both schedules; the table also as .csv"
    )


def _add_sweep_flags(sweep: argparse.ArgumentParser) -> None:
    _add_input_flags(sweep)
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


def _version() -> str:
    from importlib import metadata

    try:
        return metadata.version("rcsviz")
    except metadata.PackageNotFoundError:
        return "(not installed)"


def _add_input_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="an instance in any format, - for standard input, or sample:NAME")
    group = parser.add_argument_group("reading")
    group.add_argument(
        "--capacity",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="set a resource's capacity, such as RAM=64G",
    )
    group.add_argument("--machines", type=int, metavar="M")
    group.add_argument("--processors", type=int, metavar="M")
    group.add_argument("--topology", metavar="complete|line|hypercube")
    group.add_argument("--jobs", metavar="FIRST-LAST", help="the records of a job log to read")
    group.add_argument(
        "--precedences",
        action=argparse.BooleanOptionalAction,
        help="keep those of PSPLIB, Patterson and SWF files too; or drop all",
    )
    group.add_argument("--submit-times", action="store_true", help="turn a job log's submit times into releases")
    group.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="NAME=ROLE[:UNIT]",
        help=", ".join(ROLES),
    )
    group.add_argument("--keep-rows", default="", metavar="N,N", help="rows that are tasks, although they were skipped")
    group.add_argument("--decimal", metavar=".|,", help="a table's decimal mark")
    group.add_argument("--encoding", metavar="NAME")
    group.add_argument("--sheet", metavar="NAME", help="of a workbook")
    group.add_argument("--format", metavar="NAME", help=f"if it is not recognised: {', '.join(FORMATS)}")
    plan = parser.add_argument_group("reading a plan")
    plan.add_argument(
        "--keep-starts",
        action=argparse.BooleanOptionalAction,
        help="no task starts before its date in the file; default: only if the plan has neither links nor resources",
    )
    plan.add_argument("--lateness", action="store_true", help="make the worst delay beyond a deadline least")
    plan.add_argument("--hours-per-day", type=float, metavar="H", help="of work; default: the file's, or 8")
    plan.add_argument("--days-per-week", type=int, metavar="D", help="from Monday on; default: the file's, or 5")
    plan.add_argument("--day-first", action=argparse.BooleanOptionalAction, help="3/2/26 is in February, or in March")
