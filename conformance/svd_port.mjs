// The npm package svd-js as a port, for real matrices. `npm ci --prefix tools` installs it.

import { createRequire } from "node:module";

const { SVD } = createRequire(new URL("../tools/", import.meta.url))("svd-js");

const transpose = (a) => a[0].map((_, j) => a.map((row) => row[j]));
const dot = (x, y) => x.reduce((sum, entry, k) => sum + entry * y[k], 0);
const timesTranspose = (a, b) => a.map((x) => b.map((y) => dot(x, y)));
const isSingle = (x) => Math.fround(x) === x;
let runIsSingle = true;

/** svd-js divides 0 by 0 for some exactly singular matrices. A change of a few eps avoids that. */
function svd(a) {
  for (let k = 0; ; k++) {
    const nudge = (i, j) => k * 1e-15 * Math.sin(k + i + i * j + 2 * j);
    const found = SVD(a.map((row, i) => row.map((x, j) => x + nudge(i, j))));
    if (k === 4 || [found.q, found.u, found.v].flat(2).every(Number.isFinite)) return found;
  }
}

/** Return [Q, H], as UVᵀ and VΣVᵀ. */
function polar(a) {
  // svd-js squares its entries, and takes no wide matrix.
  const scale = Math.max(...a.flat().map(Math.abs)) || 1;
  const scaled = a.map((row) => row.map((x) => x / scale));
  const wide = a.length < a[0].length;
  const found = svd(wide ? transpose(scaled) : scaled);
  const [u, v] = wide ? [found.v, found.u] : [found.u, found.v];
  const h = timesTranspose(v.map((row) => row.map((x, k) => x * found.q[k])), v);
  return [timesTranspose(u, v), h.map((row) => row.map((x) => x * scale))];
}

/** Return the answer's numbers, or "error", or "skip". `flat` holds the entries by rows. */
export function answer(op, rows, cols, flat) {
  if (op !== "polar") return "skip";
  if (!flat.every(Number.isFinite)) return "error";
  const a = Array.from({ length: rows }, (_, i) => flat.slice(i * cols, (i + 1) * cols));
  const numbers = polar(a).flat(2);
  if (!numbers.every(Number.isFinite)) return "error";
  // A request does not name its precision, but only a run in single precision has no other numbers.
  runIsSingle &&= flat.every(isSingle);
  return runIsSingle && !numbers.map(Math.fround).every(Number.isFinite) ? "error" : numbers;
}
