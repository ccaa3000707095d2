"""The page that explores the decomposition, with its numbers checked against the library."""

import json
from urllib.parse import urlencode

import numpy as np
import pytest
from oracle.iterates import METHODS
from pictures.demo import demo
from playwright.sync_api import expect

from polar3lite import explain, iterates
from tests.support.checks import assert_close

pytestmark = [pytest.mark.xdist_group("demo"), pytest.mark.needs("node")]
expect.set_options(timeout=60_000)

# This enters a text or presses a button, waits for the outcome, and reads the page.
READ = """async ([text, label]) => {
    const all = (selector, within = document) => [...within.querySelectorAll(selector)];
    const $ = (id) => document.getElementById(id);
    const settled = async () => {
        while (["loading", "computing"].includes(document.body.dataset.state)) {
            await new Promise(requestAnimationFrame);
        }
    };
    await settled();
    if (text !== null) Object.assign($("text"), { value: text }).dispatchEvent(new Event("input"));
    all("button").find((button) => button.textContent === label)?.click();
    await settled();
    const cells = (of) => all("tr", of).map((row) => all("td", row).map((x) => x.textContent));
    return {
        error: $("error").textContent,
        hidden: $("results").hidden,
        choices: all("#choices button").map((button) => button.textContent),
        matrices: Object.fromEntries(all(".numbers").map((x) => [x.dataset.name, cells(x)])),
        facts: all("dd").map((x) => x.textContent),
        methods: cells($("methods")),
        curves: Chart.getChart("plot").data.datasets.map(({ data }) => data.map(({ y }) => y)),
    };
}"""


@pytest.fixture(scope="module")
def address():
    with demo() as served:
        yield served + "explore.html"


def numbers(rows):
    plain = str.maketrans({"−": "-", " ": "", "i": "j"})
    return [[complex(cell.translate(plain)) for cell in row] for row in rows]


def test_each_engine_shows_the_librarys_numbers(each_engine, address, rng):
    each_engine.goto(address)
    for a in rng.normal(size=(3, 3)), rng.normal(size=(2, 4)) + 1j * rng.normal(size=(2, 4)):
        shown, report = each_engine.evaluate(READ, [str(a.tolist()), None]), explain(a)
        for name, expected in ("A", a), ("Q", report["q"]), ("H", report["h"]):
            assert_close(numbers(shown["matrices"][name]), expected, 1e-6)
        assert_close(numbers([shown["facts"][2].split(", ")]), [np.linalg.svdvals(a)], 1e-6)
        assert_close(numbers(shown["matrices"]["X2"]), iterates(a, "newton")[1], 1e-13)
        assert ("B" in shown["matrices"]) == (a.shape == (3, 3))
        for method, curve, row in zip(METHODS, shown["curves"], shown["methods"], strict=True):
            x = np.array(iterates(a, method))
            losses = np.linalg.norm(x @ x.conj().mT - np.eye(len(a)), axis=(1, 2))
            assert np.allclose(curve[:2], losses[:2], atol=1e-13)
            assert int(row[1]) == len(curve) == pytest.approx(len(x), abs=1)

    shown = each_engine.evaluate(READ, [None, "Singular"])
    assert "too near singular" in shown["methods"][0][1]
    assert float(shown["methods"][METHODS.index("gander")][3]) < 1e-14

    shown = each_engine.evaluate(READ, ["0 3 0 -2 0 0 0 0 1", None])
    assert shown["hidden"]
    assert shown["choices"] == [
        "--shape 3x3 --order row",
        "--shape 3x3 --order column",
        "--shape 1x9",
    ]
    shown = each_engine.evaluate(READ, [None, "--shape 3x3 --order column"])
    assert numbers(shown["matrices"]["A"]) == [[0, -2, 0], [3, 0, 0], [0, 0, 1]]


@pytest.fixture(scope="module")
def page(browser, address):
    page = browser.new_page(viewport={"width": 320, "height": 700})
    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(address + "#" + urlencode({"a": "1,2\n3,<img src=x onerror=alert()>"}))
    expect(page.locator("#error")).to_contain_text("<img")
    assert page.locator("img").count() == 0
    yield page
    page.close()
    assert not errors
    assert all(url.startswith(address.removesuffix("explore.html")) for url in requests)


def test_every_preset_has_a_result_that_fits_the_screen(page):
    for label in page.locator("#presets button").all_inner_texts():
        shown = page.evaluate(READ, [None, label])
        assert (shown["error"], shown["hidden"], len(shown["curves"])) == ("", False, 9)
        assert page.evaluate("document.documentElement.scrollWidth") <= 320


def test_back_returns_to_the_last_matrix(page):
    page.evaluate(READ, ["[2 0; 0 -3]", None])
    page.evaluate(READ, [None, "Hilbert"])
    page.go_back()
    expect(page.locator("#text")).to_have_value("[2 0; 0 -3]")
    assert numbers(page.evaluate(READ, [None, None])["matrices"]["H"]) == [[2, 0], [0, 3]]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1 2\n3 x", "line 2: 'x' is not"),
        (json.dumps(np.eye(17).tolist()), "up to 16"),
        ("", "no numbers"),
    ],
    ids=["a word", "order 17", "empty"],
)
def test_bad_input_leaves_no_stale_result(page, text, words):
    page.evaluate(READ, [None, "Complex"])
    shown = page.evaluate(READ, [text, None])
    assert (words in shown["error"], shown["hidden"]) == (True, True)


def test_the_keyboard_hides_a_method_and_chooses_another(page):
    page.evaluate(READ, [None, "Reflection"])
    page.get_by_label("Plot newton", exact=True).focus()
    for key in "Space", "Tab", "ArrowDown":
        page.keyboard.press(key)
    assert not page.evaluate("Chart.getChart('plot').isDatasetVisible(0)")
    expect(page.locator("#iterates-title")).to_contain_text("frobenius")
