import csv
import json
import signal
import subprocess
import sys

import pytest

import rcsviz
from rcsviz.cli import main
from tests.support import assert_sound


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        status = main(arguments)
        return (status, *capsys.readouterr())

    return call


def test_json_is_all_that_goes_to_standard_output(run, tmp_path):
    (tmp_path / "loop.col").write_text("p edge 3 3\ne 1 2\ne 2 2\ne 2 3")
    status, out, err = run("solve", "loop.col", "--json")
    assert (status, json.loads(out)["objective"], json.loads(out)["method"]) == (0, 2, "exact")
    assert "vertex 2" in err


def test_options_reach_the_instance_and_the_solver(run):
    options = "--capacity Oven=15 --machines 2 --method paper --epsilon 0.2 --oracle fptas --oracle-accuracy 0.5 --json"
    result = rcsviz.read_result(run("solve", "sample:bakery", *options.split())[1].encode())
    assert_sound(result)
    assert (result.instance.resources[0].capacity, result.instance.machines, result.guarantee) == (15, 2, 2.4)


def test_the_summary_shows_the_fraction(run):
    out = run("solve", "sample:petersen")[1]
    assert "5/2 = 2.5" in out
    assert "5:2" in out


def test_the_summary_names_the_strategies_that_ran(run):
    strategies = rcsviz.solve(rcsviz.examples.sample("cluster")).strategies
    assert len(strategies) > 1
    assert ", ".join(strategies) in run("solve", "sample:cluster")[1]


def test_a_rule_with_its_list_and_its_decisions(run, tmp_path):
    out = run("solve", "sample:list_worst", "--rule", "list", "--decisions")[1]
    assert "At 3, Long starts on machine 0" in out
    assert "2 − 1/m = 7/4" in out
    out = run("solve", "sample:list_worst", "--rule", "list", "--order", 'Long, "B"', "--decisions", "--json")[1]
    stated = [json.loads(out)[key] for key in ("format", "method", "rule", "order", "objective")]
    assert stated == ["rcsviz-result/3", "rule", "list", ["Long", "B"], 4]
    (tmp_path / "r.json").write_text(out)
    assert run("verify", "r.json")[0] == 0
    for name in ("r.html", "r.xlsx"):
        assert run("solve", "sample:studio", "--rule", "critical-path", "-o", name)[0] == 0


def test_save_and_verify(run, tmp_path):
    outputs = [part for name in ("r.json", "s.csv", "s.xlsx", "r.html") for part in ("-o", name)]
    assert run("solve", "sample:cluster", *outputs, "--trace", "t.csv")[0] == 0
    document = json.loads((tmp_path / "r.json").read_text())
    for name, rows in (("s.csv", "pieces"), ("t.csv", "trace")):
        assert len((tmp_path / name).read_text(encoding="utf-8-sig").splitlines()) == len(document[rows]) + 1
    assert run("verify", "r.json")[:2] == (0, "valid: value 20.5, proved lower bound 20.5 (optimal, exactly 41/2)\n")
    document["pieces"][0]["end"] -= 0.5
    (tmp_path / "r.json").write_text(json.dumps(document))
    assert run("verify", "r.json")[0] == 1


def test_what_the_solver_notes_goes_to_standard_error(run):
    status, out, err = run("solve", "sample:rigid", "--topology", "line", "--max-preemptions", "0")
    assert (status, "Note" in out, err.count("may move to other processors")) == (0, False, 1)


HANDED_IN = {
    "ann.csv": "task,start,end\nA,0,2\nB,0,1\nC,1,3\nB,2,3",
    "bo.csv": "task,start,end\nA,0,2\nB,0,2\nC,2,4",
    "cy.csv": "task,start,end\nA,0,2\nB,0,2\nC,1,3",
    "di.csv": "task,start,end\nZ,0,2",
}


def test_check_gives_a_row_for_each_of_many_schedules(run, tmp_path):
    (tmp_path / "class").mkdir()
    for name, text in HANDED_IN.items():
        (tmp_path / "class" / name).write_text(text)
    status, out, _ = run("check", "sample:three_on_two", "absent.csv", "class", "-o", "marks.csv")
    assert (status, len(out.splitlines()), out.splitlines()[-1]) == (2, 7, "Valid: 2 of 5. The optimum is 3.")
    rows = list(csv.reader((tmp_path / "marks.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [row[1:5] for row in rows] == [
        ["verdict", "makespan", "% above the optimum", "preemptions"],
        ["unreadable", "", "", ""],
        ["valid", "3.0", "0.0", "1"],
        ["valid", "4.0", "33.3", "0"],
        ["1 violation", "3.0", "", "0"],
        ["unreadable", "", "", ""],
    ]
    assert "no task 'Z'" in rows[-1][-1]
    assert run("check", "sample:three_on_two", "class/ann.csv", "class/cy.csv")[0] == 1
    assert run("check", "sample:three_on_two", "class/ann.csv", "class/bo.csv", "-o", "marks.html")[0] == 0
    assert "<td>33.3</td>" in (tmp_path / "marks.html").read_text(encoding="utf-8")


def test_check_takes_a_colouring(run, tmp_path):
    (tmp_path / "mine.csv").write_text("vertex,colour\n1,a\n2,b\n3,a\n4,b\n5,a")
    status, out, _ = run("check", "sample:c5", "mine.csv", "-o", "mine.html")
    assert (status, out.splitlines()[1]) == (1, "1 and 5 are neighbours, and both have colour a.")
    assert "both have colour a" in (tmp_path / "mine.html").read_text(encoding="utf-8")


def test_convert(run):
    assert rcsviz.read(run("convert", "sample:lab")[1].encode()) == rcsviz.examples.sample("lab")


def test_sweep_and_goal(run):
    rows = list(csv.DictReader(run("sweep", "sample:three_on_two", "--vary", "machines=1:3")[1].splitlines()))
    assert [(row["machines"], float(row["objective"])) for row in rows] == [("1", 6), ("2", 3), ("3", 2)]
    assert (
        run("sweep", "sample:three_on_two", "--vary", "machines", "--goal", "3")[1].splitlines()[1].startswith("2,3.0")
    )


@pytest.mark.parametrize(
    "line",
    [
        "solve absent.csv",
        "solve .",
        "solve sample:nothing",
        "solve sample:c5 --epsilon 2",
        "solve sample:c5 --method paper --oracle fptas",
        "solve sample:c5 --machines 2",
        "solve sample:c5 --rule wrap-around",
        "solve sample:c5 --rule best",
        "solve sample:c5 --rule list --method paper",
        "solve sample:c5 --order 1,2",
        "solve sample:c5 --rule list --max-preemptions 1",
        "solve sample:three_on_two --rule wrap-around --max-preemptions 0",
        "solve sample:cluster --capacity CPU",
        "solve sample:cluster --capacity CPU=1",
        "solve sample:cluster --machines 0",
        "solve sample:cluster -o result.pdf",
        "solve sample:cluster -o absent/result.json",
        "verify sample:cluster",
        "sweep sample:cluster --vary CPU=9:1",
        "sweep sample:cluster --vary CPU=9:10 --time-limit 0",
    ],
)
def test_bad_input_is_one_line_and_status_2(run, line):
    status, out, err = run(*line.split())
    assert (status, out, err.count("\n")) == (2, "", 1)


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_still_gives_a_schedule():
    # The script says when the handler is in place, so that the test need not guess.
    script = """
import signal, sys
from rcsviz.cli import main
install = signal.signal
def announce(*arguments):
    before = install(*arguments)
    print("ready", file=sys.stderr, flush=True)
    return before
signal.signal = announce
sys.exit(main("solve sample:gpu_jobs --method paper --epsilon 0.0001 --json".split()))
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stderr.readline()
        process.send_signal(signal.SIGINT)
        result = rcsviz.read_result(process.communicate(timeout=100)[0])
    assert process.returncode == 0
    assert_sound(result)
    assert result.guarantee is None
