// Pyodide, with polar3lite in it.

async function download(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url}: ${response.status} ${response.statusText}`);
  return response.arrayBuffer();
}

export async function startPython() {
  const { loadPyodide } = await import("./pyodide/pyodide.mjs");
  const [pyodide, library] = await Promise.all([loadPyodide(), download("polar3lite.zip")]);
  pyodide.unpackArchive(library, "zip");

  return {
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
