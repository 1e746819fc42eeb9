// Builds dist/: ES modules, CommonJS, and one file for a <script> tag. The WebAssembly module is
// embedded as text, so that it loads at once, and under any bundler.
import { buildSync } from "esbuild";
import { execFileSync } from "node:child_process";
import { copyFileSync, cpSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildModule } from "./webassembly.js";

const home = fileURLToPath(new URL("..", import.meta.url));
const root = join(home, "../..");
const dist = join(home, "dist");

const module = await buildModule(root, join(home, ".cache"));
writeFileSync(
  join(home, "src/module.generated.ts"),
  `export const moduleBase64: string = "${module.toString("base64")}";\n`,
);

rmSync(dist, { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "--project", home], { stdio: "inherit" });

cpSync(join(dist, "esm"), join(dist, "cjs"), { recursive: true });
writeFileSync(join(dist, "esm/package.json"), '{ "type": "module", "sideEffects": false }\n');
writeFileSync(join(dist, "cjs/package.json"), '{ "type": "commonjs" }\n');
buildSync({
  entryPoints: [join(dist, "esm/*.js")],
  outdir: join(dist, "cjs"),
  format: "cjs",
});
buildSync({
  entryPoints: [join(dist, "esm/index.js")],
  outfile: join(dist, "tilewright.min.js"),
  bundle: true,
  minify: true,
  globalName: "Tilewright",
  banner: { js: "/*! Tilewright, under the MIT licence */" },
  footer: { js: "var Marahel = Tilewright.Marahel;" },
});
copyFileSync(join(root, "LICENSE"), join(dist, "LICENSE"));

const kilobytes = (gzipSync(module).length / 1000).toFixed(0);
console.error(`built the tilewright package; its WebAssembly module is ${kilobytes} KB gzipped`);
