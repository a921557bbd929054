"""What the drawn page shows: its labels, the cursor's reasons, the marks on an uploaded schedule."""

import re

import pytest
from playwright.sync_api import expect

import rcsviz
from benchmarks.browser import chart, press, settled, upload
from rcsviz import examples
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


def opened(visit, result, folder):
    rcsviz.save(result, folder / "result.json")
    page = visit("/", "instance")
    upload(page, folder / "result.json")
    expect(page.get_by_text("The result is checked")).to_be_visible()
    settled(page)
    press(page, "Schedule")
    return page


def move_cursor(page, share):
    page.locator(".rcs-overlay").wait_for(state="attached")
    page.get_by_label("Time cursor").evaluate(
        "(e, x) => { e.value = x; e.dispatchEvent(new Event('input')); }", 1000 * share
    )
    return page.locator(".js-plotly-plot").first.evaluate("c => c.view.time")


def listed(page, title):
    return page.locator(f'[data-about="{title}"] span').all_inner_texts()


@pytest.mark.parametrize("size", [10, 40, 120, 1_000])
def test_no_labels_overlap_and_every_row_has_its_name(visit, tmp_path, size):
    result = rcsviz.solve(examples.random_tasks(size, 3, demands=(0.05, 0.3)), max_preemptions=3, time_limit=0.5)
    page = opened(visit, result, tmp_path)
    page.set_viewport_size({"width": 1280, "height": 720})
    settled(page, "schedule")
    for _ in range(2):
        count, overlaps = page.eval_on_selector(chart("schedule"), OVERLAPS)
        assert count > 10 and overlaps == []
        assert on_chart(page, "schedule", "c.getBoundingClientRect().bottom") <= 720
        if not page.get_by_text("Sort tasks by").is_visible():
            press(page, "View")
            press(page, "Tasks")
            until_chart(page, "schedule", "c._fullLayout.yaxis.ticktext[0] != '0'")
    page.keyboard.press("Escape")
    page.locator(chart("schedule")).hover(position={"x": 300, "y": 100})
    page.mouse.wheel(0, 100_000 * (size > 20))
    last = max(result.instance.names, key=lambda name: min(p.start for p in result.pieces if p.task == name))
    until_chart(page, "schedule", f"c._fullLayout.yaxis.ticktext.includes('{last}')")
    low, high = on_chart(page, "schedule", "c._fullLayout.yaxis.range")
    assert page.locator(f"{chart('schedule')} .ytick").count() == int(abs(low - high))


def assert_cursor_is_true(page, result):
    instance, seen = result.instance, set()
    tasks = {task.name: task for task in instance.tasks}
    for share in (0.03, 0.21, 0.47, 0.66, 0.9):
        time = move_cursor(page, share)
        running = {p.task for p in result.pieces if p.start <= time < p.end}
        unfinished = {p.task for p in result.pieces if p.end > time}
        free = {
            r.name: r.capacity - sum(tasks[name].demand.get(r.name, 0) for name in running) for r in instance.resources
        }
        expected = []
        for name in unfinished - running:
            before = " and ".join([a for a, b in instance.precedences if b == name and a in unfinished][:3])
            lacks = " and ".join(f"{need - free[r]:g} {r}" for r, need in tasks[name].demand.items() if need > free[r])
            release = tasks[name].release > time and f"is released at {tasks[name].release:g}"
            expected.append(
                f"{name} {release or (before and f'waits for {before}') or (lacks and f'lacks {lacks}') or 'would fit'}"
            )
        assert set(listed(page, "Running")) == running
        assert sorted(listed(page, "Waiting")) == sorted(expected)
        assert sorted(listed(page, "Room left")) == sorted(
            f"{r.name} {free[r.name]:g} of {r.capacity:g}" for r in instance.resources
        )
        seen |= set(re.findall("released|waits|lacks", " ".join(expected)))
    return seen


def test_the_cursors_reasons_are_true_also_in_the_report(visit, tmp_path):
    seen = set()
    for name in ("studio", "deliveries"):
        page = visit(f"/schedule?sample={name}", "schedule")
        result = saved_result(page, tmp_path)
        report = download(page, "works offline", tmp_path)
        seen |= assert_cursor_is_true(page, result) & assert_cursor_is_true(visit(report.as_uri()), result)
    assert seen == {"released", "waits", "lacks"}
    page.keyboard.press("Escape")
    move_cursor(page, 0.1)
    page.get_by_label("Play or pause").click()
    until_chart(page, "schedule", f"c.view.time > {0.12 * result.objective}")


def test_a_zoom_brings_the_detail(visit, tmp_path):
    result = rcsviz.solve(examples.random_tasks(2_000, 1), max_preemptions=0, time_limit=0.5)
    page = opened(visit, result, tmp_path)
    until_chart(page, "schedule", "c.layout.images?.length == 2")
    strip = page.locator(".rcs-overview")
    strip.drag_to(strip, source_position={"x": 300, "y": 10}, target_position={"x": 330, "y": 10})
    until_chart(page, "schedule", "c.layout.images.length == 0")
    (first, last), drawn = on_chart(page, "schedule", "[c.view.range, t[0].customdata.map(x => x[0])]")
    assert sorted(drawn) == sorted(p.task for p in result.pieces if p.end > first and p.start < last)


def test_an_overloaded_schedule_is_marked_at_the_right_time(visit, tmp_path):
    tasks = examples.sample("cluster").tasks
    starts = {task.name: sum(other.duration for other in tasks[:k]) for k, task in enumerate(tasks)} | {"Compile": 5}
    rows = "".join(f"{task.name},{starts[task.name]},{starts[task.name] + task.duration}\n" for task in tasks)
    (tmp_path / "own.csv").write_text("task,start,end\n" + rows)
    page = visit("/schedule", "schedule")
    page.get_by_text("Check your own schedule").click()
    page.locator("input[type=file]").set_input_files(tmp_path / "own.csv")
    settled(page, "checked")
    expect(page.get_by_text("Yours takes 57, the best 20.5. But yours has 1 violation")).to_be_visible()
    # Render and Compile need 17 of 16 CPUs until Render ends.
    marks = on_chart(
        page, "checked", "c._fullLayout.shapes.filter(s => s.name == 'violation').map(s => [s.x0, s.x1, s.yref])"
    )
    assert marks == [[5, 7, "y2 domain"]]
    assert page.eval_on_selector(chart("checked"), OVERLAPS)[1] == []


def test_the_cursor_lights_one_independent_set(visit, tmp_path):
    page = visit("/schedule?sample=groetzsch", "colouring")
    result = saved_result(page, tmp_path)
    for share in (0.1, 0.5, 0.8):
        time = move_cursor(page, share)
        lit = page.locator(".rcs-moment span").all_inner_texts()
        assert lit and set(lit) == {p.task for p in result.pieces if p.start <= time < p.end}


def test_a_reload_keeps_the_result_and_the_scenarios_and_fetches_no_plotly(visit, tmp_path):
    page = visit("/what-if?sample=bakery", "tweak")
    press(page, "Pin")
    expect(page.get_by_role("button", name="Pinned")).to_be_visible()
    press(page, "Solve")
    press(page, "Instant")
    press(page, "Run")
    settled(page, "sketch")
    expect(page.get_by_text(re.compile("iterations, [0-9,]+ oracle calls"))).to_be_visible()
    settled(page)
    fetched = []
    page.on("request", lambda request: fetched.append(request.url))
    page.reload()
    settled(page, "potential")
    press(page, "What-if")
    press(page, "Keep and share")
    expect(page.get_by_role("textbox", name="Rename it")).to_have_value("Baseline")
    press(page, "Schedule")
    expect(metric(page, "Makespan")).to_be_visible()
    assert saved_result(page, tmp_path).method == "paper"
    assert not [url for url in fetched if "plotly.min.js" in url]
