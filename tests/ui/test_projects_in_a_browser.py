from playwright.sync_api import expect

from benchmarks.browser import press, settled, upload
from benchmarks.cases import FOLDER
from tests.ui.driving import metric, on_chart, until_chart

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
