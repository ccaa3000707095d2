import numpy as np
import pytest
from checks import assert_close, transform
from oracle.matrices import normal

from polar3lite.affine import from_css, interpolate, to_css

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
def test_any_case_and_spacing(lib, text):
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
        ("rotate(30deg)", r"found 'rotate\(\)'"),
        ("matrix(1, 0, 0, 1, 0)", "takes 6 numbers, not 5"),
        ("matrix3d()", "takes 16 numbers, not 0"),
        ("matrix(1, 0, 0, 1, 0, 0", "closing parenthesis"),
        ("matrix(1, 0, 0, 1, 0, 0) scale(2)", "one transform"),
        ("matrix(1, 0, 0, 1, 10px, 0)", "argument 5, '10px'"),
        ("matrix(1 0 0 1 0 0)", "put commas"),
        ("matrix(1, , 0, 1, 0, 0)", "argument 2 is empty"),
        ("matrix(nan, 0, 0, 1, 0, 0)", "not a plain number"),
        ("matrix(1_0, 0, 0, 1, 0, 0)", "not a plain number"),
        ("matrix(1e, 0, 0, 1, 0, 0)", "not a plain number"),
        ("matrix(1e999, 0, 0, 1, 0, 0)", "too large"),
    ],
)
def test_the_cause_is_named(lib, text, cause):
    with pytest.raises(ValueError, match=cause):
        lib.affine.from_css(text)
