"""The player, on the Solve page and offline."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import rcsviz
from benchmarks.browser import press, settled
from rcsviz import examples
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run
from tests.ui.driving import download, on_chart, slide, until_chart

ENDLESS_RUN = "/solve?sample=gpu_jobs&epsilon=0.001&step=paper&time_limit=3600"


def stands_at(page, iteration):
    expect(page.locator(".rcs-player")).to_have_attribute("data-iteration", str(iteration))


def position(page):
    return int(page.locator(".rcs-player").get_attribute("data-iteration"))


def column(page, name):
    cells = page.locator(f".rcs-row[data-task] {name}").all_inner_texts()
    return np.array([float(cell.rstrip("%")) for cell in cells])


def stated(page, pattern):
    found = re.search(pattern + r"(−?[\d.]*\d)", page.locator(".rcs-player").inner_text().replace("\xa0", " "))
    return float(found[1].replace("−", "-"))


def finished_run(visit, address):
    page = visit(address, "instance")
    press(page, "Run")
    expect(page.get_by_text("A replay")).to_be_visible()
    return page


def scrub_to(page, place):
    page.get_by_role("slider", name="Iteration").fill(str(place))


def test_a_paused_picture_has_the_solvers_numbers_and_they_satisfy_the_formulas(visit):
    instance = examples.sample("cluster")
    trace = {row.iteration: row for row in rcsviz.solve(instance, "paper").trace}  # a run that nobody watches
    durations = np.array([task.duration for task in instance.tasks])
    demands = np.array([[task.demand[resource.name] for resource in instance.resources] for task in instance.tasks])
    capacities = np.array([resource.capacity for resource in instance.resources])
    sets = (np.arange(2 ** len(durations))[:, None] >> np.arange(len(durations))) & 1
    fitting = sets[(sets @ demands <= capacities).all(axis=1)]
    page = finished_run(visit, "/solve?sample=cluster")
    for iteration in (1, 2, 6, 13, 64):
        scrub_to(page, iteration - 1)
        stands_at(page, iteration)
        row = trace[iteration]
        f, prices = column(page, ".rcs-coverage > span") / 100, column(page, ".rcs-price > span")
        pays = column(page, ".rcs-pay")
        theta = float(page.locator(".rcs-level").get_attribute("data-label")[4:-1]) / 100
        v, t, r = stated(page, r"\) = "), stated(page, "threshold t = "), stated(page, "length r = ")
        assert (f.min(), theta) == pytest.approx((row.lam, row.theta), abs=0.00051)
        assert (v, t, stated(page, "φ = ")) == pytest.approx((row.v, row.t, row.potential), rel=0.005)
        assert stated(page, "τ = ") / 100 == pytest.approx(row.tau, rel=0.05)
        assert on_chart(page, "curves", "t.find(x => x.name == 'potential').y.at(-1)") == row.potential

        assert f == pytest.approx(theta + t / len(f) * theta / prices, abs=0.002, rel=0.005)
        assert prices.sum() == pytest.approx(1, abs=0.005)
        assert pays == pytest.approx(prices * r / durations, rel=0.01)
        chosen = np.isin(instance.names, page.locator(".rcs-chosen .rcs-name").all_inner_texts())
        offered, current = pays @ chosen, prices @ f
        assert v == pytest.approx((offered - current) / (offered + current), abs=0.005)
        assert [stated(page, f"{resource.name}: ") for resource in instance.resources] == list(chosen @ demands)
        if "The oracle picks" in page.locator(".rcs-sentence").inner_text():
            assert offered == pytest.approx((fitting @ pays).max(), rel=0.005)
        else:
            assert iteration > 6


def test_the_mouse_and_a_clickers_keys_step_and_the_end_shows_the_reduction(visit):
    result = run(examples.sample("cluster"), Settings(method="paper"), frames=[])
    page = finished_run(visit, "/solve?sample=cluster")
    page.get_by_role("button", name="To the start").click()
    for key, iteration in (("PageDown", 2), ("ArrowRight", 3), ("PageUp", 2), ("ArrowLeft", 1), ("PageUp", 1)):
        page.keyboard.press(key)
        stands_at(page, iteration)
    page.get_by_label("Speed").select_option("Fast")
    page.get_by_role("button", name="Play", exact=True).click()
    page.wait_for_function("document.querySelector('.rcs-player').dataset.iteration > 3")
    scrub_to(page, 280)
    here, following = (frame.row.iteration for frame in result.frames[280:282])
    stands_at(page, here)
    expect(page.get_by_text(f"The next step jumps {following - here} iterations")).to_be_visible()
    page.get_by_role("button", name="Step forward").click()
    stands_at(page, following)
    page.keyboard.press("End")
    expect(page.locator(".rcs-ledger")).to_be_visible()
    assert stated(page, "own mix: ") == pytest.approx(result.raw_objective, rel=1e-4)
    assert stated(page, "The answer: ") == pytest.approx(result.objective, rel=1e-4)
    assert on_chart(page, "curves", "t.find(x => x.name == 'answer').y") == [result.raw_objective, result.objective]


def test_one_can_look_back_while_the_solver_goes_on_and_then_rejoin_it(visit):
    page = visit(ENDLESS_RUN, "instance")
    press(page, "Run")
    expect(page.locator(".rcs-player")).to_have_attribute("data-mode", "live")
    page.get_by_role("button", name="Pause").click()
    paused = position(page)
    scrub_to(page, 5)
    note = page.locator(".rcs-note").inner_text()
    expect(page.locator(".rcs-note")).not_to_have_text(note)
    stands_at(page, 6)
    page.get_by_role("button", name="Rejoin").click()
    page.wait_for_function(f"document.querySelector('.rcs-player').dataset.iteration > {paused}")
    scrub_to(page, 5)
    press(page, "Stop")
    expect(page.get_by_text("A replay")).to_be_visible()
    stands_at(page, 6)


def test_on_a_graph_an_independent_set_lights_up_under_both_methods(visit):
    graph = examples.sample("groetzsch")
    page = finished_run(visit, "/solve?sample=groetzsch")
    for method in ("Iteration", "Round"):
        expect(page.locator(".rcs-note")).to_contain_text(method.lower())
        scrub_to(page, 2)
        expect(page.locator(".rcs-where")).to_contain_text(f"{method} 3")
        lit = page.locator(".rcs-lit .rcs-vertex").all_text_contents()
        assert lit == page.locator(".rcs-chosen .rcs-name").all_inner_texts()
        assert len(lit) > 1
        assert not [edge for edge in graph.edges if set(edge) <= set(lit)]
        press(page, "Exact")
        press(page, "Run")


def test_earlier_curves_stay_and_the_export_plays_offline(visit, tmp_path):
    page = finished_run(visit, "/solve?sample=bakery&epsilon=0.3")
    slide(page, "Tolerance", "ArrowLeft")
    press(page, "Run")
    until_chart(page, "curves", "t.filter(x => x.showlegend).map(x => x.name).join() == 'ε = 0.3,this run: ε = 0.5'")
    press(page, "Export the run")
    offline = visit(download(page, "For slides (HTML)", tmp_path).as_uri())
    offline.keyboard.press("Home")
    offline.keyboard.press("PageDown")
    stands_at(offline, 2)
    page.keyboard.press("Escape")
    press(page, "Clear 1 earlier curve")
    until_chart(page, "curves", "!t.some(x => x.showlegend)")
    settled(page)


def test_a_report_shows_names_as_text_and_takes_a_finger(browser, tmp_path):
    name = "<img src=x onerror=alert(1)>"
    instance = rcsviz.ResourceInstance([rcsviz.Task(name, 2), rcsviz.Task("b", 1), rcsviz.Task("c", 2)], machines=2)
    rcsviz.save(run(instance, Settings(method="paper"), frames=[]), tmp_path / "report.html")
    with browser.browser.new_context(has_touch=True) as tablet:
        page = tablet.new_page()
        page.goto((tmp_path / "report.html").as_uri())
        page.get_by_role("button", name="To the start").tap()
        page.get_by_role("button", name="Step forward").tap()
        stands_at(page, 2)
        expect(page.locator(".rcs-row[data-task] .rcs-name").first).to_have_text(name)
        expect(page.locator(".rcs-player img")).to_have_count(0)
