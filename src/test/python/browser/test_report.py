"""The report in Chromium, which may reach nothing but the page's own file."""

import json
import shutil
import subprocess

import geopandas
import numpy
import pandas
import pytest
import shapely
from playwright.sync_api import sync_playwright
from support import CRIME, CSV, GAL, ROOT

import spscore

OFFLINE = ["--host-resolver-rules=MAP * ~NOTFOUND", "--disable-background-networking", "--disable-component-update"]
MARKUP = "<img src=x onerror=window.hit=1></script><b>&amp;"
INKED = """canvas => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data
    .filter((value, at) => at % 4 == 3 && value > 0).length"""


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    assert program, "These tests need Chromium on the PATH."
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=OFFLINE)


@pytest.fixture
def show(browser, tmp_path):
    """Opens a page, and afterwards checks that it raised no error and asked for nothing."""
    faults, pages = [], []

    def opened(html, width=1280):
        file = tmp_path / "report.html"
        file.write_text(html, encoding="utf-8")
        assert file.stat().st_size < 3_000_000
        page = browser.new_page(viewport={"width": width, "height": 900}, offline=True)
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("request", lambda request: request.url != file.as_uri() and faults.append(request.url))
        page.goto(file.as_uri())
        pages.append(page)
        return page

    yield opened
    for page in pages:
        page.close()
    assert faults == []


@pytest.fixture(scope="module")
def columbus():
    return spscore.diagnose(CSV, CRIME, id="NEIG", weights=GAL, coords=["X", "Y"], bootstrap=199)


def squares(side):
    east, north = numpy.divmod(numpy.arange(side * side), side)
    noise = numpy.random.default_rng(1).normal(size=side * side)
    columns = {"y": noise + 9.0 * ((east >= 0.9 * side) & (north >= 0.9 * side)), "room": east}
    return geopandas.GeoDataFrame(columns, geometry=shapely.box(east, north, east + 1, north + 1))


def assert_drawn(page):
    canvases = page.locator("canvas:visible").all()
    assert canvases
    for canvas in canvases:
        page.wait_for_function(f"canvas => ({INKED})(canvas) > 2000", arg=canvas.element_handle())


@pytest.mark.parametrize("width", [1280, 360])
def test_the_conclusion_leads_and_everything_fits_the_window(show, columbus, width):
    page = show(columbus.to_html(), width)
    assert page.locator("h2").all_inner_texts()[:4] == ["Conclusion", "Cautions", "Next step", "The tests behind it"]
    assert page.locator(".verdict").inner_text() == columbus.conclusion["summary"]
    assert page.locator(".verdict").bounding_box()["y"] < 400
    page.locator("summary").last.click()
    assert_drawn(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_further_plots_are_folded_until_asked_for(show, columbus):
    page = show(columbus.to_html())
    assert page.locator("canvas:visible").count() == 4
    page.locator("summary").last.click()
    assert page.locator("canvas:visible").count() == page.locator("canvas").count() > 12
    assert_drawn(page)


@pytest.mark.parametrize(("side", "kind"), [(20, "areas"), (200, "cells")])
def test_a_frames_shapes_are_mapped_beside_other_weights(show, side, kind):
    page = show(spscore.diagnose(squares(side), "y ~ 1", groups="room").to_html())
    page.locator("svg").scroll_into_view_if_needed()
    boxes = [path.bounding_box() for path in page.locator("svg path:not(.spots)").all()]
    right, top = max(box["x"] + box["width"] for box in boxes), min(box["y"] for box in boxes)
    found = page.evaluate(
        "([x, y]) => [document.elementFromPoint(x, y)].map(it => [it.classList.value, getComputedStyle(it).fill])[0]",
        [right - 12, top + 12],
    )
    assert found == [f"{kind} c6", "rgb(145, 54, 8)"]
    assert "Each group's mean residual" in page.locator("figcaption").all_inner_texts()
    assert_drawn(page)


def test_labels_stay_text(show):
    frame = pandas.read_csv(CSV).rename(columns={"INC": MARKUP})
    frame["kind"] = numpy.where(frame.CP == 1, MARKUP, "!")
    page = show(spscore.diagnose(frame, f"CRIME ~ `{MARKUP}` + kind", id="NEIG", weights=GAL).to_html())
    assert sum(MARKUP in cell for cell in page.locator("td").all_inner_texts()) == 2
    assert page.locator("img").count() == 0 and page.evaluate("window.hit") is None
    assert_drawn(page)


def test_a_notebook_shows_the_page_in_a_frame(show, columbus):
    page = show(f"<!DOCTYPE html><meta charset=utf-8>{columbus._repr_html_()}")
    assert page.frame_locator("iframe").locator("svg path").count() > 3
    assert_drawn(page.frames[1])


def test_a_study_is_drawn(show, tmp_path):
    study, report = tmp_path / "study.yaml", tmp_path / "study.html"
    settings = {"version": 1, "title": MARKUP, "layout": "queen", "n": 25, "tests": ["lm-error"], "replications": 200}
    study.write_text(json.dumps(settings | {"process": "sar-error", "error": [0, 0.3, 0.6]}))
    command = ["java", "-jar", ROOT / "target/spscore.jar", "simulate", "--study", study, "--report", report]
    subprocess.run(command, check=True, capture_output=True)
    page = show(report.read_text(encoding="utf-8"), 360)
    assert MARKUP in page.locator("body").inner_text()
    assert_drawn(page)


def test_a_frame_whose_shapes_were_renamed_is_tested_without_a_map():
    frame = squares(101).rename(columns={"geometry": "outline"})
    assert "<svg" not in spscore.diagnose(frame, "y ~ 1", groups="room").to_html()


def test_dark_mode_has_light_text(show):
    page = show(spscore.diagnose(CSV, CRIME, id="NEIG", weights=GAL).to_html())
    brightness = "part => Number(getComputedStyle(document.body)[part].match(/\\d+/)[0])"
    assert page.evaluate(brightness, "color") < 100 < page.evaluate(brightness, "backgroundColor")
    page.emulate_media(color_scheme="dark")
    assert page.evaluate(brightness, "backgroundColor") < 100 < page.evaluate(brightness, "color")
