// Read CSS from standard input, and print what each minifier makes of it, as a JSON object.

import { readFileSync } from "node:fs";
import cssnano from "cssnano";
import { transformSync } from "esbuild";
import { transform } from "lightningcss";
import postcss from "postcss";

const css = readFileSync(0, "utf8");
console.log(JSON.stringify({
  esbuild: transformSync(css, { loader: "css", minify: true }).code,
  cssnano: (await postcss([cssnano()]).process(css, { from: undefined })).css,
  lightningcss: transform({ code: Buffer.from(css), minify: true }).code.toString(),
}));
