// What the page shows of one answer from explore.py.

const $ = (id) => document.getElementById(id);
const MARKS = ["circle", "rect", "rectRot", "triangle", "cross", "crossRot", "star", "line", "rectRounded"];
const DASHES = [[], [8, 4], [2, 3]];
const FLOOR = 1e-17; // A loss of zero is drawn here.
const hidden = new Set();
let chosen = "newton";

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function number(x, digits = 8) {
  if (x === null) return "∞";
  if (typeof x === "string") return x;
  if (typeof x === "number") return String(Number(x.toPrecision(digits))).replace("-", "−");
  return `${number(x.re, digits)} ${x.im < 0 ? "−" : "+"} ${number(Math.abs(x.im), digits)}i`;
}

const small = (x) => (x === null ? "∞" : x.toExponential(1));

/** Return a matrix with its name. It scrolls sideways, by keyboard too, where it does not fit. */
function matrix(name, rows, digits) {
  const table = element("table", ...rows.map((row) =>
    element("tr", ...row.map((x) => element("td", number(x, digits))))));
  const view = Object.assign(element("div", table), { className: "numbers", tabIndex: 0, role: "group" });
  view.ariaLabel = view.dataset.name = name;
  return element("div", element("h3", name), view);
}

const facts = (pairs) => element("dl", ...pairs.flatMap(([name, value]) =>
  [element("dt", name), element("dd", value)]));

Chart.defaults.color = "#a2aec9";
const grid = { color: "#2b3654" };
const chart = new Chart($("plot"), {
  type: "line",
  options: {
    animation: false,
    maintainAspectRatio: false,
    plugins: { legend: { onClick: null, labels: { usePointStyle: true } } },
    scales: {
      x: { type: "linear", min: 1, grid, ticks: { precision: 0 }, title: { display: true, text: "step" } },
      y: { type: "logarithmic", grid, ticks: { maxTicksLimit: 7, callback: (y) => y.toExponential(0) } },
    },
  },
});

function draw(methods) {
  chart.data.datasets = methods.map(({ name, losses }, k) => ({
    label: name,
    data: losses.map((y, step) => ({ x: step + 1, y: y === null ? null : Math.max(y, FLOOR) })),
    hidden: hidden.has(name),
    borderColor: `hsl(${165 + 40 * k} 75% 68%)`,
    backgroundColor: k === 8 ? "#e9edf7" : "transparent",
    borderDash: DASHES[k % 3],
    borderWidth: 1.5,
    pointStyle: MARKS[k],
    pointRadius: 5,
  }));
  chart.update();
}

function showIterates(methods) {
  const { iterates, losses } = methods.find(({ name }) => name === chosen);
  $("iterates-title").textContent = `The iterates of ${chosen}`;
  $("iterates").replaceChildren(...iterates.map((x, k) => {
    const summary = element("summary", `X${k + 1}, with a loss of ${small(losses[k])}`);
    const details = element("details", summary);
    // There can be 200 iterates, so each is laid out only when it is opened.
    details.ontoggle = () => {
      if (details.open && details.children.length === 1) details.append(matrix(`X${k + 1}`, x, 17));
    };
    details.open = k < 2;
    details.ontoggle();
    return details;
  }));
  if (!iterates.length) $("iterates").textContent = "It has no iterates for this matrix.";
}

function methodRow({ name, losses, backward_error: backward, failure }, methods) {
  const input = (settings) => Object.assign(document.createElement("input"), settings);
  const shown = input({ type: "checkbox", checked: !hidden.has(name), ariaLabel: `Plot ${name}` });
  shown.onchange = () => {
    hidden[shown.checked ? "delete" : "add"](name);
    draw(methods);
  };
  const choice = input({ type: "radio", name: "chosen", checked: name === chosen });
  choice.onchange = () => {
    chosen = name;
    showIterates(methods);
  };
  const cells = failure
    ? [Object.assign(element("td", failure), { colSpan: 3, className: "error" })]
    : [losses.length, losses.length ? small(losses.at(-1)) : "–", small(backward)].map((x) => element("td", x));
  const heading = Object.assign(element("th", element("label", choice, name)), { scope: "row" });
  return element("tr", element("td", shown), heading, ...cells);
}

export function show(found) {
  $("results").hidden = false;
  $("notes").textContent = found.notes.filter(Boolean).join(". ");
  $("factors").replaceChildren(...["a", "q", "h"].map((key) => matrix(key.toUpperCase(), found[key])));
  $("facts").replaceChildren(facts([
    ["backward error", small(found.backward_error)],
    ["loss of orthogonality", small(found.orthogonality_error)],
    ["singular values", found.sigma.map((x) => number(x)).join(", ")],
    ["default method", found.method],
  ]));
  $("quaternion").hidden = !found.stages;
  const { B, ...stages } = found.stages ?? {};
  $("stages").replaceChildren(...(B ? [
    matrix("B", B),
    facts(Object.entries(stages).map(([name, x]) => [name, [x].flat().map((y) => number(y, 17)).join(", ")])),
  ] : []));
  $("methods").replaceChildren(...found.methods.map((method) => methodRow(method, found.methods)));
  draw(found.methods);
  showIterates(found.methods);
}
