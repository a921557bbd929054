"""The browser's history, the way from page to page, and the theme."""

import re

from playwright.sync_api import expect

from benchmarks.browser import press, settled
from rcsviz.ui.lessons.texts import sections

DARK = "rgb(17, 21, 29)"
LIGHT = "rgb(255, 255, 255)"


def expect_lesson(page, slug):
    title = sections(slug)["title"]
    expect(page.get_by_role("heading", name=title)).to_be_visible()
    expect(page.get_by_role("combobox", name="Lesson")).to_have_value(re.compile(re.escape(title)))
    settled(page)
    expect(page).to_have_url(re.compile(f"/learn.*lesson={slug}"))


def steps_in_history(page):
    return page.evaluate("history.length")


def test_back_and_forward_turn_the_lessons(visit):
    page = visit("/learn", "lesson")
    expect_lesson(page, "preemption")
    press(page, "Next")
    expect_lesson(page, "configurations")
    page.get_by_role("combobox", name="Lesson").click()
    page.get_by_role("option", name=sections("prices")["title"]).click()
    expect_lesson(page, "prices")
    for slug in ("configurations", "preemption"):
        page.go_back()
        expect_lesson(page, slug)
    page.go_forward()
    expect_lesson(page, "configurations")
    press(page, "Instance")
    press(page, "Learn")
    expect_lesson(page, "configurations")
    page.evaluate("history.go(-3)")
    expect_lesson(page, "preemption")
    page.go_back()
    expect(page).to_have_url("about:blank")


def test_a_lessons_instance_opens_in_the_editor_and_only_pages_are_steps(visit):
    page = visit("/learn?lesson=prices&guess=0", "lesson")
    before = steps_in_history(page)
    press(page, "Edit this instance")
    expect(page.get_by_test_id("stDataFrame").first).to_be_visible()
    expect(page).to_have_url(re.compile(r"/\?instance="))
    press(page, "Samples")
    press(page, "Print shop")
    expect(page).to_have_url(re.compile(r"/\?sample=deliveries$"))
    press(page, "Solve")
    expect(page).to_have_url(re.compile(r"/solve\?sample=deliveries$"))
    assert steps_in_history(page) == before + 2
    page.go_back()
    expect(page.get_by_role("button", name="Solve it")).to_be_visible()
    settled(page)
    page.go_back()
    expect_lesson(page, "prices")
    expect(page).to_have_url(re.compile("sample=deliveries$"))  # a reload would keep the present instance
    press(page, "Edit this instance")
    expect(page.get_by_test_id("stDataFrame").first).to_be_visible()


def choose_theme(page, name):
    page.get_by_test_id("stMainMenuButton").click()
    page.get_by_role("menuitemradio", name=name).click()
    page.keyboard.press("Escape")


def expect_background(page, colour):
    settled(page)
    expect(page.get_by_test_id("stApp")).to_have_css("background-color", colour)


def test_the_theme_holds_on_every_page_after_a_reload_and_in_a_link(visit):
    page = visit("/", "instance")
    choose_theme(page, "Dark")
    press(page, "Solve")
    expect_background(page, DARK)
    page.reload()
    settled(page, "instance")
    expect_background(page, DARK)
    linked = visit("/learn?lesson=prices", "lesson")
    expect_background(linked, DARK)
    choose_theme(linked, "Light")
    page.bring_to_front()
    page.reload()
    settled(page, "instance")
    expect_background(page, LIGHT)
