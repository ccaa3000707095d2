// Judge a port on the real 3×3 vectors, from the JSON alone, at the default level.
//
//     PORT=./your_port.mjs PRECISION=float64 node --test conformance/vectors.test.mjs
//
// The port exports `answer`, as svd_port.mjs does. README.md defines each check.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

const { PORT, PRECISION = "float64" } = process.env;
const { answer } = await import(PORT ? pathToFileURL(PORT) : "./svd_port.mjs");
const load = (name) => JSON.parse(readFileSync(new URL(`v1/${name}.json`, import.meta.url)));

// A matrix is its nine entries, by rows.
const I = [1, 0, 0, 0, 1, 0, 0, 0, 1];
const matrix = (entry) => I.map((_, k) => entry(Math.floor(k / 3), k % 3));
const transpose = (a) => matrix((i, j) => a[3 * j + i]);
const times = (a, b) => matrix((i, j) => a[3 * i] * b[j] + a[3 * i + 1] * b[3 + j] + a[3 * i + 2] * b[6 + j]);
const minor = (a, i, j, k, l) => a[i] * a[l] - a[j] * a[k];
const det = (a) => a[0] * minor(a, 4, 5, 7, 8) - a[1] * minor(a, 3, 5, 6, 8) + a[2] * minor(a, 3, 4, 6, 7);
const distance = (x, y) => Math.hypot(...x.map((entry, k) => entry - y[k]));
const upToSign = (x, y) => Math.min(distance(x, y), distance(x, y.map((entry) => -entry)));

function fromBits(hex) {
  const bytes = Buffer.from(hex, "hex");
  return bytes.length === 4 ? bytes.readFloatBE() : bytes.readDoubleBE();
}

/** Tell whether the symmetric part of H + shift · I is positive definite, by its pivots. */
function isDefinite(h, shift) {
  const [a, b, c, , d, e, , , f] = matrix((i, j) => (h[3 * i + j] + h[3 * j + i]) / 2 + (i === j ? shift : 0));
  const [p, q, r] = [d - (b / a) * b, e - (b / a) * c, f - (c / a) * c];
  return a > 0 && p > 0 && r - (q / p) * q > 0;
}

function rotationOf([w, x, y, z]) {
  const s = 2 / (w * w + x * x + y * y + z * z);
  return [
    1 - s * (y * y + z * z), s * (x * y - w * z), s * (x * z + w * y),
    s * (x * y + w * z), 1 - s * (x * x + z * z), s * (y * z - w * x),
    s * (x * z - w * y), s * (y * z + w * x), 1 - s * (x * x + y * y),
  ];
}

/** Return a function for each check, which gives its error. */
function checks({ op, expected, tolerance }, entries, numbers) {
  // A and H are scaled by a power of two. It is applied in halves, since it may be out of range.
  const exponent = Math.floor(Math.log2(Math.max(...entries.map(Math.abs)) || 1));
  const scaled = (m) => m.map((x) => x * 2 ** -(exponent >> 1) * 2 ** ((exponent >> 1) - exponent));
  const a = scaled(entries);
  const size = Math.hypot(...a) || 1;
  const q = op === "quaternion" ? rotationOf(numbers) : numbers.slice(0, 9);
  const s = times(transpose(q), a);
  const symmetricPart = matrix((i, j) => (s[3 * i + j] + s[3 * j + i]) / 2);
  const h = { polar: scaled(numbers.slice(9)), orthogonal: symmetricPart }[op] ?? s;
  return {
    backward: () => distance(a, times(q, h)) / size,
    orthogonality: () => distance(times(transpose(q), q), I),
    definiteness: () => (isDefinite(h, tolerance.default.definiteness * size) ? 0 : Infinity),
    symmetry: () => distance(h, transpose(h)) / 2 / size,
    q: () => (op === "quaternion" ? upToSign(numbers, expected.q) : distance(q, expected.q)),
    h: () => distance(h, scaled(expected.h)) / size,
    optimality: () => expected.trace - (s[0] + s[4] + s[8]) / size,
    determinant: () => (det(q) < 0 ? 2 : 0),
    length: () => Math.abs(numbers.reduce((sum, x) => sum + x * x, -1)) / 2,
    sign: () => -numbers[0],
  };
}

const SIZES = { polar: 18, orthogonal: 9, rotation: 9, quaternion: 4 };

for (const vector of load("index").sets.flatMap((set) => load(`${PRECISION}/${set}`).cases)) {
  if (!(vector.op in SIZES && vector.rows === 3 && vector.cols === 3)) continue;
  test(vector.id, (t) => {
    const entries = vector.bits.map(fromBits);
    const numbers = answer(vector.op, 3, 3, [...entries]);
    if (numbers === "skip") return t.skip();
    if (vector.result === "refused") return assert.equal(numbers, "error");
    assert.equal(numbers.length, SIZES[vector.op], `the answer is ${numbers}`);
    const errors = checks(vector, entries, numbers);
    for (const [name, limit] of Object.entries(vector.tolerance.default)) {
      assert.ok(errors[name]() <= limit, `${name} error ${errors[name]()}, limit ${limit}`);
    }
  });
}
