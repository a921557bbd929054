"""Reading charts and working controls in the browser."""

from playwright.sync_api import expect

import rcsviz
from benchmarks.browser import chart, press, settled

expect.set_options(timeout=60_000)


def on_chart(page, name, expression):
    """Evaluate JavaScript with `c` the chart and `t` its traces."""
    return page.locator(chart(name)).first.evaluate(f"c => {{ const t = c._fullData; return {expression}; }}")


def until_chart(page, name, condition):
    page.wait_for_function(
        f"() => {{ const c = document.querySelector('{chart(name)}'), t = c?._fullData; return t && ({condition}); }}"
    )


def click_at(page, name, x, y):
    """Click a point of the chart's first panel, given in its own coordinates."""
    page.locator(chart(name)).scroll_into_view_if_needed()
    left, top = on_chart(
        page,
        name,
        f"[['x', {x}], ['y', {y}]].map(([a, v]) => c.getBoundingClientRect()[a] + c._fullLayout[a "
        "+ 'axis']._offset + c._fullLayout[a + 'axis'].l2p(v))",
    )
    page.mouse.move(left + 1, top + 1)
    page.wait_for_timeout(120)
    page.mouse.click(left, top)
    page.wait_for_timeout(400)  # or the next click would make it a double click
    settled(page)


def slide(page, label, key, times=1):
    for _ in range(times):
        page.get_by_role("slider", name=label).first.press(key)
        page.wait_for_timeout(250)
    settled(page)


def metric(page, label):
    return page.get_by_test_id("stMetric").filter(has_text=label).get_by_test_id("stMetricValue").first


def download(page, label, folder):
    with page.expect_download() as started:
        press(page, label)
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def shared_link(page):
    press(page, "Share")
    return page.get_by_role("textbox", name="The link").input_value()


def saved_result(page, folder):
    press(page, "Download")
    return rcsviz.read_result(download(page, "to reopen or verify", folder))
