"""The What-if and Learn pages."""

import re

from playwright.sync_api import expect

import rcsviz
from benchmarks.browser import press, settled
from rcsviz.formats.saved.link import to_link_text
from rcsviz.model.numbers import show
from tests.ui.driving import click_at, download, metric, on_chart, shared_link, slide, until_chart


def test_a_tweak_its_link_and_its_scenario(visit, tmp_path):
    page = visit("/what-if?sample=three_on_two", "tweak")
    slide(page, "machines", "ArrowRight")
    expect(metric(page, "Makespan")).to_have_text("2")
    expect(page.get_by_text("3 tasks, 2 machines")).to_be_visible()
    press(page, "Pin")
    press(page, "Compare")
    press(page, "Save")
    saved = download(page, "All scenarios (JSON)", tmp_path)
    friend = visit(shared_link(page), "scenarios")
    expect(friend.get_by_text("For the tweaked variant: machines 2 → 3")).to_be_visible()
    friend.locator("input[type=file]").set_input_files(saved)
    until_chart(friend, "scenarios", "c.layout.annotations[0].text.includes('machines 2 → 3: 2')")


def test_a_tweak_holds_for_the_other_questions_and_through_a_reload(visit):
    """Three tasks of length 2 take 3 on two machines, and 6 on one."""
    page = visit("/what-if?sample=three_on_two", "tweak")
    slide(page, "machines", "ArrowLeft")
    expect(metric(page, "Makespan")).to_have_text("6")
    press(page, "What would help?")
    expect(page.get_by_text("For the tweaked variant: machines 2 → 1")).to_be_visible()
    expect(page.get_by_text("With machines 2 (now 1) it takes 3.")).to_be_visible()
    settled(page)
    page.reload()
    expect(metric(page, "Makespan")).to_have_text("6")
    expect(page.get_by_role("slider", name="machines")).to_have_value("1")
    press(page, "What would help?")
    press(page, "Reset")
    expect(page.get_by_text("With machines 3 (now 2) it takes 2.")).to_be_visible()
    page.reload()
    settled(page, "tweak")
    expect(metric(page, "Makespan")).to_have_text("3")


def test_an_infeasible_tweak_is_explained_and_another_adopted(visit):
    page = visit("/what-if?sample=gpu_jobs", "tweak")
    slide(page, "GPU capacity", "Home")
    expect(page.get_by_text("so it can never run")).to_be_visible()
    press(page, "Reset")
    slide(page, "GPU capacity", "ArrowRight")
    seventh = show(rcsviz.solve(rcsviz.read(rcsviz.examples.sample("gpu_jobs"), capacities={"GPU": 7})).objective)
    expect(metric(page, "Makespan")).to_have_text(seventh)
    press(page, "Adopt")
    press(page, "Schedule")
    expect(metric(page, "Makespan")).to_contain_text(seventh)


def test_a_sweep_and_one_of_its_points(visit):
    page = visit("/what-if", "tweak")
    press(page, "What would help?")
    press(page, "Sweep")
    expect(page.get_by_text("17 of 17 points. Click")).to_be_visible()
    until_chart(page, "sweep", "t.some(x => x.name == 'proved optimal' && x.x.length == 17)")
    click_at(page, "sweep", 17, 20)
    settled(page, "point")
    expect(metric(page, "Makespan")).to_have_text("20")
    page.get_by_role("combobox", name="And also").click()
    page.get_by_role("option", name="RAM capacity").click()
    settled(page)
    press(page, "Run the sweep")
    expect(page.get_by_text("points. Click")).not_to_contain_text("17 of 17")
    until_chart(page, "sweep", "t[0].type == 'heatmap' && t[0].x.length == 17")
    click_at(page, "sweep", 16, 64)
    expect(metric(page, "Makespan")).to_have_text("20.5")


def drag(page, grip, right=0, down=0):
    box = grip.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + right, y + down, steps=3)
    page.mouse.up()


def test_a_tasks_end_and_a_capacity_are_dragged(visit):
    page = visit("/what-if?sample=cluster", "tweak")
    drag(page, page.get_by_title("Drag to change how long Render takes"), right=-45)
    expect(page.get_by_text(re.compile("Changed: duration of Render 7 → [456]"))).to_be_visible()
    until_chart(page, "tweak", "['stayed', 'left'].every(name => t.some(x => x.name == name && x.x.length))")
    settled(page)
    drag(page, page.get_by_title("Drag to change the capacity of CPU"), down=-8)
    expect(page.get_by_text(re.compile("CPU capacity 16 → (1[789]|2)"))).to_be_visible()


def test_an_edge_is_clicked_away(visit):
    page = visit(f"/what-if?instance={to_link_text(rcsviz.examples.cycle(5))}", "tweak")
    click_at(
        page,
        "tweak",
        *on_chart(page, "tweak", "[t.find(x => x.name == 'edges to click')].flatMap(e => [e.x[0], e.y[0]])"),
    )
    expect(metric(page, "Total colour weight")).to_have_text("2")
