// Each time is the best of so many rounds, in which JavaScript and Python take turns.

import { fileURLToPath } from "node:url";
import { loadPyodide } from "pyodide";

const rounds = Number(process.argv[2] ?? 20);
const pyodide = await loadPyodide();
pyodide.mountNodeFS("/checkout", fileURLToPath(new URL("../..", import.meta.url)));
const inside = pyodide.runPython(`
import random, sys
sys.path.append("/checkout")
sys.dont_write_bytecode = True
from polar3lite import affine, polar, to_flat

random.seed(1)
matrices = [[[random.gauss(0, 1) for _ in range(3)] for _ in range(3)] for _ in range(1000)]
flat = [x for a in matrices for x in to_flat(a, "column")]
ends = "rotate3d(1, 2, 3, 50deg) scale(2, 1)", "translateX(80px) rotateY(140deg) skewX(20deg)"
path = affine.interpolator(*map(affine.from_css, ends))
times = [(k + 0.5) / 1000 for k in range(1000)]

def polars():
    for a in matrices:
        polar(a)

def frames():
    for t in times:
        path(t)

globals()
`);
const web = pyodide.pyimport("polar3lite.web");
const [polars, frames] = ["polars", "frames"].map((name) => inside.get(name));
const [flat, ends, times] = ["flat", "ends", "times"].map((name) => inside.get(name).toJs());

const batch = Float64Array.from(flat);
const typed = times.map((_, k) => batch.slice(9 * k, 9 * k + 9));
const plain = typed.map((m) => [...m]);
const frame = web.interpolator(...ends);
const poses = times.map((t) => frame(t));
const into = (out) => () => times.forEach((t) => frame(t, out));
const contests = [
  ["polar, a Float64Array", () => typed.forEach((m) => web.polar(m)), polars],
  ["polar, an Array", () => plain.forEach((m) => web.polar(m)), polars],
  ["polar, a batch of 1000", () => web.polar(batch), polars],
  ["nearest_rotation, a batch", () => web.nearest_rotation(batch), polars],
  ["nearest_quaternion, a batch", () => web.nearest_quaternion(batch), polars],
  ["nearest_rigid", () => poses.forEach((m) => web.nearest_rigid(m)), polars],
  ["trs", () => poses.forEach((m) => web.trs(m)), polars],
  ["trs, an Array of 1000", () => web.trs(poses), polars],
  ["keyframes, of matching CSS", () => times.forEach(() => web.keyframes("none", ends[1])), polars],
  ["a frame into a Float64Array", into(new Float64Array(16)), frames],
  ["a frame into a Float32Array", into(new Float32Array(16)), frames],
  ["a frame into an Array", into(Array(16).fill(0)), frames],
];

/** Return the milliseconds of a job, which are the microseconds of each of its 1000 items. */
function time(job) {
  const start = performance.now();
  job();
  return performance.now() - start;
}

const row = (name, ...cells) => console.log(name.padEnd(30), ...cells.map((x) => `${x}`.padStart(8)));
console.log(`Pyodide ${pyodide.version} under Node ${process.version}`);
row("us, for each matrix", "from JS", "inside", "ratio");
for (const [name, ...jobs] of contests) {
  const runs = Array.from({ length: rounds }, () => jobs.map(time));
  const [outer, inner] = jobs.map((_, k) => Math.min(...runs.map((run) => run[k])));
  row(name, outer.toFixed(1), inner.toFixed(1), (outer / inner).toFixed(2));
}
frame.destroy();
