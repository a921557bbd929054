from playwright.sync_api import expect

import rcsviz
from benchmarks.browser import ROOT, press, settled, upload
from benchmarks.cases import FOLDER
from rcsviz.formats.saved.instance_json import instance_document, to_text
from tests.support import CASES, assert_sound
from tests.test_promises import released
from tests.ui.driving import click_at, metric, on_chart, saved_result, until_chart

# The paper's step needs hundreds of millions of iterations for this error, so the run outlasts any test.
ENDLESS = "epsilon=0.001&step=paper&time_limit=3600"
ENDLESS_RUN = f"/solve?sample=gpu_jobs&{ENDLESS}"


def last_iteration(page, name):
    return on_chart(page, "curves", f"t.find(x => x.name == '{name}').x.at(-1)")


def until_past(page, name, iteration):
    until_chart(page, "curves", f"t.find(x => x.name == '{name}')?.x?.at(-1) > {iteration}")


def run_and_watch(page):
    """The plots grow while the visitor looks on."""
    press(page, "Solve")
    press(page, "Run")
    for name in ("potential", "error"):
        until_past(page, name, 0)
        for _ in range(2):
            until_past(page, name, last_iteration(page, name))
    press(page, "Stop")


def test_upload_run_watch_and_inspect(visit):
    path = CASES["j3013_1"].path if CASES else ROOT / "sample_instances" / "building_site.csv"
    page = visit(f"/?{ENDLESS}", "instance")
    upload(page, path)
    expect(page.get_by_role("heading", name=path.stem)).to_be_visible()
    run_and_watch(page)
    press(page, "See the schedule")
    settled(page, "schedule")
    drawn = on_chart(page, "schedule", "t.map(x => x.name)")
    assert (drawn.count("gantt"), drawn.count("profile")) == (1, 2)
    if CASES:
        expect(page.get_by_text("42 precedences")).to_be_visible()


def test_release_and_delivery_times_from_upload_to_gantt_chart(visit, tmp_path):
    path = FOLDER / "faults" / "dated_1.json"
    if not path.is_file():
        path = tmp_path / "dated.json"
        path.write_text(to_text(instance_document(rcsviz.examples.random_tasks(60, 1, dates=True))))
    page = visit(f"/?{ENDLESS}", "instance")
    upload(page, path)
    expect(page.get_by_text("Read as")).to_be_visible()
    run_and_watch(page)
    press(page, "Exact")
    press(page, "Run")
    expect(page.get_by_text("that no schedule is shorter")).to_be_visible()
    until_past(page, "gap", 0)
    press(page, "See the schedule")
    until_chart(page, "schedule", "t.some(x => x.name == 'gantt')")
    result = saved_result(page, tmp_path)
    assert_sound(result)
    assert (result.instance.tasks, result.method, result.status) == (rcsviz.read(path).tasks, "exact", "optimal")


def test_a_long_run_keeps_zoom_survives_another_page_and_stops(visit, tmp_path):
    page = visit(ENDLESS_RUN, "instance")
    press(page, "Run")
    until_past(page, "error", 1_000)
    # In one step, since a live redraw may replace the element between finding and measuring it.
    box = on_chart(page, "curves", "c.querySelector('.nsewdrag').getBoundingClientRect().toJSON()")
    page.mouse.move(box["x"] + 40, box["y"] + 20)
    page.mouse.down()
    page.mouse.move(box["x"] + 160, box["y"] + 90, steps=4)
    page.wait_for_timeout(1_000)  # new points arrive meanwhile
    page.mouse.up()
    until_chart(page, "curves", "c._fullLayout.xaxis.autorange === false")
    zoom = on_chart(page, "curves", "(c.marked = true) && c._fullLayout.xaxis.range")
    until_past(page, "error", last_iteration(page, "error"))
    assert on_chart(page, "curves", "c.marked && c._fullLayout.xaxis.range") == zoom
    reached = last_iteration(page, "error")
    press(page, "Learn")
    settled(page, "lesson")
    press(page, "Solve")
    until_past(page, "error", reached)
    press(page, "Stop")
    press(page, "See the schedule")
    result = saved_result(page, tmp_path)
    assert_sound(result)
    assert (result.method, result.guarantee) == ("paper", None)


def test_the_released_routes(visit):
    for _release, route in released("routes"):
        page = visit(f"/{route}")
        page.wait_for_selector(".js-plotly-plot .main-svg")
        expect(page.get_by_text("Page not found")).to_have_count(0)
        page.close()


def test_one_click_solves_and_another_proves(visit):
    page = visit("/", "instance")
    press(page, "Solve it")
    expect(page.get_by_text("The theorem promises 1.1")).to_be_visible()
    press(page, "Prove optimal")
    until_past(page, "gap", 0)
    expect(page.get_by_text("The prices prove that no schedule is shorter")).to_be_visible()


def test_each_kind_from_sample_to_picture(visit):
    page = visit("/", "instance")
    for group, title, name, trace in (
        ("Resources", "Print shop", "schedule", "delivered last"),
        ("Parallel tasks", "Malleable tasks on a hypercube", "schedule", "gantt"),
        ("Graphs", "Masts, large and small", "colouring", "pies"),
    ):
        page.get_by_role("tab", name=group).click()
        press(page, title)
        expect(page.get_by_role("heading", name=title)).to_be_visible()
        press(page, "Schedule")
        until_chart(page, name, f"t.some(x => x.name == '{trace}')")
        press(page, "Instance")


def test_a_click_follows_a_task(visit):
    page = visit("/schedule", "schedule")
    x, y, task = on_chart(page, "schedule", "[t[0].base[0] + t[0].x[0] / 2, t[0].y[0], t[0].customdata[0][0]]")
    click_at(page, "schedule", x, y)
    until_chart(page, "schedule", "t.some(x => x.opacity < 1)")
    lit = on_chart(page, "schedule", "t.filter(x => x.opacity == 1).flatMap(x => x.customdata.map(d => d[0]))")
    assert set(lit) == {task}


def test_petersen_with_five_halves(visit):
    page = visit("/schedule?sample=petersen", "colouring")
    expect(metric(page, "Fractional")).to_have_text("5/2 = 2.5")
    expect(page.get_by_text("As a 5:2 colouring")).to_be_visible()
    click_at(page, "colouring", 0, 1)
    until_chart(page, "colouring", "t.filter(x => x.name == 'pies' && x.opacity == 1).length == 2")


def test_a_short_run_passes_long_ones_and_a_shared_run_outlasts_its_first_visitor(visit):
    busy = [visit(ENDLESS_RUN, "instance") for _ in range(2)]
    for page in busy:
        press(page, "Run")
        expect(page.get_by_text("The solver is at")).to_be_visible()
    third = visit("/schedule?sample=bakery", "schedule")
    busy[0].close()
    expect(third.get_by_role("heading", name="One oven")).to_be_visible()
    expect(busy[1].get_by_role("heading", name="Forty jobs")).to_be_visible()
    expect(busy[1].get_by_text("The solver is at")).to_be_visible()
