"""Two ends that are CSS text: their arguments blend if their functions match, as in a browser."""

import numpy as np
import pytest

from polar3lite.affine import from_css, interpolator, keyframes
from tests.support.checks import assert_close

SIZE = 200, 300
FLIP = "translate(-50%, -50%) perspective(600px) rotateY({}deg)"
MATCHING = [
    ("rotate(0deg)", "rotate(360deg)"),
    ("none", "rotateY(-180deg)"),
    (FLIP.format(0), FLIP.format(170)),
    ("rotate(1turn) scale(2) skew(10deg, 20deg)", "rotate(-1rad) scale(50%, -1) skew(-40deg)"),
    ("translateX(1in) scaleX(3) rotate(0)", "translateY(10%) scaleY(0) rotateZ(500deg)"),
    ("scaleZ(2) translateZ(9px) rotateX(10deg)", "scale(2) translate(5px) rotate3d(2,0,0,300deg)"),
    ("rotate3d(1, 2, 3, 20deg)", "rotate3d(2, 4, 6, 600deg)"),
    ("rotate3d(1, -1, 0, 400deg) skewY(30deg) scale3d(1, 2, 3)", "none"),
    ("perspective(200px) rotateX(20deg)", "perspective(900px) rotateX(220deg)"),
    ("none", "perspective(300px) translateZ(50px) rotateY(200deg)"),
]
DIFFERENT = [
    ("rotate(170deg)", "rotate(190deg) scale(2)"),
    ("scale(2) rotate(10deg)", "rotate(300deg) scale(2)"),
    ("rotate3d(1, 0, 0, 40deg)", "rotate3d(1, 1, 0, 300deg)"),
    ("matrix(1, 0, 0, 1, 0, 0) rotate(0deg)", "matrix(2, 0, 1, 1, 0, 0) rotate(300deg)"),
    ("none", "matrix(0, 1, -1, 0, 0, 0)"),
    ("skewX(30deg)", "skewY(30deg)"),
]
TIMES = [0, 0.13, 0.5, 0.8, 1]
PLAY = """([animations, times]) => {
    const box = document.body.appendChild(document.createElement("div"));
    box.style = "width: 200px; height: 300px";
    return animations.map((transform) => {
        const animation = box.animate({ transform }, { duration: 1000, fill: "both" });
        animation.pause();
        const shown = times.map((t) => {
            animation.currentTime = 1000 * t;
            return getComputedStyle(box).transform;
        });
        animation.cancel();
        return shown;
    });
}"""


def test_a_browser_agrees_on_the_text_and_on_our_keyframes(each_engine):
    ours = [[x["transform"] for x in keyframes(*pair, size=SIZE)] for pair in MATCHING]
    for animations in MATCHING, ours:
        for pair, shown in zip(MATCHING, each_engine.evaluate(PLAY, [animations, TIMES])):
            path = interpolator(*pair, size=SIZE)
            for t, text in zip(TIMES, shown, strict=True):
                assert np.allclose(from_css(text), path(t), rtol=1e-4, atol=2e-5), (pair, t)


def test_whole_turns_are_kept(lib):
    quarter = lib.affine.interpolate("rotate(0deg)", "rotate(360deg)", 0.25)
    assert quarter == from_css("rotate(90deg)")
    frames = lib.affine.keyframes("none", "translateX(50%) rotateY(-2turn)", 2, size=SIZE)
    assert [frame["transform"] for frame in frames] == [
        "translateX(0px) rotateY(0deg)",
        "translateX(50px) rotateY(-360deg)",
        "translateX(100px) rotateY(-720deg)",
    ]


@pytest.mark.parametrize("pair", DIFFERENT)
def test_other_text_takes_the_polar_path(pair):
    matrices = list(map(from_css, pair))
    assert interpolator(*pair)(0.3) == interpolator(*matrices)(0.3)
    assert keyframes(*pair) == keyframes(*matrices) == keyframes(pair[0], matrices[1])


def test_bad_text_is_named():
    with pytest.raises(ValueError, match="m1: rotate.*lacks its unit, as in 45deg"):
        keyframes("none", "rotate(45)")
    with pytest.raises(ValueError, match="m0: .*give size"):
        interpolator("translateX(5%)", "none")


@pytest.mark.parametrize("factor", [2, 1e-3, -1])
@pytest.mark.parametrize(
    "end", ["translateX(100px)", "translateZ(-90px) perspective(400px) skewX(9deg)"]
)
def test_a_multiple_of_a_matrix_takes_the_same_path(end, factor):
    start, m = from_css("rotate(20deg)"), np.array(from_css(end))
    assert_close(interpolator(start, factor * m)(0.5), interpolator(start, m)(0.5), 1e-12)
    assert keyframes(start, factor * m) == keyframes(start, m)
    assert interpolator(np.eye(4), 2 * np.array(from_css("translateX(100px)")))(0.5)[0][3] == 50


@pytest.mark.parametrize("scale", ["scaleX", "scaleY", "scaleZ", "scale"])
@pytest.mark.parametrize("size", [1e-8, 1e-6, 1e-5, 1e-4, 1e-2, 3, 1e3, 1e5])
@pytest.mark.parametrize("turn", ["rotateX(60deg)", "rotate3d(1, 2, 3, 40deg)"])
def test_both_keyframes_draw_their_ends(scale, size, turn):
    corners = np.array([[x, y, 0, 1] for x in (-100, 100) for y in (-100, 100)]).T

    def drawn(m):
        points = np.array(m) @ corners
        return points[:2] / points[3]

    ends = [np.eye(4), from_css(f"{scale}({size}) {turn} perspective(400px)")]
    for pair in ends, ends[::-1]:
        frames = keyframes(*pair)
        for frame, end in (frames[0], pair[0]), (frames[-1], pair[1]):
            limit = 1e-3 * max(200, abs(drawn(end)).max())
            assert_close(drawn(from_css(frame["transform"])), drawn(end), limit)
