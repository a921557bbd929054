"""Who takes which course, as the graph of exam timetabling: two courses conflict if they share a student."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.tables import titles
from rcsviz.formats.tables.cell_numbers import Cell, is_blank, is_number
from rcsviz.formats.tables.delimited import from_text
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.text import identity, token_lines
from rcsviz.model import ColoringInstance, InputError, Vertex, limits
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import plural

_STUDENTS = (
    "student|pupil|candidate|learner|participant|attendee|roll|matric|matrikel|studierende|schüler|teilnehmer|"
    "[eé]tudiant|[eé]l[eè]ve|estudiante|alumno|aluno|estudante|studente"
)
_COURSES = (
    "course|exam|examination|subject|module|lecture|paper|kurs|fach|modul|prüfung|klausur|vorlesung|cours|"
    "mati[eè]re|examen|curso|asignatura|materia|disciplina|corso|esame"
)
# Each may also describe a student, so it is the course only if no other column is.
_GROUPS = "class|section|unit|session|workshop|crn"
_CODES = "id|ids|code|no|nr|num|number|nummer"
_COURSE_CODE = re.compile("[A-Z]{2,5}[ -]?[0-9]{3,4}[A-Z]?")
_GRADE = re.compile("[A-FPSUW][+-]?|")
_ROWS_SEARCHED = 10


class Header(NamedTuple):
    place: int  # among the rows
    student: int  # the index of a column
    courses: list[int]


def find_header(rows: Sequence[Sequence[Cell]]) -> Header | None:
    """A row with a title for students and one for courses. With durations beside them, the rows are tasks."""
    for place, cells in enumerate(rows[:_ROWS_SEARCHED]):
        keys = [titles.key(cell) for cell in cells]
        students = _titled(keys, _STUDENTS)
        courses = _titled(keys, f"({_COURSES})s?") or _titled(keys, _GROUPS)
        if students and courses and not _has_times(cells):
            return Header(place, students[0], courses)
    return None


def _graded_courses(rows: Sequence[Row]) -> bool:
    """Without a header: a student, a course, and then such as a term and a grade, but no figure."""
    rest = list(zip(*(row.cells[2:] for row in rows), strict=False))
    if not rest or any(is_number(cell) for column in rest for cell in column):
        return False
    are_courses = all(_COURSE_CODE.fullmatch(str(row.at(1))) for row in rows)
    has_grades = any(all(_GRADE.fullmatch(str(cell)) for cell in column) for column in rest)
    lists_courses = any(_COURSE_CODE.fullmatch(str(cell)) for cell in rest[0])
    students_recur = len({row.at(0) for row in rows}) < len(rows)
    return not lists_courses and has_grades and (are_courses or students_recur)


def are_enrolments(rows: Sequence[Row]) -> bool:
    return bool(find_header([row.cells for row in rows[:_ROWS_SEARCHED]])) or _graded_courses(rows[:200])


def _titled(keys: Sequence[str], words: str) -> list[int]:
    """Codes tell things apart more surely than names. 'Course 1' and 'Course 2' count alike."""
    for form in (
        f"({words})({_CODES})|({_CODES})({words})",
        f"(enrolled)?({words})(full|last)?(name|title|taken|list)?",
    ):
        if found := [index for index, key in enumerate(keys) if re.fullmatch(f"({form})[0-9]*", key)]:
            return found
    return []


def _has_times(cells: Sequence[Cell]) -> bool:
    """A time, a start or an end alone tells only when the course meets."""
    keys = {titles.with_time_unit(str(cell))[0] for cell in cells}
    names_duration = any(titles.suggests(str(cell), "duration") for cell in cells)
    return names_duration or bool(keys & {"task", "job", "activity", "hours", "minutes", "days"})


def read_enrolments(text: str, options: ReadOptions) -> ColoringInstance:
    return enrolments_from(from_text(text).rows)


def enrolments_from(rows: Sequence[Row]) -> ColoringInstance:
    """Without a header, a row has a student and then courses."""
    header = find_header([row.cells for row in rows[:_ROWS_SEARCHED]])
    if header is None:
        widest = max((len(row.cells) for row in rows), default=0)
        header = Header(-1, 0, [1] if _graded_courses(rows[:200]) else list(range(1, widest)))
        then = "a course" if len(header.courses) == 1 else "courses"
        notice = f"There is no header 'student, course', so every line is read as a student and then {then}."
    else:
        student, course = (quoted(rows[header.place].at(index)) for index in (header.student, header.courses[0]))
        notice = f"For a graph that joins each {student} to a {course} instead, pass --format edges."
    body = rows[header.place + 1 :]
    has_lists = _has_lists(body, header)
    taken: defaultdict[Cell, dict[str, None]] = defaultdict(dict)  # sets that keep their order
    spellings: dict[str, str] = {}
    for row in body:
        cells = [str(row.at(index)) for index in header.courses if not is_blank(row.at(index))]
        if cells and is_blank(row.at(header.student)):
            raise InputError(f"Row {row.number}: the student is missing. Fill the cell, or delete the row.")
        for cell in cells:
            courses = map(str.strip, re.split("[,;|]", cell)) if has_lists else [cell]
            named = (spellings.setdefault(identity(course), course) for course in courses if course)
            taken[row.at(header.student)].update(dict.fromkeys(named))
    return _conflicts(taken.values(), notice)


def _has_lists(body: Sequence[Row], header: Header) -> bool:
    """Where students have several rows or columns, a comma is part of a course's name."""
    students = [row.at(header.student) for row in body]
    return len(header.courses) == 1 and len(set(students)) == len(students)


def read_carter(text: str, options: ReadOptions) -> ColoringInstance:
    """A line of exams for each student. Some copies have a line such as 's12 0004' for each enrolment instead."""
    lines = [tokens for _, tokens in token_lines(re.sub("[,;]", " ", text))]
    if all(re.fullmatch("[sS][0-9]+", tokens[0]) for tokens in lines):
        taken: defaultdict[str, list[str]] = defaultdict(list)
        for student, *exams in lines:
            taken[student] += exams
        lines = list(taken.values())
    notice = "Each line is read as one student's exams. If it is a vertex and its neighbours, pass --format adjacency."
    return _conflicts([dict.fromkeys(exams) for exams in lines], notice)


def _conflicts(students: Collection[Iterable[str]], notice: str) -> ColoringInstance:
    courses = sorted({course for taken in students for course in taken})
    limits.require_at_most(len(courses), limits.TASKS, "courses")
    edges: set[tuple[str, str]] = set()
    for taken in {tuple(sorted(taken)) for taken in students}:
        limits.require_at_most(max(len(edges), len(taken) * (len(taken) - 1) // 2), limits.EDGES, "conflicts")
        edges.update(combinations(taken, 2))
    meaning = (
        f"{plural(len(students), 'student')} in {plural(len(courses), 'course')}: "
        "two courses conflict if they share a student."
    )
    return ColoringInstance([Vertex(course) for course in courses], sorted(edges), notices=(f"{meaning} {notice}",))
