import pytest
from playwright.sync_api import expect

import rcsviz
from benchmarks.browser import ROOT, chart, press, settled, upload
from tests.support import CASES, assert_sound
from tests.ui.driving import click_at, download, metric, on_chart, until_chart

LONG_RUN = "/solve?sample=gpu_jobs&epsilon=0.001&time_limit=300"


def last_iteration(page, name):
    return on_chart(page, name, "t[0].x[t[0].x.length - 1]")


def saved_result(page, folder):
    press(page, "Download")
    return rcsviz.read_result(download(page, "to reopen or verify", folder))


def test_upload_run_watch_and_inspect(visit):
    path = CASES["j3013_1"].path if CASES else ROOT / "sample_instances" / "building_site.csv"
    page = visit("/", "instance")
    upload(page, path)
    expect(page.get_by_role("heading", name=path.stem)).to_be_visible()
    press(page, "Solve")
    press(page, "Very slow")
    press(page, "Run")
    for name in ("potential", "error"):
        until_chart(page, name, "t[0]?.x?.length")
        for _ in range(2):
            until_chart(page, name, f"t[0].x[t[0].x.length - 1] > {last_iteration(page, name)}")
    press(page, "Stop")
    press(page, "See the schedule")
    settled(page, "schedule")
    assert on_chart(page, "schedule", "t.map(x => x.name)") == ["gantt", *["profile"] * 4]
    if CASES:
        expect(page.get_by_text("Ignored 48 precedences")).to_be_visible()


def test_a_long_run_keeps_zoom_survives_another_page_and_stops(visit, tmp_path):
    page = visit(LONG_RUN, "instance")
    press(page, "Run")
    until_chart(page, "error", "t[0]?.x?.length > 50")
    box = page.locator(f"{chart('error')} .nsewdrag").bounding_box()
    page.mouse.move(box["x"] + 40, box["y"] + 60)
    page.mouse.down()
    page.mouse.move(box["x"] + 160, box["y"] + 150, steps=4)
    page.mouse.up()
    until_chart(page, "error", "c._fullLayout.xaxis.autorange === false")
    zoom = on_chart(page, "error", "(c.marked = true) && c._fullLayout.xaxis.range")
    until_chart(page, "error", f"t[0].x[t[0].x.length - 1] > {last_iteration(page, 'error')}")
    assert on_chart(page, "error", "c.marked && c._fullLayout.xaxis.range") == zoom
    reached = last_iteration(page, "error")
    press(page, "Learn")
    settled(page, "lesson")
    press(page, "Solve")
    until_chart(page, "error", f"t[0].x[t[0].x.length - 1] > {reached}")
    press(page, "Stop")
    press(page, "See the schedule")
    result = saved_result(page, tmp_path)
    assert_sound(result)
    assert (result.method, result.guarantee) == ("paper", None)


def test_one_click_solves_and_another_proves(visit):
    page = visit("/", "instance")
    press(page, "Solve it")
    expect(page.get_by_text("The theorem promises 1.1")).to_be_visible()
    press(page, "Prove optimal")
    settled(page, "gap")
    expect(page.get_by_text("The prices prove that no schedule is shorter")).to_be_visible()


@pytest.mark.parametrize(
    ("sample", "name", "trace"),
    [
        ("lab", "schedule", "profile"),
        ("deliveries", "schedule", "delivered last"),
        ("malleable_hypercube", "schedule", "gantt"),
        ("masts", "colouring", "pies"),
    ],
)
def test_each_kind_from_sample_to_picture(visit, sample, name, trace):
    page = visit(f"/schedule?sample={sample}", name)
    assert trace in on_chart(page, name, "t.map(x => x.name)")


def test_a_click_follows_a_task(visit):
    page = visit("/schedule", "schedule")
    x, y, task = on_chart(page, "schedule", "[t[0].base[0] + t[0].x[0] / 2, t[0].y[0], t[0].customdata[0][0]]")
    click_at(page, "schedule", x, y)
    until_chart(page, "schedule", "t.some(x => x.opacity < 1)")
    assert set(
        on_chart(page, "schedule", "t.filter(x => x.opacity == 1).flatMap(x => x.customdata.map(d => d[0]))")
    ) == {task}


def test_petersen_with_five_halves(visit):
    page = visit("/schedule?sample=petersen", "colouring")
    expect(metric(page, "Fractional")).to_have_text("5/2 = 2.5")
    expect(page.get_by_text("As a 5:2 colouring")).to_be_visible()
    click_at(page, "colouring", 0, 1)
    until_chart(page, "colouring", "t.filter(x => x.name == 'pies' && x.opacity == 1).length == 2")


def test_drawing_a_triangle(visit):
    page = visit("/", "instance")
    press(page, "Draw a graph")
    press(page, "New empty graph")
    settled(page, "editor")
    corners = [(1, 1), (5, 1), (3, 3)]
    for count, corner in enumerate(corners, 1):
        click_at(page, "editor", *corner)
        until_chart(page, "editor", f"t.at(-1).x?.length == {count}")
    for a, b in ((0, 1), (1, 2), (2, 0)):
        click_at(page, "editor", *corners[a])
        click_at(page, "editor", *corners[b])
    expect(page.get_by_text("3 vertices, 3 edges")).to_be_visible()
    page.reload()
    expect(page.get_by_text("3 vertices, 3 edges")).to_be_visible()


def type_into_tasks(page, row, words):
    """The duration is the table's second column."""
    table = page.get_by_test_id("stDataFrame").first
    table.scroll_into_view_if_needed()
    table.click(position={"x": 200, "y": 35 * row + 52})
    page.wait_for_timeout(500)
    page.keyboard.press("Enter")
    page.locator(".gdg-input").fill(words)
    page.keyboard.press("Enter")
    page.wait_for_timeout(400)
    settled(page)


def test_edits_add_up_survive_a_page_change_and_outdate_the_result(visit):
    page = visit("/schedule", "schedule")
    press(page, "Instance")
    press(page, "Edit tables")
    for row, value in enumerate((11, 12, 13)):
        type_into_tasks(page, row, str(value))
        until_chart(page, "instance", f"t[0].x[{row}] == {value}")
    type_into_tasks(page, 3, "-5")
    expect(page.get_by_text("must not be negative")).to_be_visible()
    press(page, "Schedule")
    expect(page.get_by_text("Out of date")).to_be_visible()
    press(page, "Instance")
    settled(page, "instance")
    assert on_chart(page, "instance", "Array.from(t[0].x).slice(0, 4)") == [11, 12, 13, 6]


def test_files_out_and_in_again_with_names_as_text(visit, tmp_path):
    name = "<b>x</b> $a$ **z** :red[q] %{x}"
    (tmp_path / "**bold**.csv").write_text(f"task,duration,:red[ram]\n{name},1,1\n=1+1,2,1\ncapacity,,1\n")
    page = visit("/", "instance")
    upload(page, tmp_path / "**bold**.csv")
    expect(page.get_by_role("heading", name="**bold**")).to_be_visible()
    press(page, "What-if")
    expect(page.get_by_text(":red[ram]").first).to_be_visible()
    press(page, "Why this long?")
    expect(page.locator(chart("prices"))).to_contain_text("<b>x</b> $a$")
    press(page, "Schedule")
    settled(page, "schedule")
    for kind, start in (("SVG", b"<svg"), ("PNG", b"\x89PNG")):
        page.locator(chart("schedule")).hover()
        with page.expect_download() as started:
            page.locator(f'[data-title="Download as {kind}"]').click()
        assert started.value.path().read_bytes().startswith(start)
    result = saved_result(page, tmp_path)
    report = visit(download(page, "works offline", tmp_path).as_uri())
    expect(report.locator(chart("schedule"))).to_contain_text(name[:12])
    other = visit("/", "instance")
    upload(other, tmp_path / "bold-result.json")
    expect(other.get_by_text("The result is checked")).to_be_visible()
    press(other, "Schedule")
    assert saved_result(other, tmp_path) == result  # down to its seconds, so nothing was solved again


def test_visitors_queue_and_a_run_ends_when_its_visitor_leaves(visit):
    busy = [visit(LONG_RUN, "instance") for _ in range(2)]
    for page in busy:
        press(page, "Run")
        expect(page.get_by_text("Running: iteration")).to_be_visible()
    third = visit("/schedule?sample=bakery")
    expect(third.get_by_text("Queued")).to_be_visible()
    busy[0].close()
    settled(third, "schedule")
    expect(third.get_by_role("heading", name="One oven")).to_be_visible()
    expect(busy[1].get_by_role("heading", name="Forty jobs")).to_be_visible()
