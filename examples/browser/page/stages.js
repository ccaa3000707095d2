// Three cubes between the same two ends, each moved in its own way.

export const SIDE = 110; // Of a cube, in px.
const FACES = ["R", "", "R", "", "", ""]; // A letter shows when a cube is mirrored.
const WIDTH = 340, HEIGHT = 298; // The size, in px, for which a scene is drawn.
const CAMERA = new DOMMatrix("perspective(900px) rotateX(-20deg) rotateY(-28deg)"); // As in the CSS.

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
  return { start, end, solid, volume: figure.querySelector(".volume"), why: figure.querySelector(".why") };
}

/** Return the determinant of the first n rows and columns of 16 numbers. */
function determinant(m, n, columns = [0, 1, 2, 3].slice(0, n)) {
  if (!n) return 1;
  return columns.reduce((sum, j, k) =>
    sum + (-1) ** (n - 1 + k) * m[4 * j + n - 1] * determinant(m, n - 1, columns.filter((x) => x !== j)), 0);
}

/** Return the volume before perspective. M and 2M give the same, since a browser rescales M. */
function volume(m) {
  const linear = determinant(m, 3);
  return linear && linear * (linear / determinant(m, 4)) ** 3;
}

/** Tell whether a line separates these points from the stage. It is parallel to an edge of either. */
function isOutside(xs, ys) {
  const normals = xs.flatMap((_, i) => xs.map((_, j) => [ys[i] - ys[j], xs[j] - xs[i]]));
  return [[1, 0], [-1, 0], [0, 1], [0, -1], ...normals].some(([a, b]) =>
    xs.every((x, k) => a * x + b * ys[k] > (Math.abs(a) * WIDTH + Math.abs(b) * HEIGHT) / 2));
}

/** Say why a cube with this transform cannot be seen, or return "". */
function whyUnseen(m) {
  const view = CAMERA.multiply(new DOMMatrix(m));
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((k) => {
    const [x, y, z] = [1, 2, 4].map((bit) => (k & bit ? SIDE : -SIDE) / 2);
    return view.transformPoint({ x, y, z });
  });
  if (!Number.isFinite(determinant(m, 4)) || m.some((x) => Math.abs(x) > 1e30)) return "The box is too large to draw.";
  if (!determinant(m, 4)) return "The box is flat here. A browser draws nothing for a singular matrix.";
  if (corners.some(({ w }) => w <= 0)) return "The box reaches behind the viewer, where nothing is drawn.";
  const [xs, ys] = ["x", "y"].map((axis) => corners.map((corner) => corner[axis] / corner.w));
  if (isOutside(xs, ys)) return "The box has left the stage.";
  if ([xs, ys].every((all) => Math.max(...all) - Math.min(...all) < 8)) return "The box is almost a point here.";
  return Math.abs(volume(m)) < 0.001 ? "The box has almost no volume here." : "";
}

/** Return a number with so many decimals, a true minus sign, and no negative zero. */
export function decimal(x, places) {
  if (!Number.isFinite(x)) return "–";
  const text = Math.abs(x) < 1e4 ? x.toFixed(places) : x.toExponential(0);
  return (Number(text) ? text : text.replace("-", "")).replace("-", "−");
}

const stages = ["entries", "browser", "polar"].map(stage);
// The browser animates this unseen element, and its cube copies the result.
const probe = document.getElementById("probe");
let ends, animation;

const css = (numbers) => `matrix3d(${numbers})`;
const place = (element, numbers) => element.style.setProperty("--m", css(numbers));

/** Set the two ends, each as its text and as 16 numbers by columns. */
export function setEnds(texts, matrices) {
  ends = matrices;
  // We also take a whole declaration, such as "transform: none;", which a keyframe does not.
  const transform = texts.map((text) => text.replace(/^[^:(]*:|!important|;/g, "").trim() || "none");
  for (const each of stages) {
    place(each.start, ends[0]);
    place(each.end, ends[1]);
  }
  animation?.cancel();
  animation = probe.animate({ transform }, { duration: 1000, fill: "both" });
  animation.pause();
}

/** Show time t, at which polar3lite's transform is `ours`. */
export function show(t, ours) {
  animation.currentTime = 1000 * t;
  const blend = ends[0].map((x, k) => (1 - t) * x + t * ends[1][k]);
  const computed = getComputedStyle(probe).transform;
  const theirs = /inf|nan/i.test(computed) ? ours.map(() => NaN) : new DOMMatrix(computed).toFloat64Array();
  [blend, theirs, ours].forEach((m, k) => {
    place(stages[k].solid, m);
    stages[k].volume.textContent = decimal(volume(m), 2);
    stages[k].why.textContent = whyUnseen(m);
  });
}
