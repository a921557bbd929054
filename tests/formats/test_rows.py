"""Which rows of a table are tasks: one test for each step of `rows/sorting.py`, in its order.

A table is written on one line, with a slash between its rows. The header is row 1.
"""

import random
import tracemalloc

import pytest

import rcsviz
from rcsviz import InputError, Resource
from rcsviz.formats.options import ReadOptions
from rcsviz.formats.reading import Reading, load
from rcsviz.formats.tables.rows.candidates import Rows

SUM = "a sum of other rows"
SUMMARY = "a summary of the rows below"


def read(text, **options):
    """The instance, and why each row that is no task was skipped."""
    reading = Reading()
    instance = load(text.replace(" / ", "\n").encode(), options=ReadOptions(**options), reading=reading)
    return instance, reading.table.skipped


def skipped(text, **options):
    return read(text, **options)[1]


def test_a_repeated_header_and_a_comment_are_surely_no_tasks_and_need_no_notice():
    instance, reasons = read("task,duration / a,1 / # second page / task,duration / b,2")
    assert reasons == {3: "a comment", 4: "the header again"}
    assert (instance.names, instance.notices) == (("a", "b"), ())


def test_a_guess_has_a_notice_and_can_be_overruled():
    table = "task,duration / a,1 / b,2 / Total,3"
    assert read(table)[0].notices == (f"Skipped 1 row (4): {SUM}.",)
    assert read(table, keep_rows=[4])[0].names == ("a", "b", "Total")
    assert skipped(table, skip_rows=[2]) == {2: "left out as asked", 4: SUM}


def test_rows_give_the_capacities_and_the_machines():
    instance, reasons = read("task,duration,crew / a,1,2 / Max available,,3 / machines,,2")
    assert reasons == {3: "the capacities", 4: "the number of machines"}
    assert (instance.resources, instance.machines) == ((Resource("crew", 3),), 2)


def test_with_a_duration_such_a_label_names_a_task():
    assert skipped("task,duration / Max out the oven,1") == {}


def test_another_table_starts_after_a_gap_and_may_list_capacities():
    instance, reasons = read("task,duration,crew / a,1,2 /  / resource,capacity / crew,3 / vans,1")
    assert reasons == {4: "part of another table", 5: "a capacity", 6: "part of another table"}
    assert instance.resources == (Resource("crew", 3),)


def test_a_cell_beside_the_table_is_a_note_unless_it_may_have_slipped_out_of_a_task():
    instance, reasons = read("task,duration / a,1 / ,,,ask Kim")
    assert (reasons, instance.notices) == ({3: "beside the table"}, ("Ignored 1 cell beside the table: D3.",))
    with pytest.raises(InputError, match="Row 2 has 3 cells"):
        read("task,duration / a,1,5")


def test_a_log_loses_its_steps_then_what_is_outside_the_range_then_jobs_that_never_ran():
    log = "JobID|Elapsed / 1|00:10:00 / 1.batch|00:10:00 / 2|00:00:00 / 3|00:05:00"
    assert skipped(log, jobs=(1, 2)) == {
        3: "a step of a job",
        4: "a job without a run time",
        5: "outside the chosen range",
    }


def test_an_outline_proves_a_summary_whatever_its_duration():
    instance, reasons = read("WBS,task,duration / 1,Shell,1 / 1.1,Walls,4 / 1.2,Roof,2 / 2,Paint,3")
    assert (reasons, instance.groups) == ({2: SUMMARY}, ["Shell", "Shell", ""])
    assert skipped("outline level,task,duration / 1,All,1 / 2,Shell,1 / 3,Walls,4 / 2,Paint,3") == {
        2: SUMMARY,
        3: SUMMARY,
    }


def test_an_indent_shows_a_summary_only_if_the_durations_fit():
    assert skipped("task,duration / Shell,6 /   Walls,4 /   Roof,2") == {2: SUMMARY}
    assert skipped("task,duration / Shell,1 /   Walls,4 /   Roof,2") == {}


def test_words_alone_are_a_heading_or_at_the_end_a_note():
    instance, reasons = read("task,duration / Inside / a,1 / Outside / b,2 /  / Prices as of March")
    assert reasons == {2: "a heading", 4: "a heading", 7: "a note"}
    assert instance.groups == ["Inside", "Outside"]


def test_words_alone_among_tasks_are_a_forgotten_duration():
    with pytest.raises(InputError, match="Row 3, column 'duration': the cell is empty"):
        read("task,duration / a,1 / b / c,2")


def test_a_row_that_is_called_a_sum_must_be_one():
    assert skipped("task,duration / a,1 / b,2 / Subtotal,3 / c,4 / d,5 / Total,12") == {4: SUM, 7: SUM}
    instance, reasons = read("task,duration / a,1 / b,2 / Total recall,7")
    assert reasons == {}
    assert "its name suggests a sum, but it is none" in instance.notices[0]


def test_under_another_name_the_demands_must_show_the_sum_too():
    assert skipped("task,duration,crew / a,1,1 / b,2,1 / c,4,1 / All,7,3 / capacity,,3").get(5) == SUM
    assert skipped("task,duration,crew / a,1,1 / b,2,1 / c,4,1 / d,7,1 / capacity,,3").get(5) is None
    phases = "task,duration,crew / In,3, / a,1,1 / b,2,1 / Out,9, / c,4,1 / d,5,1 / capacity,,3"
    assert read(phases)[0].groups == ["In", "In", "Out", "Out"]


def test_a_sum_that_may_be_chance_is_kept_with_a_notice():
    instance, _ = read("task,duration,crew / a,2,1 / b,3,1 / cure,5, / capacity,,1")
    assert instance.names == ("a", "b", "cure")
    assert "equals the sum" in instance.notices[0]


@pytest.mark.parametrize("seed", range(40))
def test_a_total_is_found_exactly_if_a_stretch_next_to_it_adds_up(seed):
    draw = random.Random(seed)
    durations = [draw.randint(1, 6) for _ in range(8)]
    place = draw.randrange(8)
    total = draw.randint(2, 20)
    above = [sum(durations[start:place]) for start in range(place - 1)]
    below = [sum(durations[place:stop]) for stop in range(place + 2, 9)]
    rows = [f"t{number},{duration}" for number, duration in enumerate(durations)]
    rows.insert(place, f"Total,{total}")
    assert (skipped(" / ".join(["task,duration", *rows])) == {place + 2: SUM}) == (total in above + below)


def test_a_deep_outline_takes_no_more_memory_than_a_flat_one():
    def peak_for(levels):
        rows = (f"t{number},1,{level}" for number, level in enumerate(levels))
        tracemalloc.start()
        read(" / ".join(["task,duration,outline level", *rows]))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    assert peak_for(range(1_500)) < 2 * peak_for([1] * 1_500)


def test_a_plan_that_is_far_too_long_is_refused_before_its_rows_are_weighed(monkeypatch):
    monkeypatch.setattr(Rows, "label", None)
    with pytest.raises(InputError, match="60,000 rows, and the limit is 20,000 tasks"):
        rcsviz.read(b"task,duration\n" + b"Total,1\n" * 60_000)
