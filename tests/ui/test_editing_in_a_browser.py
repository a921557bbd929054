from playwright.sync_api import expect

import rcsviz
from benchmarks.browser import chart, press, settled, upload
from rcsviz.model.numbers import plural
from tests.ui.driving import click_at, download, on_chart, saved_result, until_chart

ROW_HEIGHT = 35


def test_drawing_a_triangle(visit):
    page = visit("/", "instance")
    press(page, "Blank graph")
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
    cell = page.locator("#portal input")

    for _ in range(10):  # the table is a canvas, which ignores clicks until it has been laid out
        table.dblclick(position={"x": 200, "y": (row + 1.5) * ROW_HEIGHT})
        page.wait_for_timeout(700)
        if cell.count():
            break
    cell.fill(words)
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


def test_typing_into_a_blank_table(visit):
    page = visit("/", "instance")
    press(page, "Blank table")
    type_into_tasks(page, 2, "4")
    type_into_tasks(page, 0, "7")
    until_chart(page, "instance", "t[0].x.join() == '7,4'")
    expect(page.get_by_text("2 tasks, 1 resource")).to_be_visible()


def test_a_table_grows_with_its_rows(visit):
    page = visit("/", "instance")
    press(page, "Blank graph")
    press(page, "Edit tables")
    table = page.get_by_test_id("stDataFrame").first
    for rows in range(1, 5):
        table.hover()
        table.get_by_role("button", name="Add row").click()
        expect(page.get_by_text(f"{plural(rows, 'vertex', 'vertices')}, 0 edges")).to_be_visible()
        settled(page)
    assert table.bounding_box()["height"] >= (1 + rows) * ROW_HEIGHT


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


def test_a_wrong_guess_is_repaired_in_the_preview(visit, tmp_path):
    """'Time' is taken for the duration, but here it is when each job arrives."""
    (tmp_path / "plan.csv").write_text("Job,Time,Effort (h),Crew\nDig,0,2,1\nPour,4,3,1\nRoof,1,1,1\n")
    page = visit("/", "instance")
    page.set_viewport_size({"width": 1280, "height": 720})
    upload(page, tmp_path / "plan.csv")
    expect(page.get_by_role("combobox", name="Role of Time")).to_be_in_viewport()
    for column, role in (("Effort (h)", "Duration"), ("Time", "Release")):
        page.get_by_role("combobox", name=f"Role of {column}").click()
        page.get_by_role("option", name=role).click()
        expect(page.get_by_role("combobox", name=f"Unit of {column}")).to_be_visible()
        settled(page)
    capacity = page.get_by_role("textbox", name="Capacity of Crew")
    expect(capacity).to_be_in_viewport()
    capacity.fill("1")
    capacity.press("Enter")
    expect(page.get_by_text("3 tasks, 1 resource, release times")).to_be_visible()
    press(page, "Schedule")
    expect(page.get_by_text("done after 7 h")).to_be_visible()


def test_an_exported_schedule_opens_again(visit, tmp_path):
    result = rcsviz.solve(rcsviz.examples.sample("cluster"))
    for name in ("out.csv", "out.xlsx"):
        rcsviz.save(result, tmp_path / name)
    page = visit("/?sample=bakery", "instance")
    upload(page, tmp_path / "out.csv")
    expect(page.get_by_text("This is a schedule, with a row for each piece")).to_be_visible()
    upload(page, tmp_path / "out.xlsx")
    expect(page.get_by_text("10 tasks, 2 resources")).to_be_visible()
    settled(page)
    press(page, "Schedule")
    press(page, "The file's schedule")
    expect(page.get_by_text("Optimal! Yours takes 20.5")).to_be_visible()
    page = visit("/", "instance")
    upload(page, tmp_path / "out.csv")
    expect(page.get_by_text("This is a schedule for your instance")).to_be_visible()
    settled(page)
    press(page, "Your turn")
    expect(page.get_by_text("Optimal! Yours takes 20.5")).to_be_visible()
