"""The browser demo, end to end."""

import re

import numpy as np
import pytest
from pictures.demo import demo
from playwright.sync_api import expect

from polar3lite.affine import from_css
from tests.support.checks import assert_close

# The demo is built in one place, so these tests share a worker.
pytestmark = [pytest.mark.xdist_group("demo"), pytest.mark.needs("chromium", "node")]
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def address():
    with demo() as served:
        yield served


@pytest.fixture(scope="module")
def page(browser, address):
    page = browser.new_page(reduced_motion="reduce")
    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(address)
    expect(page.locator("body")).to_have_attribute("data-state", "ready")
    yield page
    page.close()
    assert not errors
    assert all(url.startswith(address) for url in requests)


def numbers(page, selector):
    return [float(text.replace("−", "-")) for text in page.locator(selector).all_inner_texts()]


def set_ends(page, start, end, t):
    for field, value in ("#start", start), ("#end", end), ("#time", str(t)):
        page.fill(field, value)


def test_it_shows_that_it_is_loading_and_why_it_failed(browser, address):
    page = browser.new_page()
    held = []
    page.route("**/polar3lite.zip", lambda route: held.append(route))
    with page.expect_request("**/polar3lite.zip"):
        page.goto(address)
    expect(page.locator("#status")).to_contain_text("Loading")
    expect(page.locator("#play")).to_be_disabled()
    held[0].fulfill(status=404)
    expect(page.locator("#status")).to_contain_text("did not load: polar3lite.zip: 404")
    page.close()


@pytest.mark.parametrize("name", ["pyodide.asm.wasm", "python_stdlib.zip", "main.js"])
@pytest.mark.parametrize("damage", ["lost", "cut short"])
def test_a_failed_download_is_named_and_can_be_tried_again(browser, address, name, damage):
    def spoil(route):
        if damage == "lost" or not name.endswith("wasm"):
            return route.abort() if damage == "lost" else route.fulfill(status=503)
        return route.fulfill(body=route.fetch().body()[:100_000])

    with browser.new_page() as page:
        page.route(f"**/{name}", spoil, times=1)
        page.goto(address)
        expect(page.locator("#status")).to_contain_text("scripts" if name == "main.js" else name)
        page.get_by_role("button", name="Try again").click()
        expect(page.locator("body")).to_have_attribute("data-state", "ready")
        expect(page.locator("#retry")).to_be_hidden()


@pytest.mark.parametrize(
    ("end", "t", "words"),
    [
        ("scaleX(-1)", 0.5, "flat"),
        ("scaleY(0)", 1, "flat"),
        ("translateX(900px)", 1, "left the stage"),
        ("translate(200%, -200%) rotate(45deg)", 1, "left the stage"),
        ("scale(1e200)", 1, "too large"),
        ("translateZ(2000px)", 1, "behind the viewer"),
        ("scale3d(0.01, 0.01, 0.01)", 1, "almost a point"),
        ("translateX(50%) rotate(40deg)", 1, ""),
    ],
)
def test_a_box_that_vanishes_says_why(page, end, t, words):
    set_ends(page, "none", end, t)
    assert page.locator(".error").all_inner_texts() == ["", ""]
    why = page.locator("#polar .why").inner_text()
    assert words in why
    assert bool(why) == bool(words)


def test_an_empty_field_is_explained(page):
    set_ends(page, "", "rotate(360deg)", 0.5)
    expect(page.locator("#remark")).to_contain_text("start is empty, which means none")


def shown_matrices(page):
    read = "all => all.map((e) => e.style.getPropertyValue('--m'))"
    return [from_css(text) for text in page.locator(".solid").evaluate_all(read)]


@pytest.mark.parametrize(
    ("start", "end", "quarter"),
    [
        ("scale(0)", "scale(1)", "scale(0.25)"),
        ("rotate(0deg)", "transform: rotate(270deg);", "rotate(67.5deg)"),
        ("none", "translateX(100%)", "translateX(27.5px)"),
    ],
)
def test_the_browser_gets_the_same_text(page, start, end, quarter):
    set_ends(page, start, end, 0.25)
    assert_close(shown_matrices(page)[1:], [from_css(quarter)] * 2, 1e-4)


@pytest.mark.parametrize("end", ["scale(1e200)", "matrix3d(1,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,0,0)"])
def test_a_volume_that_is_no_number_is_a_dash(page, end):
    set_ends(page, "none", end, 1)
    assert page.inner_text("#polar .volume") == "–"
    assert not re.search("NaN|Infinity", page.inner_text("main"))
    set_ends(page, "none", "none", 1)
    expect(page.locator("#remark")).to_be_empty()


def test_a_message_does_not_cover_a_narrow_stages_name(page):
    page.set_viewport_size({"width": 320, "height": 640})
    page.get_by_role("button", name="Mirror").click()
    page.fill("#time", "0.5")
    name, why = (page.locator(f"#polar {x}").bounding_box() for x in ("figcaption", ".why"))
    assert why["y"] >= name["y"] + name["height"] - 0.5


def test_nothing_is_copied_while_an_end_is_invalid(page):
    set_ends(page, "none", "rotate(", 0.5)
    page.click("#copy")
    expect(page.locator("#copied")).to_contain_text("Nothing was copied")
    expect(page.locator("#remark")).to_contain_text("last valid pair")


@pytest.mark.parametrize("t", [0, 1])
def test_the_volume_leaves_out_the_perspective(page, t):
    view = "perspective(400px) translateZ(100px)"
    set_ends(page, f"{view} scaleX(2)", f"{view} rotateY(40deg) scaleY(-3)", t)
    assert numbers(page, ".volume") == [-3 if t else 2] * 3


def test_the_three_ways_and_the_factors(page):
    set_ends(page, "none", "rotateZ(120deg) scaleZ(3)", 0.5)
    c, s = 0.5, 0.75**0.5
    assert_close(numbers(page, "#q span"), [c, -s, 0, s, c, 0, 0, 0, 1], 1e-3)
    assert numbers(page, "#h span") == [1, 0, 0, 0, 1, 0, 0, 0, 2]
    assert numbers(page, ".volume") == [0.5, 2, 2]


def test_every_preset_shows_a_difference(page):
    for button in page.locator("#presets button").all():
        button.click()
        page.fill("#time", "0.4")
        expect(button).to_have_attribute("aria-pressed", "true")
        assert page.locator(".error").all_inner_texts() == ["", ""]
        _, theirs, ours = shown_matrices(page)
        assert np.abs(np.subtract(theirs, ours)).max() > 0.05


@pytest.mark.parametrize(
    ("css", "cause"),
    [
        ("matrix(1, 0, 0)", "takes 6 numbers, not 3"),
        ("matrix(<b>1</b>, 0, 0, 1, 0, 0)", "<b>1</b>"),
        ("matrix3d(1,0,0,0, 0,1,0,0, 0,0,0,1, 0,0,0,1)", "perspective"),
        ("sideways", "expected a transform function"),
        ("translate(2em)", "use px"),
        ("rotate(45)", re.compile("lacks its unit, as in 45deg$")),
        ("rotate(45 deg)", "no space before the unit"),
        ("rotate(calc(1deg))", re.compile("plain values$")),
    ],
)
def test_a_bad_end_is_explained_as_text_beside_its_field(page, css, cause):
    set_ends(page, "none", css, 0.5)
    expect(page.locator("#end-error")).to_contain_text(cause)
    expect(page.locator("#end")).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#start-error, #end-error *")).to_have_text([""])
    page.fill("#end", "none")
    expect(page.locator("#end-error")).to_be_empty()


def test_perspective_none_is_no_perspective(page):
    set_ends(page, "perspective(none)", "scale(3) perspective(none)", 0.5)
    assert numbers(page, ".volume") == [4, 4, 4]


def test_the_copied_keyframes_play_the_path(page):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    set_ends(page, "skewX(40deg)", "translateX(9%) rotate(120deg) scale(2, 0.5)", 0.3)
    page.click("#copy")
    expect(page.locator("#copied")).to_contain_text("Copied")
    assert "for a box of 110px" in page.evaluate("navigator.clipboard.readText()")
    played, shown = page.evaluate("""async () => {
        const style = document.head.appendChild(document.createElement("style"));
        style.textContent = await navigator.clipboard.readText();
        document.body.style.animation = "polar-path 1s -0.3s linear paused";
        const found = [getComputedStyle(document.body).transform,
            document.querySelector("#polar .solid").style.getPropertyValue("--m")];
        style.remove();
        return found;
    }""")
    assert_close(from_css(played), from_css(shown), 0.001)


@pytest.mark.parametrize("width", [1280, 320])
def test_the_keyboard_reaches_and_works_every_control(page, width):
    page.set_viewport_size({"width": width, "height": 720})
    presets = page.locator("#presets button")
    presets.first.focus()
    for key in ["Tab"] * (presets.count() - 1) + ["Enter", "Tab", "Space"]:
        page.keyboard.press(key)
    expect(presets.last).to_have_attribute("aria-pressed", "true")
    expect(page.locator("#now")).not_to_have_text(page.inner_text("#now"))
    for key in "Tab", "Home":
        page.keyboard.press(key)
    expect(page.locator("#now")).to_have_text("0.00")
    expect(page.locator("#play")).to_have_text("Play")
    for name in "start", "end", "copy", "check":
        page.keyboard.press("Tab")
        expect(page.locator(f"#{name}")).to_be_focused()


def test_a_narrow_screen_needs_no_sideways_scrolling(page):
    page.set_viewport_size({"width": 320, "height": 640})
    assert page.evaluate("document.documentElement.scrollWidth") <= 320


def test_the_vectors_pass_in_the_browser(page):
    page.click("#check")
    expect(page.locator("#verdict")).to_have_text(re.compile(r"^(\d+) of \1 cases pass"))
