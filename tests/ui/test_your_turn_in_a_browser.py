"""Your turn, played with the real mouse, the keyboard and a finger."""

from playwright.sync_api import expect

import rcsviz
from benchmarks.browser import press, settled
from rcsviz.examples.puzzles import puzzles
from tests.ui.board_driving import (
    at_board,
    chip,
    drag,
    expect_verdict,
    labels,
    middle,
    paint,
    piece,
    place,
    point,
    score,
    tool,
    verdict,
)
from tests.ui.driving import download, shared_link


def test_two_cooks_by_mouse(visit):
    tasks = sorted(puzzles()["two-cooks"].instance.tasks, key=lambda task: -task.duration)
    page = at_board(visit("/your-turn?puzzle=two-cooks"))
    expect(score(page, "best").locator("b")).to_have_text("")
    busy_until = [0, 0]
    for task, cook in zip(tasks, (0, 0, 1, 1, 1), strict=True):
        place(page, task.name, busy_until[cook], busy_until[cook] + task.duration, cook)
        busy_until[cook] += task.duration
    expect_verdict(page, "Optimal! Yours takes 6, with 0 preemptions")
    # Its right end leaves some of a task for later, a double click cuts it, and a drop beside the rest mends that.
    longest = tasks[0].name
    piece(page, longest).hover()
    drag(page, middle(page.locator(".board-end-grip:visible").first), point(page, 2, 0))
    expect(chip(page, longest)).to_contain_text("1 left")
    page.mouse.dblclick(*point(page, 1, 0))
    expect(piece(page, longest)).to_have_count(2)
    place(page, longest, 2, 3, 0)
    expect_verdict(page, "Optimal!")
    assert [label for label in labels(page) if longest in label] == [
        f"{longest}, from 0 to 1",
        f"{longest}, from 1 to 3",
    ]
    press(page, "Next puzzle")
    expect(chip(page, puzzles()["full-oven"].instance.names[0])).to_be_visible()
    assert "puzzle=full-oven" in page.url


def test_three_on_two_needs_a_cut_and_survives_a_reload_a_link_and_a_file(visit, tmp_path):
    page = at_board(visit("/your-turn?puzzle=three-on-two"))
    place(page, "A", 0, 2, 0)
    place(page, "B", 1, 3, 1)
    drag(page, middle(chip(page, "C")), point(page, 2, 0), release=False)
    expect(page.locator(".board-verdict")).to_contain_text("From 1 to 2, too much is in use: 3 of 2 machines")
    red = page.locator(".board-fault").bounding_box()
    assert abs(red["x"] - point(page, 1, 0)[0]) < 3
    assert abs(red["x"] + red["width"] - point(page, 2, 0)[0]) < 3
    page.mouse.move(*point(page, 3, 0))
    page.mouse.up()
    expect_verdict(page, "Valid. Yours takes 4, with 0 preemptions. A shorter one exists.")

    tool(page, "✂ Cut").click()
    page.mouse.click(*point(page, 3.1, 0))
    drag(page, middle(piece(page, "C, from 3")), point(page, 0.5, 1))
    expect_verdict(page, "Optimal! Yours takes 3, with 1 preemption")
    solved = ["A, from 0 to 2", "B, from 1 to 3", "C, from 0 to 1", "C, from 2 to 3"]
    assert labels(page) == solved
    tool(page, "Join").click()
    expect_verdict(page, "too much is in use")
    tool(page, "↶ Undo").click()
    expect_verdict(page, "Optimal!")

    page.reload()
    expect_verdict(page, "Optimal!")
    assert labels(page) == solved
    press(page, "Files")
    check = rcsviz.check_schedule(puzzles()["three-on-two"].instance, download(page, "(CSV)", tmp_path))
    assert (check.objective, check.violations) == (3, ())
    assert labels(at_board(visit(shared_link(page)))) == solved


def test_the_five_cycle_by_mouse(visit):
    page = at_board(visit("/your-turn?puzzle=five-cycle"))
    paint(page, 1, "A", "C")
    paint(page, 2, "B", "D", "E")
    expect_verdict(page, "D and E are neighbours, and both have colour 2.")
    expect(page.locator(".board-edge[data-broken]")).to_have_count(1)
    paint(page, 3, "E")
    expect_verdict(page, "With one colour to a vertex no less will do")
    assert "5/2" not in page.locator("body").inner_text()

    tool(page, "2 halves").click()
    paint(page, 3, "C")
    paint(page, 4, "A", "D")
    paint(page, 5, "B", "E")
    expect_verdict(page, "Optimal! Yours has 5 colours, of total weight 5/2.")
    tool(page, "Weigh the colours").click()
    page.get_by_label("Weight of 1").fill("1/3")
    page.keyboard.press("Enter")
    expect_verdict(page, "2 vertices still need more colour.")


def test_three_on_two_by_keyboard_alone(visit):
    page = at_board(visit("/your-turn?puzzle=three-on-two"))
    for _ in range(60):
        page.keyboard.press("Tab")
        if page.locator(".board-chip:focus").count():
            break
    # Each task goes where it first fits, and Enter leads back to the tray. So C comes last, from 2 to 4.
    keys = ["Enter", "Enter", "Enter", "ArrowRight", "Enter", "Enter"]
    # Its second half then moves to the start, past the first.
    keys += ["c", "Enter", "ArrowLeft", "ArrowLeft", "ArrowLeft"]
    for key in keys:
        page.keyboard.press(key)
    expect_verdict(page, "Optimal! Yours takes 3, with 1 preemption")
    page.keyboard.press("Control+z")
    expect_verdict(page, "too much is in use")


def test_a_finger_drags_and_widens(visit):
    page = at_board(visit("/your-turn?puzzle=spare-processor"))
    name = puzzles()["spare-processor"].instance.names[0]
    times = puzzles()["spare-processor"].instance.run_times[0]
    screen = page.context.new_cdp_session(page)
    screen.send("Emulation.setTouchEmulationEnabled", {"enabled": True})

    def swipe(start, end):
        for kind, share in (("touchStart", 0), ("touchMove", 0.3), ("touchMove", 0.7), ("touchMove", 1)):
            x, y = (a + share * (b - a) for a, b in zip(start, end, strict=True))
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        settled(page)

    swipe(middle(chip(page, name)), point(page, 1 + times[1] / 2, 0))
    assert labels(page) == [f"{name}, from 1 to {1 + times[1]} on 1 processor"]
    x, y = middle(page.locator(".board-width-grip"))
    swipe((x, y), (x, y + page.locator(".board-row").first.bounding_box()["height"]))
    assert labels(page) == [f"{name}, from 1 to {1 + times[2]} on 2 processors"]
    swipe(middle(page.locator(".board-block")), middle(page.locator(".board-tray")))
    assert labels(page) == []


def test_hints_the_best_and_improving(visit):
    page = at_board(visit("/your-turn?sample=cluster"))
    press(page, "Start from")
    press(page, "List order")
    expect_verdict(page, "Valid. Yours takes 25")
    press(page, "Hint")
    expect(page.get_by_text("No schedule gets below 19.6875")).to_be_visible()
    assert "20.5" not in page.locator("body").inner_text()
    tool(page, "Show").click()
    expect(verdict(page)).to_contain_text("22% above the best, 20.5")
    press(page, "Improve mine")
    expect(page.get_by_text("The solver took yours from 25 to 20.5")).to_be_visible()
    expect_verdict(page, "Optimal!")
    tool(page, "↶ Undo").click()
    expect_verdict(page, "Valid. Yours takes 25")
