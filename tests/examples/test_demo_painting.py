"""What each engine paints of the demo, beside a projection of the same cube by NumPy."""

import io
from itertools import product

import numpy as np
import pytest
from matplotlib.colors import rgb_to_hsv
from matplotlib.image import imread
from pictures.demo import demo
from scipy.spatial import Delaunay

from polar3lite.affine import from_css

pytestmark = [pytest.mark.xdist_group("demo"), pytest.mark.needs("node")]

HUES = 12, 225, 165
CAMERA = np.array(from_css("perspective(900px) rotateX(-20deg) rotateY(-28deg)"))
# Each face's axis and side, and its lightness in stages.css.
FACES = {(2, 1): 0.58, (0, 1): 0.42, (2, -1): 0.34, (0, -1): 0.48, (1, -1): 0.72, (1, 1): 0.26}
TYPED = "perspective(400px) rotateY(50deg)"
SHOW = """async ([k, t, typed]) => {
    const painted = () => new Promise(requestAnimationFrame);
    while (document.body.dataset.state === "loading") await painted();
    const enter = (id, value) => {
        Object.assign(document.getElementById(id), { value }).dispatchEvent(new Event("input"));
    };
    const presets = document.querySelectorAll("#presets button");
    if (k > presets.length) return null;
    presets[k]?.click();
    if (k === presets.length) enter("start", "none"), enter("end", typed);
    enter("time", t);
    await painted();
    await painted(); // The second frame begins only once the first is drawn.
    return [...document.querySelectorAll("figure")].map((figure) => {
        const { left, top, right, bottom } = figure.querySelector(".scene").getBoundingClientRect();
        return [
            [left, top, right, bottom].map((x) => Math.round(x * devicePixelRatio)),
            figure.querySelector(".solid").style.getPropertyValue("--m"),
            figure.querySelector(".why").textContent,
        ];
    });
}"""


def front_faces(m):
    """Yield the corners, in px from the centre, and the lightness of each face that is in view."""
    view = CAMERA @ m
    eye = np.linalg.solve(view, [0, 0, 1, 0])  # The point from which all lines of sight start.
    for (axis, side), lightness in FACES.items():
        if side * eye[axis] > 55 * eye[3]:
            corners = [np.insert(xy, axis, 55 * side) for xy in product((-55, 55), repeat=2)]
            x, y, _, w = view @ np.c_[corners, np.ones(4)].T
            yield np.c_[x / w, y / w], lightness


def assert_painted(scene, hue, m, where):
    height, width, _ = scene.shape
    rows, columns = np.mgrid[0:height:2, 0:width:2]
    points = np.stack([columns - width / 2, rows - height / 2], -1) * 340 / width
    pixels = scene[rows, columns]
    lightness = (pixels.max(-1) + pixels.min(-1)) / 2
    has_hue = abs(360 * rgb_to_hsv(pixels)[..., 0] - hue) < 15
    checked = 0
    for corners, expected in front_faces(m):
        centre = corners.mean(0)
        inside = (
            Delaunay(centre + 0.8 * (corners - centre), qhull_options="QJ").find_simplex(points)
            >= 0
        )
        if inside.sum() > 100:
            checked += 1
            # The letter on one face covers up to half of this area.
            assert np.mean((has_hue & (abs(lightness - expected) < 0.025))[inside]) > 0.4, where
    return checked


def test_each_scene_shows_the_right_faces_or_says_why_not(each_engine):
    checked = 0
    with demo() as address:
        each_engine.goto(address)
        for k, t in product(range(7), (0, 0.5, 1)):
            scenes = each_engine.evaluate(SHOW, [k, t, TYPED])
            picture = imread(io.BytesIO(each_engine.screenshot()))[..., :3]
            for hue, ((left, top, right, bottom), css, why) in zip(HUES, scenes, strict=True):
                m = np.array(from_css(css))
                assert bool(why) == (abs(np.linalg.det(m)) < 0.001), (k, t, hue)
                if not why:
                    checked += assert_painted(picture[top:bottom, left:right], hue, m, (k, t, hue))
        assert each_engine.evaluate(SHOW, [7, 0, TYPED]) is None  # No preset was left out.
    assert checked > 100
