"""Keyframes, blended as CSS defines it and as three browsers do, before and after minifying."""

import json
import re
import subprocess

import numpy as np
import pytest
from runtimes.commands import TOOLS

from polar3lite.affine import from_css, interpolator, keyframes, to_css
from tests.support.checks import assert_close
from tests.support.transforms import awkward_end

NUMBER = r"(?<![\w.])-?\d[\d.]*(?:e[-+]?\d+)?"
CHOSEN = [
    ("rotate(170deg)", "rotate(190deg)"),
    ("scaleX(-1)", "scaleX(-1) rotate(120deg)"),
    ("none", "scale3d(-1, -2, -3) rotate(40deg)"),
    ("scale(0)", "rotateY(40deg) scale3d(1, 0, 2)"),
    ("scale(1, 0)", "scale(1, 0) rotate(60deg)"),
    ("matrix(1, 0, 0, 0, 0, 0)", "matrix(0, 0, 1, 0, 0, 0)"),
    ("skewX(20deg)", "translateX(9px) skewX(20deg)"),
    ("translateZ(-300px) perspective(400px) rotateY(30deg)", "perspective(500px) rotateX(70deg)"),
    ("none", "matrix3d(2,0,0,0, 0,2,0,0, 0,0,2,0, 9,0,0,2)"),
    ("perspective(300px) rotateY(50deg)", "none"),
    ("none", "perspective(600px) rotateX(10deg) rotateY(-15deg) scale(1.05)"),
    ("scale3d(0, 0, 0)", "rotateY(30deg) scale3d(1, 2, 1)"),
    ("scaleZ(0)", "rotateX(20deg) perspective(500px) rotateY(30deg)"),
    ("rotate(210deg) scale3d(0, 0, 1)", "rotateX(250deg) scaleY(0) rotate(90deg)"),
    ("scaleZ(0)", "matrix3d(1,0,0,0, 0,1,0,0, 1,2,0,0, 0,0,0,1)"),
    ("scale(2.5e-10)", "translateX(1.5e-10px) scale(2)"),
]


def pairs(rng, count):
    """Yield the chosen pairs, and then 2D, 3D, perspective, reflected and singular ones."""

    def end(planar):
        def turned():
            axis = "0, 0, 1" if planar else ", ".join(map(str, rng.normal(size=3)))
            angle = rng.choice([rng.uniform(0, 360), 0, 90], p=[0.8, 0.1, 0.1])
            return f"rotate3d({axis}, {angle}deg)"

        scales = rng.choice([1, 3, 100]) ** rng.uniform(-1, 1, 3)
        x, y, z = scales * rng.choice([1, -1, 0], 3, p=[0.75, 0.15, 0.1])
        views = [
            "",
            "",
            "perspective(900px) translateZ(-90px)",
            "translateZ(50px) perspective(700px)",
        ]
        view = "" if planar or not x * y * z else rng.choice(views)
        scale = f"scale3d({x}, {y}, {1 if planar else z})"
        return from_css(f"{view} translateX({rng.normal() * 99}px) {turned()} {scale} {turned()}")

    yield from ([from_css(text) for text in pair] for pair in CHOSEN)
    for k in range(count):
        yield end(k % 3 == 0), end(k % 3 == 0)


def rare_pairs(rng):
    """Return pairs whose frames have shears, and pairs that need more frames."""
    flat = [[from_css(awkward_end(rng)) for _ in "01"] for _ in range(3000)]
    sheared = [pair for pair in flat if "skewX" in keyframes(*pair)[0]["transform"]]
    return sheared + [pair for pair in pairs(rng, 2000) if len(keyframes(*pair)) > 2]


def blended(frames, t):
    """Blend the arguments of two matching lists linearly."""
    k = min(max(np.searchsorted([frame["offset"] for frame in frames], t), 1), len(frames) - 1)
    (t0, first), (t1, second) = ((x["offset"], x["transform"]) for x in frames[k - 1 : k + 1])
    assert re.sub(NUMBER, "", first) == re.sub(NUMBER, "", second)
    others, share = map(float, re.findall(NUMBER, second)), float((t - t0) / (t1 - t0))
    return re.sub(NUMBER, lambda x: repr(float(x[0]) * (1 - share) + next(others) * share), first)


def assert_on_path(text, ours, limit, printing=0.0):
    """The linear part, the translation and the perspective are each within the limit."""
    ours, theirs = np.array(ours), np.array(from_css(text))
    if abs(theirs[3, 3] - ours[3, 3]) > 1e-5:  # A multiple of a matrix draws the same picture.
        theirs *= np.vdot(theirs, ours) / np.vdot(theirs, theirs)
    for part, least in (np.s_[:3, :3], 0.01), (np.s_[:3, 3], 1), (np.s_[3, :3], 1e-3), ((3, 3), 1):
        assert_close(
            theirs[part], ours[part], limit * max(np.linalg.norm(ours[part]), least) + printing
        )


def test_blending_the_arguments_gives_the_path(lib, rng):
    for m0, m1 in pairs(rng, 60):
        frames = lib.affine.keyframes(m0, m1)
        for t in (0, 0.13, 0.6, 1, 1.2, -0.1) if len(frames) == 2 else (0, 0.13, 0.6, 1):
            limit = 1e-3 if lib.single or len(frames) > 2 else 1e-7
            assert_on_path(blended(frames, t), lib.affine.interpolate(m0, m1, t), limit)


@pytest.mark.slow
def test_blending_the_arguments_gives_the_path_in_the_rare_forms(rng):
    for pair in rare_pairs(rng):
        frames = keyframes(*pair)
        for t in 0.13, 0.6:
            limit = 1e-3 if len(frames) > 2 else 1e-7
            assert_on_path(blended(frames, t), interpolator(*pair)(t), limit)


def test_only_a_change_of_handedness_in_3d_needs_more_than_two_frames(rng):
    longer = [(m0, m1) for m0, m1 in pairs(rng, 600) if len(keyframes(m0, m1)) > 2]
    assert 0 < len(longer) < 30
    for pair in longer:
        assert np.prod(np.linalg.det(np.array(pair)[:, :3, :3])) < 1e-9
        assert "3d" in to_css(pair[0])


def test_2d_ends_get_2d_functions(rng):
    for m0, m1 in pairs(rng, 300):
        if "3d" not in to_css(m0) + to_css(m1):
            for frame in keyframes(m0, m1):
                assert not re.search(r"3d\(|Z|rotate[XY]|perspective", frame["transform"])


@pytest.mark.parametrize(
    "texts",
    [
        ("none", "none"),
        ("rotate(170deg)", "rotate(190deg)"),
        ("translateX(0px)", "translateX(8px)"),
        ("scaleX(1)", "scaleX(-1)"),
        ("scale(0)", "scale(2)"),
        ("rotate(0deg) scaleX(-1)", "rotate(-120deg) scaleX(-1)"),
        (
            "translate(1px, 2px) rotate(10deg) scale(2, 3)",
            "translate(5px, 0px) rotate(50deg) scale(1, 4)",
        ),
        ("perspective(400px) rotateY(10deg)", "perspective(400px) rotateY(160deg)"),
        (
            "rotate3d(0.5, 1, 0, 10deg) scale3d(1, 2, 3)",
            "rotate3d(0.5, 1, 0, 70deg) scale3d(3, 1, 2)",
        ),
    ],
)
def test_a_simple_pair_reads_as_it_was_written(texts):
    assert tuple(frame["transform"] for frame in keyframes(*map(from_css, texts))) == texts


def test_steps_are_equal_and_on_the_path(rng):
    for m0, m1 in pairs(rng, 60):
        frames = keyframes(m0, m1, 5)
        assert [frame["offset"] for frame in frames] == [0, 0.2, 0.4, 0.6, 0.8, 1]
        for frame in frames:
            assert_on_path(frame["transform"], interpolator(m0, m1)(frame["offset"]), 1e-7)


@pytest.mark.parametrize("steps", [0, 1.5, -1, 10**6, np.nan, "4"])
def test_a_bad_count_of_steps_is_refused(steps):
    with pytest.raises((TypeError, ValueError), match="steps must be"):
        keyframes(np.eye(4), np.eye(4), steps)


def test_no_frame_contains_rounding_noise(rng):
    for pair in list(pairs(rng, 600))[len(CHOSEN) :] + [
        list(map(from_css, x)) for x in CHOSEN[:-1]
    ]:
        for frame in keyframes(*pair) + keyframes(*pair, 3):
            numbers = map(float, re.findall(NUMBER, frame["transform"]))
            assert not [x for x in numbers if 0 < abs(x) < 1e-10], frame


def test_no_exponent_ends_in_zero_after_a_decimal_point():
    m = from_css("scale(5.4e-20, -1.25e+30)")
    assert to_css(m) == "matrix(54e-21, 0, 0, -125e28, 0, 0)"
    assert from_css(to_css(m)) == m
    assert keyframes(from_css("scale(2.5e-10)"), np.eye(4))[0]["transform"] == "scale(25e-11)"


# It returns, for each rule and time, the eased progress and the transform that was shown.
PLAY = """([css, easings]) => {
    const style = document.head.appendChild(document.createElement("style"));
    style.textContent = css;
    const box = document.body.appendChild(document.createElement("div"));
    const played = easings.map((_, k) => {
        box.className = `pair${k}`;
        const [animation] = box.getAnimations();
        animation.effect.updateTiming({ easing: easings[k] });
        return [0, 30, 77, 130, 220, 410, 570, 760, 1000].map((time) => {
            animation.currentTime = time;
            const { progress } = animation.effect.getComputedTiming();
            return [progress, getComputedStyle(box).transform];
        });
    });
    style.remove();
    box.remove();
    return played;
}"""


def rule(k, frames):
    steps = "".join(f"{100 * x['offset']:g}% {{ transform: {x['transform']}; }}" for x in frames)
    return (
        f"@keyframes path{k} {{{steps}}} .pair{k} {{ animation: path{k} 1s linear both paused }}\n"
    )


@pytest.mark.needs("node")
def test_a_browser_plays_the_path_within_a_thousandth_even_if_minified(request, each_engine, rng):
    ends = list(pairs(rng, 600)) + rare_pairs(rng)
    animations = [keyframes(*pair) for pair in ends]
    easings = ["linear" if len(x) > 2 else "cubic-bezier(.34, 1.56, .64, 1)" for x in animations]
    css = "".join(rule(k, frames) for k, frames in enumerate(animations))
    assert all(
        form in css for form in ("skewX", "rotate3d(1, 1, 1, 120", "perspective(64px)", "50% {")
    )
    minify = ["node", TOOLS / "runtimes" / "minify.mjs"]
    sheets = {
        "as written": css,
        **json.loads(subprocess.check_output(minify, input=css, text=True)),
    }
    # WebKit prints six decimal places, which adds up to half of the last to the measured error.
    printing = 5e-7 if "webkit" in request.node.name else 0.0
    strays = []
    for name, sheet in sheets.items():
        played = each_engine.evaluate(PLAY, [sheet, easings])
        assert max(t for t, _ in played[0]) > 1.09
        for pair, frames, shown in zip(ends, animations, played, strict=True):
            path = interpolator(*pair)
            try:
                for t, text in shown:
                    assert_on_path(text, path(t), 1e-3, printing)
            except AssertionError:
                strays.append((name, t, text, path(t), frames[0], frames[-1]))
    assert not strays, f"{len(strays)} strayed, such as {strays[0]}"


@pytest.mark.parametrize("form", ["%.6g", "%.6f"], ids=["six digits", "WebKit"])
@pytest.mark.parametrize("lift", ["", "translateZ(30px)"])
def test_a_computed_tilt_keeps_its_perspective_in_one_function(rng, form, lift):
    for x, y in rng.uniform(-25, 25, (40, 2)):
        exact = from_css(f"perspective(600px) {lift} rotateX({x}deg) rotateY({y}deg)")
        ends = [[float(form % x) for x in row] for row in exact], from_css("perspective(600px)")
        for pair in ends, ends[::-1]:
            frames = keyframes(*pair)
            assert frames[0]["transform"].count("(") <= 5 + bool(lift)
            assert_on_path(blended(frames, 0.4), interpolator(*pair)(0.4), 1e-3)


@pytest.mark.parametrize(
    ("large", "small"),
    [
        ("scale(1e+13)", "scale(2)"),
        ("scale(1e+13, 3)", "scale(2, 5)"),
        ("translateX(1e+14px)", "translateX(2px)"),
        ("scale3d(1e+20, 1e+20, 1e+20)", "scale3d(2, 3, 4)"),
    ],
)
def test_noise_is_judged_within_each_end(large, small):
    for pair in (large, small), (small, large):
        assert tuple(frame["transform"] for frame in keyframes(*map(from_css, pair))) == pair
