"""What each engine paints of the demo."""

import colorsys
import io

import numpy as np
import pytest
from matplotlib.image import imread
from pictures.demo import demo

pytestmark = [pytest.mark.xdist_group("demo"), pytest.mark.needs("node")]

HUES = 12, 225, 165
# It stops at the start, where all three cubes have their full size, and returns each scene's box.
SCENES = """async () => {
    const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));
    while (document.body.dataset.state === "loading") await pause(100);
    const time = document.getElementById("time");
    time.value = 0;
    time.dispatchEvent(new Event("input"));
    await pause(1000);
    return [...document.querySelectorAll(".scene")].map((scene) => {
        const { left, top, right, bottom } = scene.getBoundingClientRect();
        return [left, top, right, bottom].map((x) => Math.round(x * devicePixelRatio));
    });
}"""


def test_each_scene_shows_a_cube(each_engine):
    with demo() as address:
        each_engine.goto(address)
        boxes = each_engine.evaluate(SCENES)
        picture = imread(io.BytesIO(each_engine.screenshot()))[..., :3]
    for hue, (left, top, right, bottom) in zip(HUES, boxes, strict=True):
        pixels = picture[top:bottom:4, left:right:4].reshape(-1, 3)
        h, s, v = np.transpose([colorsys.rgb_to_hsv(*pixel) for pixel in pixels])
        assert 0.08 < np.mean((abs(360 * h - hue) < 15) & (s > 0.3) & (v > 0.5)) < 0.6
