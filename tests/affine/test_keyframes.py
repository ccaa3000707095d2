"""Keyframes, blended as CSS defines it and as two real browsers do."""

import json
import queue
import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest
from checks import assert_close
from runtimes.browsers import firefox

from polar3lite.affine import from_css, interpolator, keyframes, to_css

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


def blended(frames, t):
    """Blend the arguments of two matching lists linearly."""
    k = min(max(np.searchsorted([frame["offset"] for frame in frames], t), 1), len(frames) - 1)
    (t0, first), (t1, second) = ((x["offset"], x["transform"]) for x in frames[k - 1 : k + 1])
    assert re.sub(NUMBER, "", first) == re.sub(NUMBER, "", second)
    others, share = map(float, re.findall(NUMBER, second)), float((t - t0) / (t1 - t0))
    return re.sub(NUMBER, lambda x: repr(float(x[0]) * (1 - share) + next(others) * share), first)


def assert_on_path(text, ours, limit):
    """The linear part, the translation and the perspective are each within the limit."""
    ours, theirs = np.array(ours), np.array(from_css(text))
    if abs(theirs[3, 3] - ours[3, 3]) > 1e-5:  # A multiple of a matrix draws the same picture.
        theirs *= np.vdot(theirs, ours) / np.vdot(theirs, theirs)
    for part, least in (np.s_[:3, :3], 0.01), (np.s_[:3, 3], 1), (np.s_[3, :3], 1e-3), ((3, 3), 1):
        assert_close(theirs[part], ours[part], limit * max(np.linalg.norm(ours[part]), least))


def test_blending_the_arguments_gives_the_path(lib, rng):
    for m0, m1 in pairs(rng, 60):
        frames = lib.affine.keyframes(m0, m1)
        for t in (0, 0.13, 0.6, 1, 1.2, -0.1) if len(frames) == 2 else (0, 0.13, 0.6, 1):
            limit = 1e-3 if lib.single or len(frames) > 2 else 1e-7
            assert_on_path(blended(frames, t), lib.affine.interpolate(m0, m1, t), limit)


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


# It returns, for each animation and time, the eased progress and the transform that was shown.
PLAY = """(animations) => animations.map((frames) => {
    frames.forEach((frame) => new DOMMatrix(frame.transform));
    const easing = frames.length > 2 ? "linear" : "cubic-bezier(.34, 1.56, .64, 1)";
    const animation = document.body.animate(frames, { duration: 1000, easing, fill: "both" });
    animation.pause();
    const shown = [0, 30, 77, 130, 220, 410, 570, 760, 1000].map((time) => {
        animation.currentTime = time;
        const { progress } = animation.effect.getComputedTiming();
        return [progress, getComputedStyle(document.body).transform];
    });
    animation.cancel();
    return shown;
})"""


def in_firefox(animations):
    results = queue.SimpleQueue()
    page = f"""<body><script>
        let result;
        try {{ result = ({PLAY})({json.dumps(animations)}); }} catch (e) {{ result = String(e); }}
        fetch("/", {{ method: "POST", body: JSON.stringify(result) }});
    </script>"""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.wfile.write(f"HTTP/1.0 200 OK\r\nContent-Type: text/html\r\n\r\n{page}".encode())

        def do_POST(self):
            results.put(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            with firefox(f"http://127.0.0.1:{server.server_port}/"):
                return results.get(timeout=180)
        finally:
            server.shutdown()


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=pytest.mark.needs(name)) for name in ("chromium", "firefox")]
)
def test_a_browser_plays_the_path_within_a_thousandth(request, rng, name):
    ends = list(pairs(rng, 600))
    animations = [keyframes(*pair) for pair in ends]
    if name == "firefox":
        played = in_firefox(animations)
    else:
        with request.getfixturevalue("browser").new_page() as page:
            played = page.evaluate(PLAY, animations)
    assert max(t for t, _ in played[0]) > 1.09
    for pair, shown in zip(ends, played, strict=True):
        path = interpolator(*pair)
        for t, text in shown:
            assert_on_path(text, path(t), 1e-3)
