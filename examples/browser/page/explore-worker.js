// Python runs here, so that the page stays responsive.

import { download, startPython } from "./python.js";

// The command line's reader gives the matrix, and explore.py does the rest.
const ANSWER = `
import json
from explore import explore
from polar3lite._cli.command import parser
from polar3lite._cli.interpret import interpret

def answer(text, options, most):
    notes = []
    try:
        given = interpret(text, parser().parse_args(options.split()), notes)
        m, n = len(given["a"]), len(given["a"][0])
        if max(m, n) > most:
            raise ValueError(f"this matrix is {m}x{n}, but this page takes orders up to {most}")
        found = {**explore(given["a"]), "notes": notes + [given.get("note", "")]}
    except (ValueError, ArithmeticError) as error:
        found = {"error": str(error)}
    text = json.dumps(found, default=lambda z: {"re": z.real, "im": z.imag})
    return json.dumps(json.loads(text, parse_constant=lambda name: None))

answer
`;

try {
  const [{ pyodide, version }, source] = await Promise.all([startPython(), download("explore.py")]);
  pyodide.FS.writeFile("explore.py", new Uint8Array(source));
  const answer = pyodide.runPython(ANSWER);
  onmessage = ({ data }) => {
    try {
      postMessage(JSON.parse(answer(...data)));
    } catch (error) {
      postMessage({ error: error.message.trim().split("\n").at(-1) });
    }
  };
  postMessage({ version });
} catch (error) {
  postMessage({ broken: error.message });
}
