"""PSPLIB and Patterson project files, read with the psplib package."""

import re
import tempfile
from collections.abc import Callable
from pathlib import Path

import psplib

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.text import plain_count, token_lines
from rcsviz.model import InputError, Resource, ResourceInstance, Task, limits
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import plural
from rcsviz.model.precedences import bridged
from rcsviz.model.relations import Link
from rcsviz.model.resource import require_room


def read_psplib(text: str, options: ReadOptions) -> ResourceInstance:
    text = text.upper()
    announced = re.search(r"JOBS \(INCL[^:\n]*:\s*([0-9]{1,18})", text)
    if announced:
        limits.require_at_most(int(announced[1]), limits.TASKS, "tasks")
    _check_psplib_tables(text)
    project = _parse(psplib.parse_psplib, text, "PSPLIB")
    if announced and int(announced[1]) != project.num_activities:
        raise InputError(f"The file announces {announced[1]} jobs, but lists {project.num_activities}.")
    return _instance(project, options)


def _check_psplib_tables(text: str) -> None:
    """The library counts fields from the end of a line, so a missing one would shift the rest unnoticed."""
    section = ""
    modes: list[int] = []
    requests: list[tuple[int, int]] = []
    resources = 0
    for line, tokens in token_lines(text, ("*", "-")):
        if not tokens[0][0].isdigit():
            if heading := re.search("PRECEDENCE|REQUESTS|AVAILABILITIES", "".join(tokens)):
                section = heading[0]
            continue
        values = [plain_count(token, f"Line {line}") for token in tokens] if section else []
        if section == "PRECEDENCE":
            if len(values) < 3 or values[1] < 1:
                raise InputError(f"Line {line} should hold a job, its modes and its successors.")
            modes.append(values[1])
            limits.require_at_most(len(modes), limits.TASKS, "tasks")
        elif section == "REQUESTS":
            requests.append((line, len(values)))
        elif section == "AVAILABILITIES":
            resources = len(values)
    if not resources:
        raise InputError("The PSPLIB file ends before its RESOURCEAVAILABILITIES.")
    if sum(modes) != len(requests):
        raise InputError(f"The jobs have {sum(modes)} modes in all, but {len(requests)} lines of requests.")
    # A line has the mode and its duration before the requests, and a job's first line has the job before those.
    expected = (resources + (3 if mode == 0 else 2) for count in modes for mode in range(count))
    for (line, found), fields in zip(requests, expected, strict=True):
        if found != fields:
            raise InputError(f"Line {line} has {found} numbers; with {resources} resources it needs {fields}.")


def read_patterson(text: str, options: ReadOptions) -> ResourceInstance:
    lines = [[plain_count(token, f"Line {line}") for token in tokens] for line, tokens in token_lines(text)]
    if not lines or len(lines[0]) != 2:
        raise InputError("The first line of a Patterson file holds the numbers of activities and resources.")
    activities, resources = lines[0]
    require_room(activities, resources)
    if resources and (len(lines) < 2 or len(lines[1]) != resources):
        raise InputError(f"The second line of this Patterson file must hold {resources} capacities.")
    project = _parse(psplib.parse_patterson, "\n".join(" ".join(map(str, line)) for line in lines), "Patterson")
    used = 2 + resources + sum(2 + resources + len(activity.successors) for activity in project.activities)
    if used != sum(map(len, lines)):
        raise InputError(f"The file goes on after the {activities} activities that it announces.")
    return _instance(project, options)


def _parse(parser: Callable[[Path], psplib.ProjectInstance], text: str, what: str) -> psplib.ProjectInstance:
    with tempfile.TemporaryDirectory() as folder:  # the library reads only from paths
        path = Path(folder) / "project"
        path.write_bytes(re.sub(r"[^\S\n]", " ", text).encode("ascii", "replace"))
        try:
            return parser(path)
        except (StopIteration, RuntimeError):
            raise InputError(f"The {what} file ends before its last activity.") from None
        except (ValueError, IndexError) as error:
            raise InputError(f"The {what} file cannot be read: {quoted(error)}.") from None


def _instance(project: psplib.ProjectInstance, options: ReadOptions) -> ResourceInstance:
    renewable = [index for index, resource in enumerate(project.resources) if resource.renewable]
    index_of = {f"R{number}": index for number, index in enumerate(renewable, 1)}
    stated = [Resource(name, project.resources[index].capacity) for name, index in index_of.items()]
    resources = options.resources(stated)
    jobs = []
    links = []
    for number, activity in enumerate(project.activities, 1):
        modes = []
        for mode in activity.modes:
            demand = {name: mode.demands[index] for name, index in index_of.items() if mode.demands[index]}
            modes.append(Task(f"J{number}", mode.duration, demand))
        jobs.append(_first_that_fits(modes, resources))
        links += [Link(f"J{number}", f"J{successor + 1}") for successor in activity.successors]
    dummies = [job.name for job in jobs if not job.duration]
    kept = [link.pair for link in bridged(links, dummies)] if options.precedences else []
    notices = _notices(project, len(links), len(dummies), keeps_links=bool(options.precedences))
    return ResourceInstance([job for job in jobs if job.duration], resources, precedences=kept, notices=notices)


def _first_that_fits(modes: list[Task], resources: list[Resource]) -> Task:
    if len(modes) == 1:  # the instance has a better message if that one does not fit
        return modes[0]
    for mode in modes:
        if not mode.duration or all(mode.demand.get(resource.name, 0) <= resource.capacity for resource in resources):
            return mode
    raise InputError(f"None of the {len(modes)} modes of job {modes[0].name} fits the capacities, so it can never run.")


def _notices(project: psplib.ProjectInstance, links: int, dummies: int, *, keeps_links: bool) -> tuple[str, ...]:
    notices = []
    further_modes = sum(activity.num_modes - 1 for activity in project.activities)
    if further_modes:
        notices.append(
            f"Ignored {plural(further_modes, 'further mode')}: each job has the first mode that fits the capacities. "
            "With other modes the project may be shorter, so this is no bound for it."
        )
    if links and not keeps_links:
        meaning = "" if further_modes else ", so the optimum here is only a lower bound for the project"
        notices.append(f"Ignored {plural(links, 'precedence')}{meaning}. --precedences keeps them.")
    if non_renewable := sum(not resource.renewable for resource in project.resources):
        notices.append(f"Ignored {plural(non_renewable, 'non-renewable resource')}.")
    if dummies and not keeps_links:
        notices.append(f"Ignored {plural(dummies, 'dummy job')}.")
    return tuple(notices)
