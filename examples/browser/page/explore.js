// The controls of the second page, and its address.

import { PRESETS } from "./explore-presets.js";
import { show } from "./explore-results.js";

const $ = (id) => document.getElementById(id);
const MAX_ORDER = 16;
const MAX_TEXT = 50000;
const OPTION = /--(?:no-)?(?:header|index|pose)|--order (?:row|column)|--shape [1-9]\d{0,5}x[1-9]\d{0,5}/g;
const worker = new Worker("explore-worker.js", { type: "module" });
// The input that waits for Python, and whether Python is at work or still loading.
let wanted, busy = true, typing;

function setState(state, error = "") {
  document.body.dataset.state = state;
  $("results").hidden = true;
  $("progress").textContent = state === "computing" ? "Computing…" : "";
  $("error").textContent = error;
  $("text").ariaInvalid = String(Boolean(error));
  $("choices").replaceChildren(...choicesIn(error).map((choice) =>
    button(choice, () => go($("text").value, `${$("options").value} ${choice}`.trim(), true))));
}

function button(textContent, onclick) {
  return Object.assign(document.createElement("button"), { textContent, onclick });
}

/** Return the options that one of the reader's messages offers. */
function choicesIn(message) {
  const spelled = message.replace(/'[^']*'/g, "")
    .replace(/--order(?! row| column)/, "--order row or --order column");
  const flat = /(--shape \S+) and --order row or --order column/;
  const shape = spelled.match(flat)?.[1];
  const orders = shape ? [`${shape} --order row`, `${shape} --order column`] : [];
  return [...new Set([...orders, ...spelled.replace(flat, "").match(OPTION) ?? []])];
}

function send() {
  if (busy || !wanted) return;
  worker.postMessage([...wanted, MAX_ORDER]);
  [wanted, busy] = [undefined, true];
}

/** Show the matrix that the address holds. */
function load() {
  clearTimeout(typing);
  typing = wanted = undefined;
  const address = new URLSearchParams(location.hash.slice(1));
  const text = $("text").value = address.get("a") ?? PRESETS[0].text;
  const options = $("options").value = address.get("options") ?? "";
  const preset = PRESETS.find((each) => each.text === text);
  PRESETS.forEach((each, k) => ($("presets").children[k].ariaPressed = String(each === preset)));
  $("note").textContent = preset?.note ?? "Your own matrix.";
  if (document.body.dataset.state === "failed") return;
  const unknown = options.replace(OPTION, "").trim();
  if (unknown) return setState("refused", `This page has no option '${unknown.slice(0, 40)}'.`);
  if (text.length > MAX_TEXT) return setState("refused", `The text is too long for order ${MAX_ORDER}.`);
  setState("computing");
  wanted = [text, options.match(OPTION)?.join(" ") ?? ""];
  send();
}

function go(a, options, refocus) {
  const hash = `#${new URLSearchParams(options ? { a, options } : { a })}`;
  if (hash !== location.hash) history.pushState(null, "", hash);
  load();
  if (refocus) $("options").focus(); // The button that had the focus is gone.
}

function fail(cause) {
  setState("failed");
  $("status").textContent = `Python did not load: ${cause}`;
  $("retry").hidden = false;
}

worker.onerror = () => fail("the scripts of this page did not run");
worker.onmessage = ({ data }) => {
  if (data.broken) return fail(data.broken);
  busy = false;
  if (data.version) $("status").textContent = data.version;
  else if (!wanted && !typing && document.body.dataset.state === "computing") {
    setState(data.error ? "refused" : "ready", data.error);
    if (!data.error) show(data);
  }
  send();
};

$("text").oninput = $("options").oninput = ({ target }) => {
  if (target === $("text")) $("options").value = ""; // They settled the reading of another text.
  if (document.body.dataset.state !== "failed") setState("computing");
  clearTimeout(typing);
  typing = setTimeout(() => go($("text").value, $("options").value), 500);
};
$("presets").append(...PRESETS.map(({ name, text }) => button(name, () => go(text, ""))));
addEventListener("popstate", load);
load();
