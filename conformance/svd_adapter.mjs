// A port in JavaScript, behind the grader's protocol.
//
//     python3 tools/grade.py -- node conformance/svd_adapter.mjs

import { createInterface } from "node:readline";

import { answer } from "./svd_port.mjs";

for await (const line of createInterface({ input: process.stdin })) {
  const [op, ...words] = line.split(" ");
  const [rows, cols, ...flat] = words.map((word) => Number(word.replace("inf", "Infinity")));
  console.log([answer(op, rows, cols, flat)].flat().join(" "));
}
