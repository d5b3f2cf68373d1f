"""The whole report's web page, in Chromium."""

import re
from itertools import pairwise

import pytest
from playwright.sync_api import sync_playwright

from browsers import CHROMIUM

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(
        not CHROMIUM, reason="needs Chromium on PATH, or named by MLELAB_CHROMIUM"
    ),
]


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def visit(browser, report):
    faults = []
    pages = []
    address = (report.out / "index.html").as_uri()

    def note_if_outside(request):
        if not request.url.startswith(("data:", address)):
            faults.append(request.url)

    def open_at(width, **options):
        viewport = {"width": width, "height": 900}
        tab = browser.new_page(viewport=viewport, offline=True, **options)
        tab.on("request", note_if_outside)
        tab.on("console", lambda message: faults.append(message.text))
        tab.on("pageerror", faults.append)
        tab.goto(address)
        pages.append(tab)
        return tab

    yield open_at
    for tab in pages:
        tab.close()
    assert faults == []


def unfold(tab, selector):
    tab.locator(selector).evaluate_all("all => all.forEach(fold => fold.open = true)")


@pytest.mark.parametrize("width", [390, 768, 1100, 1440])
def test_no_sideways_scroll_or_broken_link(visit, width):
    tab = visit(width)
    unfold(tab, "main details")
    assert tab.evaluate("document.documentElement.scrollWidth") <= width
    lead_somewhere = "all => all.every(a => document.getElementById(a.hash.slice(1)))"
    assert tab.locator('a[href^="#"]').evaluate_all(lead_somewhere)
    assert tab.evaluate("[...document.images].every(image => image.naturalWidth > 0)")


@pytest.mark.parametrize("name", ["logistic", "gamma", "leukemia"])
def test_the_explorer_responds_to_touch_keys_and_menus(visit, name):
    figure = visit(390, has_touch=True).locator(f"#{name}-explorer")
    stage = figure.locator("svg")
    seen = []
    actions = [
        lambda: None,
        lambda: stage.tap(position={"x": 170, "y": 90}),
        lambda: stage.press("ArrowLeft"),
        lambda: figure.locator("[name=method]").select_option(index=1),
    ]
    for act in actions:
        act()
        seen.append(figure.locator(".line").get_attribute("d"))
        assert "iteration" in figure.locator("output").inner_text()
    assert all(before != after for before, after in pairwise(seen))


def test_without_scripts_the_still_figure_shows(visit):
    assert (
        visit(1000, java_script_enabled=False)
        .locator("#gamma-explorer img")
        .is_visible()
    )


def test_the_contents_follow_the_reader(visit):
    tab = visit(1440)
    tab.locator("#hw11-fit").scroll_into_view_if_needed()
    tab.wait_for_selector("nav .current > a[href='#chapter-7']")
    assert tab.locator("nav [aria-current]").is_visible()


@pytest.mark.parametrize("width", [390, 1440])
def test_the_first_screen_has_a_picture(visit, width):
    box = visit(width).locator(".frontispiece img").bounding_box()
    assert 0 < box["y"] < box["y"] + box["height"] < 900


def test_88_columns_of_code_need_no_scrolling(visit):
    tab = visit(1100)
    unfold(tab, ".answer")
    overflows = """pre => {
        pre.textContent = 'x'.repeat(88)
        return pre.scrollWidth > pre.clientWidth
    }"""
    for place in "details.code[open]", ".answer":
        assert not tab.locator(f"{place} > pre").first.evaluate(overflows)


def test_a_phone_shows_the_verdicts_without_scrolling(visit):
    box = visit(390).locator("#ledger-1 .verdict").first.bounding_box()
    assert box["x"] + box["width"] < 390


def test_an_inline_square_root_stands_on_its_line(visit):
    """The sign is taller than a small letter. Its excess must not all hang below."""
    root = (
        visit(1440)
        .locator("math[display=inline] msqrt", has_text=re.compile("^n$"))
        .first
    )
    sign = root.bounding_box()
    letter = root.locator("mi").bounding_box()
    below = sign["y"] + sign["height"] - (letter["y"] + letter["height"])
    assert below < 1.2 * (letter["y"] - sign["y"])
