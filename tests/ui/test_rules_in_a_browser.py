from playwright.sync_api import expect

from benchmarks.browser import press, settled
from tests.ui.driving import metric, on_chart, until_chart

TASKS_DRAWN = "c.data.find(trace => trace.name === 'gantt').customdata.map(([task]) => task).join('')"


def test_a_rule_is_stepped_through_and_its_list_is_dragged(visit):
    page = visit("/solve?sample=list_worst", "rule")
    sentence = page.locator(".rcs-sentence")
    page.keyboard.press("Home")
    until_chart(page, "rule", f"{TASKS_DRAWN} === ''")
    for _ in range(5):
        page.keyboard.press("ArrowRight")
    expect(sentence).to_have_text("At 1, E starts on machine 0: of those that can, it is first in the list.")
    expect(page.locator(".rcs-now")).to_have_text("E")
    assert on_chart(page, "rule", TASKS_DRAWN) == "ABCDE"
    page.get_by_role("button", name="Step back").click()
    until_chart(page, "rule", f"{TASKS_DRAWN} === 'ABCD'")
    page.keyboard.press("End")
    expect(sentence).to_contain_text("done by time 7")

    chips = page.locator(".rcs-chip")
    chips.last.drag_to(chips.nth(1), target_position={"x": 3, "y": 8})
    expect(sentence).to_contain_text("done by time 4")
    assert chips.all_text_contents()[:3] == ["A", "Long", "B"]

    settled(page)
    press(page, "See the schedule")
    expect(metric(page, "Makespan")).to_have_text("4")
