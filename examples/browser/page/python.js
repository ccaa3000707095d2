// Pyodide, with polar3lite in it.

const { fetch } = globalThis;

/** Return all of a file, or throw an error that names it. */
export async function download(url) {
  const name = String(url).split("/").at(-1);
  try {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`${response.status} ${response.statusText}`);
    const bytes = await response.arrayBuffer();
    if (name.endsWith(".wasm") && !WebAssembly.validate(bytes)) throw new Error("it is damaged, or this browser cannot run it");
    return bytes;
  } catch (error) {
    throw new Error(`${name}: ${error.message}`);
  }
}

/** Pyodide waits for ever if one of its downloads fails, so they go through `download`. */
async function checkedPyodide() {
  const { loadPyodide } = await import("./pyodide/pyodide.mjs");
  return new Promise((resolve, reject) => {
    globalThis.fetch = (url) => download(url).then(
      (bytes) => new Response(bytes, { headers: { "Content-Type": "application/wasm" } }),
      (error) => new Promise(() => reject(error)),
    );
    loadPyodide().then(resolve, reject);
  }).finally(() => (globalThis.fetch = fetch));
}

export async function startPython() {
  const [pyodide, library] = await Promise.all([checkedPyodide(), download("polar3lite.zip")]);
  pyodide.unpackArchive(library, "zip");

  return {
    pyodide,
    version: `polar3lite ${pyodide.runPython("__import__('polar3lite').__version__")}`
      + ` on Pyodide ${pyodide.version}`,
    web: pyodide.pyimport("polar3lite.web"),

    /** Yield [name, count, failures] for each set, and let the page draw in between. */
    async *conformance() {
      pyodide.unpackArchive(await download("conformance.zip"), "zip");
      const sets = pyodide.runPython(`
        import importlib, json
        importlib.invalidate_caches()
        from conformance.run import results
        map(json.dumps, results())
      `);
      for (const set of sets) {
        yield JSON.parse(set);
        await new Promise((resume) => setTimeout(resume));
      }
    },
  };
}
