"""What a lecturer does with a class: a link to a lesson, an exercise, and the files that come back."""

import re

from playwright.sync_api import expect

from benchmarks.browser import press, settled
from tests.ui.board_driving import at_board, chip, expect_verdict, labels, score, verdict
from tests.ui.driving import download, shared_link
from tests.ui.test_marking_page import HANDED_IN

TEXT = "Finish by **3**, <b>if</b> you can & dare.\nGrüße!"


def pasted(page):
    """What is on the clipboard, once the page says that it has copied."""
    expect(page.get_by_text("✓ Copied")).to_be_visible()
    page.evaluate("document.querySelector('.rcs-link').appendChild(document.createElement('textarea')).focus()")
    page.keyboard.press("ControlOrMeta+V")
    return page.evaluate("document.activeElement.value")


def test_one_click_copies_a_lesson_with_the_players_position_even_without_tls(visit, server):
    page = visit("/learn?lesson=steps&guess=0&at=2")
    expect(page.locator(".rcs-where")).to_contain_text("Iteration 2")
    settled(page)
    page.keyboard.press("ArrowRight")
    expect(page).to_have_url(re.compile("at=3"))
    page.evaluate("delete Navigator.prototype.clipboard")
    press(page, "Share")
    assert pasted(page) == f"{server.url}/learn?lesson=steps&guess=0&at=3"


def test_an_exercise_goes_out_and_attempts_come_back(visit, tmp_path):
    lecturer = at_board(visit("/your-turn?puzzle=three-on-two"))
    press(lecturer, "Share")
    press(lecturer, "As an exercise")
    lecturer.get_by_label("Your text for the students").fill(TEXT)
    press(lecturer, "Copy")

    student = at_board(visit(pasted(lecturer)))
    chip(student, "A").click()
    expect(verdict(student)).to_be_visible()
    settled(student)
    student.reload()
    expect(student.locator(".board-piece")).to_have_count(1)
    expect(student.get_by_test_id("stText")).to_have_text(TEXT)
    expect(student.get_by_text("This is no lock")).to_be_visible()
    expect(student.get_by_role("link", name="Solve")).to_have_count(0)
    expect(score(student, "bound")).to_have_count(0)
    settled(student)

    handed_in = at_board(visit(shared_link(student)))
    assert labels(handed_in) == ["A, from 0 to 2"]
    press(handed_in, "Leave the exercise")
    expect(score(handed_in, "bound")).to_be_visible()
    expect(handed_in.get_by_role("link", name="Solve")).to_be_visible()
    expect(handed_in).to_have_url(re.compile(r"/your-turn\?puzzle=three-on-two$"))

    press(handed_in, "Files")
    files = [{"name": name, "mimeType": "text/csv", "buffer": content} for name, content in HANDED_IN.items()]
    handed_in.locator("input[type=file][multiple]").set_input_files(files)
    expect(handed_in.get_by_text("Valid: 2 of 4. The optimum is 3.")).to_be_visible()
    press(handed_in, "Download the table")
    assert "Uncut.csv,valid,4" in download(handed_in, "All rows (CSV)", tmp_path).read_text()
    handed_in.keyboard.press("Escape")
    settled(handed_in)
    handed_in.get_by_test_id("stDataFrame").first.click(position={"x": 40, "y": 52})
    expect_verdict(handed_in, "Optimal!")
