// Three cubes between the same two ends, each moved in its own way.

const FACES = ["R", "", "", "", "", ""]; // A letter shows a mirror for what it is.
const WIDTH = 340; // The width, in px, for which the scene is drawn.

function cube(kind) {
  const element = Object.assign(document.createElement("div"), { className: `cube ${kind}` });
  for (const letter of FACES) {
    const textContent = kind === "solid" ? letter : "";
    element.append(Object.assign(document.createElement("div"), { textContent }));
  }
  return element;
}

function stage(id) {
  const figure = document.getElementById(id);
  const [start, end, solid] = ["ghost", "ghost", "solid"].map(cube);
  figure.querySelector(".camera").append(start, end, solid);
  new ResizeObserver(() => figure.style.setProperty("--zoom", figure.clientWidth / WIDTH))
    .observe(figure);
  return { start, end, solid, volume: figure.querySelector(".volume") };
}

/** Return the numbers of a computed style, which is a matrix(), a matrix3d() or none. */
const listed = (text) => text.split(/[(,)]/).slice(1, -1).map(Number);

/** Return the determinant of the 3×3 part of those numbers. */
function volume(m) {
  if (m.length < 16) return m.length ? m[0] * m[3] - m[1] * m[2] : 1;
  return m[0] * (m[5] * m[10] - m[6] * m[9]) - m[1] * (m[4] * m[10] - m[6] * m[8])
    + m[2] * (m[4] * m[9] - m[5] * m[8]);
}

/** Return a number with so many decimals, a true minus sign, and no negative zero. */
export function decimal(x, places) {
  const text = Math.abs(x) < 1e4 ? x.toFixed(places) : x.toExponential(0);
  return (Number(text) ? text : text.replace("-", "")).replace("-", "−");
}

const stages = ["entries", "browser", "polar"].map(stage);
const [entries, browser, polar] = stages;
let ends, animation;

const css = (numbers) => `matrix3d(${numbers})`;

/** Set the two ends, each 16 numbers by columns. */
export function setEnds(...both) {
  ends = both;
  const [start, end] = ends.map(css);
  for (const each of stages) {
    each.start.style.transform = start;
    each.end.style.transform = end;
  }
  animation?.cancel();
  animation = browser.solid.animate({ transform: [start, end] }, { duration: 1000, fill: "both" });
  animation.pause();
}

/** Show time t, at which polar3lite's transform is `ours`. */
export function show(t, ours) {
  const blend = ends[0].map((x, k) => (1 - t) * x + t * ends[1][k]);
  entries.solid.style.transform = css(blend);
  animation.currentTime = 1000 * t;
  polar.solid.style.transform = css(ours);
  for (const each of stages) {
    const shown = listed(getComputedStyle(each.solid).transform);
    each.volume.textContent = decimal(volume(shown), 2);
  }
}
