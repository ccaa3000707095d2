// The controls.

import { PRESETS } from "./presets.js";
import { startPython } from "./python.js";
import { SIDE, decimal, setEnds, show } from "./stages.js";

const $ = (id) => document.getElementById(id);
const fields = [$("start"), $("end")];
const PERIOD = 6000; // There and back, in ms.
const SIZE = [SIDE, SIDE];
const texts = () => fields.map((field) => field.value);
const matrix = new Float64Array(16);
let python, ends, frame, playing;

/** Return the last line of Python's traceback, less the advice that only a program can follow. */
const causeOf = (error) => error.message.trim().split("\n").at(-1)
  .replace(/^\w+: (from: )?/, "").replace(/^from /, "this ")
  .replace(/\. If this is SVG.*|, or pass getComputedStyle.*/, "")
  .replace(/needs a layout.*/, "$&; use px");

function draw() {
  const t = $("time").valueAsNumber;
  $("now").textContent = t.toFixed(2);
  if (!frame) return;
  let factors, complaint = "";
  try {
    frame(t, matrix);
    factors = python.web.polar(matrix.filter((_, k) => k < 12 && k % 4 < 3));
  } catch (error) {
    matrix.fill(NaN);
    complaint = ` This frame was not drawn: ${causeOf(error)}.`;
  }
  show(t, matrix);
  $("remark").textContent = remark() + complaint;
  for (const name of ["q", "h"]) {
    [...$(name).children].forEach((cell, k) => {
      cell.textContent = decimal(factors?.[name][3 * (k % 3) + Math.floor(k / 3)], 3);
    });
  }
}

function play(on) {
  cancelAnimationFrame(playing);
  playing = undefined;
  $("play").textContent = on ? "Pause" : "Play";
  if (!on) return;
  const phase = Math.acos(1 - 2 * $("time").valueAsNumber);
  const began = performance.now();
  const tick = () => {
    playing = requestAnimationFrame(tick);
    const angle = phase + (2 * Math.PI * (performance.now() - began)) / PERIOD;
    $("time").value = (1 - Math.cos(angle)) / 2;
    draw();
  };
  tick();
}

/** Return a field as 16 numbers, or nothing once its error is shown. */
function read(field) {
  let numbers, complaint = "";
  try {
    const still = python.web.interpolator(field.value, new DOMMatrix(), SIZE);
    numbers = still(0);
    still.destroy();
  } catch (error) {
    complaint = causeOf(error);
  }
  $(`${field.id}-error`).textContent = complaint;
  field.setAttribute("aria-invalid", Boolean(complaint));
  return numbers;
}

/** Say what the two fields mean, where that may be a surprise. */
function remark() {
  if (!ends) return "The boxes still show the last valid pair of ends.";
  const remarks = fields.filter((field) => !field.value.trim())
    .map((field) => `The ${field.id} is empty, which means none: no transform.`);
  return remarks.join(" ");
}

function readEnds() {
  const found = fields.map(read);
  ends = found.every(Boolean) ? found : undefined;
  $("remark").textContent = remark();
  $("copied").textContent = "";
  $("keyframes").hidden = true;
  if (!ends) return;
  frame?.destroy();
  frame = python.web.interpolator(...texts(), SIZE);
  setEnds(texts(), ends);
  draw();
}

async function copyKeyframes() {
  let steps;
  try {
    if (!ends) throw new Error("an end is not valid");
    const frames = python.web.keyframes(...texts(), null, SIZE);
    // A rule eases each step separately, so a path of many steps must not be eased.
    const easing = frames.length > 2 ? " animation-timing-function: linear;" : "";
    steps = frames.map(({ offset, transform }) =>
      `  ${100 * offset}% { transform: ${transform};${easing} }`);
  } catch (error) {
    $("copied").textContent = `Nothing was copied, because ${causeOf(error)}.`;
    return;
  }
  const size = texts().join().includes("%") ? [`/* Percentages became px, for a box of ${SIDE}px by ${SIDE}px. */`] : [];
  const css = ["/* Play it with: animation: polar-path 1s; */", ...size,
    "@keyframes polar-path {", ...steps, "}", ""].join("\n");
  try {
    await navigator.clipboard.writeText(css);
    $("copied").textContent = `Copied ${steps.length} keyframes, which play with no Python.`;
  } catch {
    $("copied").textContent = "The clipboard is closed to this page. Copy it from here.";
    Object.assign($("keyframes"), { value: css, hidden: false }).select();
  }
}

function choose(preset) {
  PRESETS.forEach((each, k) => ($("presets").children[k].ariaPressed = String(each === preset)));
  $("note").textContent = preset?.note ?? "Your own pair of ends.";
  if (preset) [$("start").value, $("end").value] = [preset.start, preset.end];
  if (python) readEnds();
}

async function checkVectors() {
  if ($("check").ariaDisabled === "true") return;
  $("check").ariaDisabled = "true"; // Unlike `disabled`, this keeps the keyboard's focus.
  const failed = [];
  let total = 0;
  try {
    for await (const [name, count, failures] of python.conformance()) {
      total += count;
      failed.push(...failures);
      $("verdict").textContent = `Running: ${name}…`;
    }
    $("verdict").textContent =
      [`${total - failed.length} of ${total} cases pass in this browser.`, ...failed].join("\n");
  } catch (error) {
    $("verdict").textContent = `The vectors did not run: ${error.message}`;
  }
  $("check").ariaDisabled = "false";
}

for (const preset of PRESETS) {
  const button = document.createElement("button");
  button.textContent = preset.name;
  button.onclick = () => choose(preset);
  $("presets").append(button);
}
for (const name of ["q", "h"]) {
  $(name).append(...Array.from({ length: 9 }, () => document.createElement("span")));
}
for (const field of fields) field.oninput = () => choose(undefined);
$("play").onclick = () => play(!playing);
$("time").oninput = () => {
  play(false);
  draw();
};
$("copy").onclick = copyKeyframes;
$("check").onclick = checkVectors;
choose(PRESETS[0]);

const slow = setTimeout(() => {
  $("status").textContent = "Loading Python is taking long. A download may have stalled.";
  $("retry").hidden = false;
}, 20000);
try {
  python = await startPython();
  readEnds();
  $("status").textContent = python.version;
  $("controls").disabled = false;
  document.body.dataset.state = "ready";
  play(!matchMedia("(prefers-reduced-motion: reduce)").matches);
} catch (error) {
  $("status").textContent = `Python did not load: ${error.message}`;
  document.body.dataset.state = "failed";
}
clearTimeout(slow);
$("retry").hidden = document.body.dataset.state === "ready";
