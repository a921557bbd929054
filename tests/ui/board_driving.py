"""Working the boards of Your turn as a visitor does."""

from playwright.sync_api import expect

from benchmarks.browser import settled


def at_board(page):
    page.wait_for_selector(".board-verdict")
    settled(page)
    return page


def verdict(page):
    """Once Python has had its say on the present draft."""
    return page.locator(".board-verdict[data-checked]")


def expect_verdict(page, words):
    expect(verdict(page)).to_contain_text(words)
    settled(page)


def score(page, role):
    return page.locator(f'.board-score[data-role="{role}"]')


def chip(page, name):
    return page.locator(".board-chip").filter(has=page.get_by_text(name, exact=True))


def piece(page, label):
    """By the start of its label, such as 'A, from 0'."""
    return page.locator(f'.board-piece[aria-label^="{label}"] .board-block')


def labels(page):
    return sorted(page.locator(".board-piece").evaluate_all("all => all.map(piece => piece.ariaLabel)"))


def middle(target):
    box = target.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def point(page, time, lane):
    """Read off the ruler and the rows, as an eye would."""
    ticks = page.locator(".board-tick").evaluate_all(
        "all => all.map(tick => [Number(tick.textContent), tick.getBoundingClientRect().left])"
    )
    (first, left), (last, right) = ticks[0], ticks[-1]
    return left + (right - left) * (time - first) / (last - first), middle(page.locator(".board-row").nth(lane))[1]


def drag(page, start, end, *, release=True):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=6)
    if release:
        page.mouse.up()


def place(page, name, start, end, lane):
    """A task from the tray hangs on the pointer by its middle."""
    drag(page, middle(chip(page, name)), point(page, (start + end) / 2, lane))


def paint(page, colour, *vertices):
    page.get_by_role("button", name=f"Colour {colour}", exact=True).click()
    for vertex in vertices:
        page.locator(f'.board-vertex[aria-label^="{vertex}:"]').click()


def tool(page, label):
    return page.locator(".rcs-board").get_by_role("button", name=label, exact=True)
