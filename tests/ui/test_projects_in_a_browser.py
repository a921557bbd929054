from playwright.sync_api import expect

import rcsviz
from benchmarks.browser import chart, press, settled, upload
from benchmarks.cases import FOLDER
from benchmarks.project_generator import random_project
from rcsviz import Resource, ResourceInstance, Task, examples
from rcsviz.formats.saved.link import to_link_text
from tests.ui.driving import click_at, metric, on_chart, saved_result, until_chart

SHED = "ID,Task,Days,Predecessors\n1,Base,6,\n2,Walls,3,1\n3,Path,2,1\n4,Door,4,2;3\n5,Sign,1,4\n"
ARROWS = "t.find(x => x.name == 'precedences').marker.size.filter(Boolean).length"


def test_a_plan_with_predecessors(visit, tmp_path):
    plan = FOLDER / "projects" / "house.csv"
    if not plan.is_file():
        plan = tmp_path / "shed.csv"
        plan.write_text(SHED)
    page = visit("/", "instance")
    upload(page, plan)
    until_chart(page, "instance", "t.some(x => x.name == 'network')")
    page.get_by_text("Keep precedences").click()
    until_chart(page, "instance", "t.some(x => x.name == 'durations')")
    settled(page)
    page.get_by_text("Keep precedences").click()
    until_chart(page, "instance", "t.some(x => x.name == 'network')")
    press(page, "Schedule")
    settled(page, "schedule")
    expect(metric(page, "Makespan")).to_have_text("14 d")
    assert on_chart(page, "schedule", ARROWS) == 5
    press(page, "What-if")
    press(page, "Why this long?")
    settled(page, "chain")
    expect(page.get_by_text("sets the length: it takes 14 d")).to_be_visible()


def test_adding_a_precedence_as_a_question(visit):
    page = visit("/what-if?sample=studio", "tweak")
    page.get_by_role("combobox", name="It waits for").fill("Order windows")
    page.get_by_role("option", name="Order windows").click()
    expect(page.get_by_text("Clear the site waits for Order windows")).to_be_visible()
    expect(metric(page, "Makespan")).to_have_text("28.5 d")


def test_a_point_of_the_curve_opens_its_schedule(visit, tmp_path):
    page = visit("/what-if?sample=bakery", "tweak")
    press(page, "What would help?")
    press(page, "Preemptions")
    expect(page.get_by_text("Click a point to open its schedule")).to_be_visible()
    until_chart(page, "curve", "t[0]?.y.length > 2")
    lengths = on_chart(page, "curve", "Array.from(t[0].y)")
    assert lengths == sorted(lengths, reverse=True)
    assert lengths[:2] == [14, 13]
    click_at(page, "curve", 1, 13)
    expect(page.get_by_text("done by time 13, with 1 preemption")).to_be_visible()
    press(page, "Open on the Schedule page")
    settled(page, "schedule")
    expect(metric(page, "Makespan")).to_have_text("13")
    page.get_by_role("spinbutton", name="Preemptions allowed").fill("0")
    page.keyboard.press("Enter")
    expect(metric(page, "Makespan")).to_have_text("14")
    settled(page)
    assert saved_result(page, tmp_path).max_preemptions == 0


def test_the_schedule_page_says_when_fewer_preemptions_would_do(visit):
    page = visit("/schedule?sample=gpu_jobs", "schedule")
    before = int(metric(page, "Preemptions").inner_text())
    press(page, "Show that")
    expect(page.get_by_text("with at most")).to_be_visible()
    assert int(metric(page, "Preemptions").inner_text()) <= before / 2


def test_the_chromatic_number_follows_the_picture(visit):
    page = visit("/schedule?instance=" + to_link_text(examples.queens(7)), "colouring")
    expect(metric(page, "Ordinary colouring")).to_have_text("7")


def test_the_best_so_far_is_shown_and_a_zoom_outlasts_the_search(visit):
    page = visit(f"/schedule?instance={to_link_text(random_project(120, seed=3))}")
    expect(page.get_by_text("The best so far")).to_be_visible()
    page.wait_for_selector(f"{chart('schedule')} .main-svg")
    on_chart(page, "schedule", "c.timeline.refreshed.then(() => c.timeline.show([10, 30]))")
    expect(page.get_by_text("The best so far")).to_have_count(0)
    settled(page, "schedule")
    assert on_chart(page, "schedule", "c.timeline.view.range") == [10, 30]


def test_a_group_of_many_tasks_unfolds_and_folds(visit, tmp_path):
    tasks = [Task(f"t{k}", 1 + k % 5, {"R": 1 + k % 3}, group=("early", "late")[k % 2]) for k in range(200)]
    rcsviz.save(rcsviz.solve(ResourceInstance(tasks, [Resource("R", 12)])), tmp_path / "many.json")
    page = visit("/", "instance")
    upload(page, tmp_path / "many.json")
    page.get_by_text("The result is checked").wait_for()
    press(page, "Schedule")
    page.get_by_role("button", name="Unfold late").click()
    until_chart(page, "schedule", "c.layout.yaxis.ticktext.includes('t1') || c.layout.yaxis.ticktext.length > 8")
    press(page, "Fold")
    expect(page.get_by_role("button", name="Unfold early")).to_be_visible()
