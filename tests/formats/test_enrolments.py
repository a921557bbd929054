"""Files that look like edge lists, but are enrolments or shops."""

import pandas as pd
import pytest

import rcsviz
from rcsviz import InputError

PAIRS = [("s1", "Art"), ("s1", "Law"), ("s2", "Law"), ("s2", "Music"), ("s3", "Greek")]
LINES = "".join(f"{student},{course}\n" for student, course in PAIRS)


def conflicts(graph):
    return sorted(graph.names), sorted(tuple(sorted(edge)) for edge in graph.edges)


@pytest.mark.parametrize(
    "source",
    [
        f"student,course\n{LINES}".encode(),
        f"Spring term\n\nStudent ID;Exam code\n{LINES.replace(',', ';')}".encode("utf-16"),
        f"Aluno Disciplina\n{LINES.replace(',', ' ')}".encode(),
        b"Course,Grade,Student\nArt,1,s1\nLaw,2,s1\nLaw,1,s2\nMusic,3,s2\nGreek,1,s3\nLaw,1,s1\n",
        b'student,courses\ns1,"Art, Law"\ns2,Law;Music\ns3,Greek\n',
        b"Student name,Course 1,Course 2\ns1,Art,Law\ns2,Law,Music\ns3,Greek,\n",
        pd.DataFrame(PAIRS, columns=["student", "module"]),
    ],
)
def test_courses_conflict_if_they_share_a_student(source):
    graph = rcsviz.read(source)
    assert conflicts(graph) == (["Art", "Greek", "Law", "Music"], [("Art", "Law"), ("Law", "Music")])
    assert "--format edges" in graph.notices[0]


def test_each_reading_of_pairs_names_the_other():
    bare = rcsviz.read(LINES.encode())
    assert len(bare.edges) == 5
    assert "--format enrolments" in " ".join(bare.notices)
    assert len(rcsviz.read(LINES.encode(), format="enrolments").edges) == 2
    assert conflicts(rcsviz.read(f"student,course\n{LINES}".encode(), format="edges")) == conflicts(bare)


def test_students_with_durations_are_tasks():
    assert rcsviz.read(b"task,student,course,hours\nEssay,s1,Art,3\n").names == ("Essay",)


def test_a_course_without_a_student_is_an_error():
    with pytest.raises(InputError, match="Row 3: the student is missing"):
        rcsviz.read(b"student,course\ns1,Art\n,Law\n")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.stu", "1 2 3\n3 4\n"),
        ("a.txt", "0001 0002 0003\n0003 0004\n"),
        ("a.stu", "s1 1\ns1 2\ns1 3\ns2 3\ns2 4\n"),
    ],
)
def test_carters_exams_of_one_student_form_a_clique(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    _, edges = conflicts(rcsviz.read(tmp_path / name))
    assert [(int(first), int(second)) for first, second in edges] == [(1, 2), (1, 3), (2, 3), (3, 4)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (b"3 2\n4 1 6\n2 7 1\n", "--format flowshop.*--format edges"),
        (b"4 2\n3 6\n5 2\n1 2\n6 6\n", "--format flowshop.*--format edges"),
        (b"2 2\n1 2 1 5 2 6\n2 1 1 3 1 2 4\n", "flexible job shop"),
        (b"2\t2\t1.33\n1 2 1 5 2 6\n2 1 1 3 1 2 4\n", "flexible job shop"),
    ],
)
def test_a_small_shop_is_no_graph(text, message):
    with pytest.raises(InputError, match=message):
        rcsviz.read(text)


def test_pairs_of_machines_and_times_are_a_job_shop():
    assert rcsviz.solve(rcsviz.read(b"# two jobs\n2 2\n0 3 1 4\n1 2 0 5\n")).objective == 8


def test_a_flexible_job_shop_is_named_also_if_it_is_given_as_a_job_shop():
    with pytest.raises(InputError, match="flexible"):
        rcsviz.read(b"2 2\n1 2 1 5 2 6\n2 1 1 3 1 2 4\n", format="jobshop")
