"""A lesson's first screen, its question, and its address."""

import re

from playwright.sync_api import expect

from benchmarks.browser import press, settled
from rcsviz.ui.lessons import LESSONS
from rcsviz.ui.lessons.texts import sections
from tests.ui.driving import download, slide, until_chart

SCREEN = {"width": 1280, "height": 720}
QUESTION = ".st-key-lesson-question"
CAPTION = ".st-key-lesson-caption"
DRAWN = ".st-key-lesson-picture :is(.main-svg, .rcs-step)"


def expect_on_the_first_screen(page, slug):
    expect(page.locator(DRAWN).first).to_be_visible()
    settled(page)
    for part in (QUESTION, ".st-key-lesson-stage"):
        box = page.locator(part).bounding_box()
        assert min(box["x"], box["y"]) >= 0, (slug, part)
        assert box["x"] + box["width"] <= SCREEN["width"], (slug, part)
        assert box["y"] + box["height"] <= SCREEN["height"], (slug, part)


def test_every_lesson_asks_and_answers_on_the_first_screen(visit):
    page = visit("/learn", "lesson")
    page.set_viewport_size(SCREEN)
    for slug in LESSONS:
        expect(page.get_by_role("heading", name=sections(slug)["title"])).to_be_visible()
        expect(page.locator(QUESTION)).to_contain_text("Predict.")
        expect_on_the_first_screen(page, slug)
        expect(page.locator(".st-key-lesson-controls")).to_have_count(0)
        page.locator(QUESTION).get_by_role("button").first.click()
        expect(page.locator(QUESTION)).to_contain_text(re.compile("Right|Not quite"))
        expect_on_the_first_screen(page, slug)
        press(page, "Next")


def test_the_answer_waits_for_a_prediction(visit):
    page = visit("/learn?lesson=3", "lesson")
    asked = page.locator(QUESTION)
    expect(asked).to_contain_text("Whose pay do you double")
    expect(asked).not_to_contain_text("no best-paid configuration")
    press(page, "A's")
    expect(asked).to_contain_text("Not quite. Answer: D's")
    expect(page.locator(CAPTION)).to_contain_text("proved optimal")
    press(page, "Ask again")
    expect(page).not_to_have_url(re.compile("guess"))
    press(page, "D's")
    expect(asked).to_contain_text("Right: D's")
    press(page, "Your turn: A full oven")
    expect(page).to_have_url(re.compile(r"/your-turn\?puzzle=full-oven"))


def test_a_link_and_back_reopen_the_settings(visit):
    page = visit("/learn?lesson=configurations", "lesson")
    press(page, "Just show me")
    steps = page.evaluate("history.length")
    slide(page, "Memory", "ArrowRight", 3)
    expect(page).to_have_url(re.compile(r"lesson=configurations&guess=0&set\.memory=12&"))
    until_chart(page, "lesson", "c.layout.yaxis.tickvals[1] == 12")
    assert page.evaluate("history.length") == steps
    caption = page.locator(CAPTION).inner_text()
    linked = visit(page.url, "lesson")
    expect(linked.locator(CAPTION)).to_have_text(caption, use_inner_text=True)
    page.bring_to_front()
    press(page, "Next")
    expect(page).to_have_url(re.compile(r"lesson=prices&sample"))
    page.go_back()
    expect(page.locator(CAPTION)).to_have_text(caption, use_inner_text=True)
    press(page, "Watch Improve solve it")
    expect(page).to_have_url(re.compile(r"/solve\?instance=[^&]+$"))
    expect(page.get_by_role("heading", name="Four tasks")).to_be_visible()


def test_a_bad_address_opens_what_can_be_read_of_it(visit):
    page = visit("/learn?lesson=prices&guess=9&set.a=-1&set.b=3&set.memory=nan&set.x=%3Cb%3E", "lesson")
    expect(page.locator(CAPTION)).to_contain_text("1·4 + 3·3 + 1·4 + 2·2")
    expect(page).to_have_url(re.compile(r"lesson=prices&guess=9&set\.b=3&sample=cluster$"))


def test_a_link_and_back_reopen_the_players_position(visit, tmp_path):
    page = visit("/learn?lesson=steps&set.tasks=Five+tasks")
    where = page.locator(".rcs-where")
    expect(where).to_contain_text("Iteration 7")
    for _ in range(3):
        page.keyboard.press("PageDown")
    expect(page).to_have_url(re.compile("at=10"))
    table = page.locator(".rcs-tasks").inner_text()
    assert "Draw" in table
    linked = visit(page.url)
    expect(linked.locator(".rcs-where")).to_contain_text("Iteration 10")
    expect(linked.locator(".rcs-tasks")).to_have_text(table, use_inner_text=True)
    page.bring_to_front()
    press(page, "Previous")
    press(page, "Just show me")
    expect(where).to_contain_text("Iteration 6")
    expect(page).not_to_have_url(re.compile("at="))
    page.go_back()
    expect(where).to_contain_text("Iteration 10")
    press(page, "Export")
    exported = visit(download(page, "For slides (HTML)", tmp_path).as_uri())
    exported.get_by_role("button", name="Step forward").click()
    expect(exported.locator(".rcs-sentence")).to_contain_text("Left out of the last step")


def test_being_the_oracle(visit):
    page = visit("/learn?lesson=be-the-oracle&guess=3")
    page.set_viewport_size(SCREEN)
    sentence = page.locator(".rcs-sentence")
    give = page.get_by_role("button", name="Give this set")

    def toggle(*names):
        for name in names:
            page.get_by_role("checkbox", name=name).click()
            settled(page)

    press(page, "Play yourself")
    toggle("Draw", "Sort")
    expect(sentence).to_contain_text("They need 7 + 6 = 13 of Memory")
    expect(give).to_be_disabled()
    toggle("Draw", "Mail")
    expect(sentence).to_contain_text("you have 94%")
    press(page, "Give this set")
    expect(sentence).to_contain_text("You picked Mail and Sort, for 94% of the best pay (that of Copy, Mail and Sort)")
    expect(page).to_have_url(re.compile(r"set\.moves=34&"))
    expect_on_the_first_screen(page, "be-the-oracle")
    press(page, "Go on like this")
    expect(page.locator(CAPTION)).to_contain_text("It stopped at")
    expect_on_the_first_screen(page, "be-the-oracle")
