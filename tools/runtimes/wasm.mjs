// Run a Python script from this checkout on a WebAssembly runtime, under Node:
//
//     node tools/runtimes/wasm.mjs {pyodide,micropython} SCRIPT [ARGUMENT ...]

import { readdirSync, readFileSync, readSync, statSync, writeSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const [name, script, ...args] = process.argv.slice(2);

const pending = { bytes: Buffer.alloc(1 << 16), next: 0, end: 0 };
function readByte() {
  if (pending.next === pending.end) {
    pending.next = 0;
    pending.end = readSync(0, pending.bytes);
  }
  return pending.end ? pending.bytes[pending.next++] : null;
}

async function load() {
  if (name === "pyodide") {
    // Otherwise Pyodide sleeps for 100 ms whenever a pipe is not ready.
    for (const stream of [process.stdin, process.stdout]) stream._handle?.setBlocking(true);
    return (await import("pyodide")).loadPyodide();
  }
  const { loadMicroPython } = await import(
    "@micropython/micropython-webassembly-pyscript/micropython.mjs"
  );
  return loadMicroPython({ stdin: readByte, stdout: (line) => writeSync(1, line + "\n") });
}

function copyIn(fs, path) {
  if (statSync(join(root, path)).isDirectory()) {
    fs.mkdirTree(`/checkout/${path}`);
    for (const entry of readdirSync(join(root, path))) {
      if (!["node_modules", "__pycache__"].includes(entry)) copyIn(fs, `${path}/${entry}`);
    }
  } else {
    fs.writeFile(`/checkout/${path}`, readFileSync(join(root, path)));
  }
}

const python = await load();
for (const folder of ["polar3lite", "conformance", "examples", "tests", "tools"]) {
  copyIn(python.FS, folder);
}
python.FS.chdir("/checkout");
const path = `/checkout/${relative(root, resolve(script))}`;
try {
  python.runPython(`
import sys
sys.argv[:] = ${JSON.stringify([path, ...args])}
sys.path[:0] = ["/checkout", ${JSON.stringify(dirname(path))}]
__file__ = sys.argv[0]
`);
  python.runPython(readFileSync(script, "utf8"));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
