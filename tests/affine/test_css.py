import numpy as np
import pytest
from oracle.matrices import normal

from polar3lite.affine import from_css, interpolate, to_css
from tests.support.checks import assert_close, transform

TRANSFORMS = [
    "none",
    "translate(10px, -20px) rotate(30deg) skewX(20deg) scale(2, -0.5)",
    "perspective(400px) translate3d(1px, 2px, 3px) rotate3d(1, 2, 3, 50deg) scale3d(1, 2, 0)",
    "scale(1e-9, 1e21)",
]
ROWS = "m => [1, 2, 3, 4].map(i => [1, 2, 3, 4].map(j => m[`m${j}${i}`]))"


@pytest.fixture(scope="module")
def page(browser):
    with browser.new_page() as opened:
        yield opened


@pytest.mark.parametrize("css", TRANSFORMS)
def test_the_conventions_are_chromiums(page, css):
    def in_chromium(function, text=css):
        return page.evaluate(f"text => ({function})(new DOMMatrix(text))", text)

    m = from_css(in_chromium("String"))
    assert np.array_equal(m, in_chromium(ROWS))
    # Chromium reads seven decimals of each argument.
    np.testing.assert_allclose(in_chromium(ROWS, to_css(m)), m, rtol=1e-7, atol=1e-7)
    point = in_chromium("m => (p => [p.x, p.y, p.z, p.w])(m.transformPoint({x: 2, y: 3, z: 5}))")
    np.testing.assert_allclose(np.array(m, float) @ [2, 3, 5, 1], np.array(point, float))
    computed = page.evaluate(
        "css => (document.body.style.transform = css, getComputedStyle(document.body).transform)",
        css,
    )
    np.testing.assert_allclose(from_css(computed), m, rtol=1e-5)


def test_a_rigid_path_is_chromiums(page):
    end = page.evaluate("String(new DOMMatrix('translateX(50px) rotate3d(1, 2, 3, 100deg)'))")
    frame = page.evaluate(
        """end => {
            const animation = document.body.animate({transform: ["none", end]}, 1000);
            animation.pause();
            animation.currentTime = 300;
            const frame = getComputedStyle(document.body).transform;
            animation.cancel();
            return frame;
        }""",
        end,
    )
    assert_close(interpolate(from_css("none"), from_css(end), 0.3), from_css(frame), 1e-4)


@pytest.mark.parametrize(
    "text",
    [
        "matrix(1,2,3,4,50,-0.5)",
        "  MATRIX ( +1 , 2.0,\n3,\t4, 5E+1, -.5 ) ;",
        "Matrix3D(1,2,0,0, 3,4,0,0, 0,0,1,0, 0.5e2,-5e-1,0,1)",
    ],
)
def test_css_is_read_in_any_case_and_spacing(lib, text):
    assert_close(lib.affine.from_css(text), transform([[1, 3], [2, 4]], (50, -0.5, 0)), 0)
    assert_close(lib.affine.from_css(" None "), np.eye(4), 0)


def test_nothing_is_lost_on_the_way_back(lib, rng):
    for _ in range(20):
        m = lib.round(normal(rng, 4, 4) * 10.0 ** rng.integers(-30, 30, (4, 4)))
        if lib.single:  # Such firmware misreads about one in a hundred of the floats it prints.
            m[np.not_equal(lib.reprinted(m), m)] = 1
        assert np.array_equal(lib.affine.from_css(lib.affine.to_css(m)), m)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "found nothing"),
        ("spin(30deg)", r"found 'spin\(\)'"),
        ("scale(2), scale(3)", "found ', scale"),
        ("none scale(2)", "found 'none scale"),
        ("scale(2) none", "found 'none'"),
        ("scale(2))", r"found '\)'"),
        ("(2)", r"found '\('"),
        ("scale 2", "found 'scale 2'"),
        ("scale(2 rotate(3deg)", r"scale\(\) lacks its closing"),
        ("scale(2) /* open", "never closed"),
        ("scale(1/**/2)", "put commas"),
        ("scale(1, 2, 3)", "takes 1 or 2 numbers, not 3"),
        ("rotate(30)", "lacks its unit, as in 30deg"),
        ("rotate(30px)", "not an angle"),
        ("translate(3)", "lacks its unit, as in 3px"),
        ("rotate(30 deg)", "no space before the unit"),
        ("translateZ(3%)", "not a length"),
        ("translate(3%)", "percentage .* size="),
        ("translate(1px, 2em)", "argument 2, '2em', needs a layout"),
        ("translate(1rem)", "rem is not an absolute unit"),
        ("translate(1vmin)", "vmin is not an absolute unit"),
        ("translate(calc(1px + 2px))", r"calc\(\) is not evaluated.*getComputedStyle"),
        ("translate(1px, var(--y))", r"var\(\) is not evaluated"),
        ("perspective(-1px)", "negative"),
        ("matrix(1, 0, 0, 1, 0)", "takes 6 numbers, not 5"),
        ("matrix3d()", "takes 16 numbers, not 0"),
        ("matrix(1, 0, 0, 1, 0, 0", "closing parenthesis"),
        ("matrix(1, 0, 0, 1, 10px, 0)", "argument 5, '10px'"),
        ("matrix(1 0 0 1 0 0)", "put commas"),
        ("matrix(1, , 0, 1, 0, 0)", "argument 2 is empty"),
        ("matrix(nan, 0, 0, 1, 0, 0)", "not a plain number"),
        ("matrix(1_0, 0, 0, 1, 0, 0)", "not a plain number"),
        ("matrix(1e, 0, 0, 1, 0, 0)", "not a plain number"),
        ("matrix(1e999, 0, 0, 1, 0, 0)", "too large"),
    ],
)
def test_bad_css_is_refused_with_its_cause(lib, text, cause):
    with pytest.raises(ValueError, match=cause):
        lib.affine.from_css(text)


def random_list(rng):
    def number():
        return f"{rng.normal() * 2:.3f}"

    def value(kind):
        units = {"l": "px in cm mm Q pt pc", "a": "deg grad rad turn", "s": "% ", "n": ""}[kind]
        return "0" if rng.random() < 0.1 else number() + rng.choice(units.split(" "))

    functions = {"matrix": "n" * 6, "matrix3d": "n" * 16, "rotate3d": "nnna", "perspective": "l"}
    for name, kind, axes in ("translate", "l", "XYZ"), ("scale", "s", "XYZ"), ("skew", "a", "XY"):
        functions.update({name + axis: kind for axis in axes})
        functions[name] = kind * rng.integers(1, 3)
    functions.update(translate3d="lll", scale3d="sss", **{f"rotate{x}": "a" for x in ["", *"XYZ"]})
    for name in rng.choice(list(functions), rng.integers(1, 4)):
        arguments = ", ".join(map(value, functions[name]))
        yield f"{name}({arguments.lstrip('-') if name == 'perspective' else arguments})"


def test_any_list_is_read_as_chromium_reads_it(page, rng):
    lists = [rng.choice([" ", "", " /* , ) */ "]).join(random_list(rng)) for _ in range(500)]
    lists += ["skewX(90deg)", "rotate3d(0, 0, 0, 30deg)", "perspective(0)", "scale(1e1,-.5E-1)"]
    found = page.evaluate(f"all => all.map(text => ({ROWS})(new DOMMatrix(text)))", lists)
    for text, expected in zip(lists, found):
        # Chromium keeps lengths and most numbers in single precision.
        assert_close(from_css(text), expected, 1e-5 * np.linalg.norm(np.array(expected, float)))


@pytest.mark.parametrize(
    ("text", "linear", "translation"),
    [
        ("rotate(90deg)", [[0, -1], [1, 0]], (0, 0, 0)),
        ("rotate(-300grad)", [[0, -1], [1, 0]], (0, 0, 0)),
        ("rotate(3600180deg)", -np.eye(2), (0, 0, 0)),
        ("rotate(3.141592653589793rad)", -np.eye(2), (0, 0, 0)),
        ("rotate3d(0, -5, 0, .75turn)", [[0, 0, 1], [0, 1, 0], [-1, 0, 0]], (0, 0, 0)),
        ("skew(45deg, 180deg)", [[1, 1], [0, 1]], (0, 0, 0)),
        ("Transform : /*/*/ scale(50%)translate(1in,6pc) !important;", np.eye(2) / 2, (48, 48, 0)),
        ("perspective(none) translate3d(50%, -25%, 0)", np.eye(2), (100, -20, 0)),
    ],
)
def test_what_is_plain_is_exact(lib, text, linear, translation):
    assert np.array_equal(lib.affine.from_css(text, (200, 80)), transform(linear, translation))


def test_input_beyond_the_size_limit_is_refused(lib):
    assert lib.affine.from_css("translateX(1px)/**/" * 2000)[0][3] == 2000
    with pytest.raises(ValueError, match="1 MB"):
        from_css("scale(1) " * 120_000)


@pytest.mark.parametrize("text", ["initial", "transform: UNSET;", "translate3d(0%, -0vw, 0em)"])
def test_text_that_needs_no_layout_is_read(lib, text):
    assert_close(lib.affine.from_css(text), np.eye(4), 0)
    assert lib.affine.from_css("translate(0%, 10px)")[1] == (0, 1, 0, 10)


@pytest.mark.parametrize(
    "text",
    [
        "translate(4,5) rotate(30)",
        "matrix(0 2 -2 0 5 6)",
        "rotate(30 5 5)",
        "scale(2), skewX(-1e1)",
    ],
)
def test_svg_text_is_named(lib, text):
    with pytest.raises(ValueError, match=r"SVG.*consolidate\(\)\.matrix"):
        lib.affine.from_css(text)


@pytest.mark.parametrize(
    "text", ["translate(4px 5px)", "rotateX(30)", "matrix(1 2)", "rotate(3) x"]
)
def test_other_mistakes_are_not_blamed_on_svg(text):
    with pytest.raises(ValueError, match="^(?!.*SVG)"):
        from_css(text)
