"""What the drawn page shows: its labels, the cursor's reasons, the marks on an uploaded schedule."""

import re

import pytest
from playwright.sync_api import expect

import rcsviz
from benchmarks.browser import chart, press, settled, upload
from rcsviz import ResourceInstance, Task, examples
from rcsviz.formats.saved.link import to_link_text
from rcsviz.model import Lag, Piece, Result
from tests.ui.driving import download, metric, on_chart, saved_result, until_chart

OVERLAPS = """c => {
  const texts = [...c.querySelectorAll('svg text')]
    .filter(t => t.textContent.trim() && t.checkVisibility({opacityProperty: true}));
  const boxes = texts.map(t => [t.textContent, t.getBoundingClientRect()]).filter(([, b]) => b.width > 1);
  // A line of text has some air above and below its letters.
  const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.25 * Math.min(a.height, b.height);
  const pairs = boxes.flatMap(([s, a], k) => boxes.slice(0, k).filter(([, b]) => meet(a, b)).map(([t]) => [s, t]));
  return [boxes.length, pairs];
}"""
UNVEILED = """[...c.querySelectorAll('.scatter:has(.point) text')]
  .filter(name => {
    const veil = c.querySelector('.rcs-veil');
    const corner = veil.getBoundingClientRect(), box = name.getBoundingClientRect();
    const x = box.x + box.width / 2 - corner.x, y = box.y + box.height / 2 - corner.y;
    return veil.getContext('2d').getImageData(x, y, 1, 1).data[3] == 0;
  })
  .map(name => name.textContent)"""
MOVE_CURSOR = """(slider, share) => {
  slider.value = share * slider.max;
  slider.dispatchEvent(new Event('input'));
  const lists = [...document.querySelectorAll('[data-about]')]
    .map(list => [list.dataset.about, [...list.querySelectorAll('span')].map(entry => entry.innerText)]);
  return [document.querySelector('[data-chart]').timeline.view.time, Object.fromEntries(lists)];
}"""


def move_cursor(page, share):
    """The cursor's time, and what each of its lists then says."""
    page.locator(".rcs-overlay").wait_for(state="attached")
    return page.get_by_label("Time cursor").evaluate(MOVE_CURSOR, share)


def report_of(visit, result, folder):
    """The same scripts as in the dashboard, without the wait for a server."""
    rcsviz.save(result, folder / "report.html")
    page = visit((folder / "report.html").as_uri())
    page.locator(".rcs-overlay").wait_for(state="attached")
    return page


def assert_readable(page):
    count, overlaps = page.eval_on_selector(chart("schedule"), OVERLAPS)
    assert count > 10
    assert overlaps == []
    assert on_chart(page, "schedule", "c.getBoundingClientRect().bottom") <= 720


def assert_last_row_is_reached_and_all_rows_are_named(page, result):
    if len(result.instance.names) > 20:
        page.locator(chart("schedule")).hover(position={"x": 300, "y": 100})
        page.mouse.wheel(0, 100_000)
    starts = {piece.task: piece.start for piece in sorted(result.pieces, reverse=True)}
    last = max(result.instance.names, key=starts.get)
    until_chart(page, "schedule", f"c.layout.yaxis.ticktext.includes('{last}')")
    low, high = on_chart(page, "schedule", "c.layout.yaxis.range")
    assert page.locator(f"{chart('schedule')} .ytick").count() == int(abs(low - high))


def test_no_labels_overlap_and_every_row_has_its_name(visit, tmp_path):
    page = visit("/", "instance")
    page.set_viewport_size({"width": 1280, "height": 720})
    for size in (10, 40, 120, 1_000):
        result = rcsviz.solve(examples.random_tasks(size, 3, demands=(0.05, 0.3)), max_preemptions=3, time_limit=0.2)
        rcsviz.save(result, tmp_path / f"{size}.json")
        upload(page, tmp_path / f"{size}.json")
        expect(page.get_by_text("The result is checked")).to_be_visible()
        settled(page)
        press(page, "Schedule")
        settled(page, "schedule")
        assert_readable(page)
        if on_chart(page, "schedule", "/^[0★]/.test(c.layout.yaxis.ticktext[0])"):
            press(page, "View")
            press(page, "Tasks")
            until_chart(page, "schedule", "!/^[0★]/.test(c.layout.yaxis.ticktext[0])")
            assert_readable(page)
            page.keyboard.press("Escape")
        assert_last_row_is_reached_and_all_rows_are_named(page, result)
        press(page, "Instance")


def reason_to_wait(task, result, time, free):
    ends = {piece.task: piece.end for piece in sorted(result.pieces)}
    if task.release > time:
        return f"is released at {task.release:g}"
    awaited = [first for first, second in result.instance.links if second == task.name and ends.get(first, 0) > time]
    if awaited:
        return f"waits for {' and '.join(awaited[:3])}"
    lacking = [f"{need - free[name]:g} {name}" for name, need in task.demand.items() if need > free[name]]
    if lacking:
        return f"lacks {' and '.join(lacking)}"
    return "would fit"


def assert_cursor_is_true(page, result):
    """Returns the first words of the reasons that it gave."""
    tasks = {task.name: task for task in result.instance.tasks}
    capacities = {resource.name: resource.capacity for resource in result.instance.resources}
    seen = set()
    for share in (0.03, 0.21, 0.47, 0.66, 0.9):
        time, lists = move_cursor(page, share)
        running = {piece.task for piece in result.pieces if piece.start <= time < piece.end}
        waiting = {piece.task for piece in result.pieces if piece.end > time} - running
        free = {
            name: capacity - sum(tasks[task].demand.get(name, 0) for task in running)
            for name, capacity in capacities.items()
        }
        reasons = {name: reason_to_wait(tasks[name], result, time, free) for name in waiting}
        assert set(lists["Running"]) == running
        assert sorted(lists["Waiting"]) == sorted(f"{name} {reason}" for name, reason in reasons.items())
        assert sorted(lists["Room left"]) == sorted(f"{name} {free[name]:g} of {capacities[name]:g}" for name in free)
        seen.update(reason.split()[0] for reason in reasons.values())
    return seen


def test_the_cursors_reasons_are_true_also_in_the_report(visit, tmp_path):
    seen = set()
    for name in ("studio", "deliveries"):
        page = visit(f"/schedule?sample={name}", "schedule")
        result = saved_result(page, tmp_path)
        report = download(page, "works offline", tmp_path)
        seen |= assert_cursor_is_true(page, result) & assert_cursor_is_true(visit(report.as_uri()), result)
    assert seen >= {"is", "waits", "lacks"}
    page.keyboard.press("Escape")
    move_cursor(page, 0.1)
    page.get_by_label("Play or pause").click()
    until_chart(page, "schedule", f"c.timeline.view.time > {0.12 * result.objective}")


def test_the_cursor_names_the_lag_that_ends_last(visit, tmp_path):
    lags = [Lag("Pour", "Build", lag=5), Lag("Paint", "Build", lag=1)]
    instance = ResourceInstance([Task("Pour", 2), Task("Paint", 4), Task("Build", 3)], lags=lags, time_unit="d")
    pieces = (Piece("Pour", 0, 2), Piece("Paint", 0, 4), Piece("Build", 7, 10))
    result = Result(instance=instance, method="list", status="approximate", objective=10, lower_bound=0, pieces=pieces)
    page = report_of(visit, result, tmp_path)
    expect(page.get_by_text("+5 d")).to_be_visible()
    waiting = {share: move_cursor(page, share)[1]["Waiting"] for share in (0.1, 0.45, 0.65, 0.75)}
    assert waiting == {
        0.1: ["Build waits for Pour and Paint"],
        0.45: ["Build waits for Pour (+5 d), until 7"],
        0.65: ["Build waits for Pour (+5 d), until 7"],
        0.75: [],
    }


def test_a_zoom_brings_the_detail(visit, tmp_path):
    result = rcsviz.solve(examples.random_tasks(2_000, 1), max_preemptions=0, time_limit=0.2)
    page = report_of(visit, result, tmp_path)

    def assert_drawn_in_detail():
        until_chart(page, "schedule", "c.layout.images.length == 0")
        (first, last), drawn = on_chart(page, "schedule", "[c.layout.xaxis.range, t[0].customdata.map(x => x[0])]")
        assert sorted(drawn) == sorted(
            piece.task for piece in result.pieces if first < piece.end and piece.start < last
        )

    until_chart(page, "schedule", "c.layout.images?.length == 2")
    strip = page.locator(".rcs-overview")
    strip.drag_to(strip, source_position={"x": 300, "y": 10}, target_position={"x": 330, "y": 10})
    assert_drawn_in_detail()
    strip.dblclick()
    until_chart(page, "schedule", "c.layout.images.length == 2")
    gantt = page.locator(f"{chart('schedule')} .nsewdrag").first.bounding_box()
    page.mouse.move(gantt["x"] + 200, gantt["y"] + 40)
    page.mouse.down()
    page.mouse.move(gantt["x"] + 240, gantt["y"] + 40, steps=3)
    page.mouse.up()
    assert_drawn_in_detail()


def test_the_cursor_lies_where_plotly_draws_its_time(visit, tmp_path):
    """This fails if a version of Plotly changes what plot_area.js reads."""
    result = rcsviz.solve(ResourceInstance([Task("A name that widens the margin", 8)]))
    page = report_of(visit, result, tmp_path)
    for width in (1280, 900):
        page.set_viewport_size({"width": width, "height": 720})
        until_chart(page, "schedule", "c.querySelector('svg').clientWidth == c.clientWidth")
        time, _ = move_cursor(page, 0.75)
        bar = page.locator(".bars .point path").bounding_box()
        assert page.locator(".rcs-cursor").bounding_box()["x"] == pytest.approx(
            bar["x"] + bar["width"] * time / 8, abs=2.5
        )


def test_an_overload_in_a_large_schedule_is_marked_at_the_right_time(visit, tmp_path):
    tasks = [rcsviz.Task(f"T{k}", 2, {"CPU": 9}) for k in range(41)]
    instance = rcsviz.ResourceInstance(tasks, [rcsviz.Resource("CPU", 16)])
    starts = {f"T{k}": 2 * k for k in range(41)} | {"T3": 5}
    rows = "".join(f"{name},{start},{start + 2}\n" for name, start in starts.items())
    (tmp_path / "yours.csv").write_text("task,start,end\n" + rows)
    page = visit(f"/your-turn?instance={to_link_text(instance)}", "instance")
    press(page, "Check a schedule from a file")
    page.locator("input[type=file]").set_input_files(tmp_path / "yours.csv")
    settled(page, "checked")
    expect(page.get_by_text("Yours takes 82. But yours has 1 violation")).to_be_visible()
    page.keyboard.press("Escape")
    page.get_by_text("Compare with the solver").click()
    expect(page.get_by_text("Yours takes 82, the best 82.")).to_be_visible()
    settled(page, "checked")
    marks = on_chart(
        page, "checked", "c.layout.shapes.filter(s => s.name == 'violation').map(s => [s.x0, s.x1, s.yref])"
    )
    assert marks == [[5, 6, "y2 domain"]]
    assert page.eval_on_selector(chart("checked"), OVERLAPS)[1] == []


def test_the_cursor_lights_one_independent_set(visit, tmp_path):
    result = rcsviz.solve(examples.sample("groetzsch"))
    page = report_of(visit, result, tmp_path)
    for share in (0.1, 0.5, 0.8):
        time, lists = move_cursor(page, share)
        (lit,) = lists.values()
        assert lit
        assert set(lit) == {piece.task for piece in result.pieces if piece.start <= time < piece.end}
        assert set(on_chart(page, "schedule", UNVEILED)) == set(lit)


def test_a_reload_keeps_the_result_and_the_scenarios_and_fetches_no_plotly(visit, tmp_path):
    page = visit("/what-if?sample=bakery", "tweak")
    press(page, "Pin")
    expect(page.get_by_role("button", name="Pinned")).to_be_visible()
    press(page, "Solve")
    press(page, "Run")
    settled(page, "curves")
    expect(page.get_by_text(re.compile("iterations, [0-9,]+ oracle calls"))).to_be_visible()
    settled(page)
    fetched = []
    page.on("request", lambda request: fetched.append(request.url))
    page.reload()
    settled(page, "curves")
    press(page, "What-if")
    press(page, "Compare")
    expect(page.get_by_role("textbox", name="Rename it")).to_have_value("Baseline")
    press(page, "Schedule")
    expect(metric(page, "Makespan")).to_be_visible()
    assert saved_result(page, tmp_path).method == "paper"
    assert not [url for url in fetched if "plotly.min.js" in url]
