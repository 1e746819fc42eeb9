// Compiles libtilewright and the glue in native/ to one WebAssembly module.
import { execFile, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, readdirSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, relative } from "node:path";
import { promisify } from "node:util";

const CORE_FOLDERS = ["base", "level", "marahel", "vgdl", "platformer"];
const PACKAGES = "clang lld wasi-libc libclang-rt-dev-wasm32";
const STACK_BYTES = 1 << 20;

const clang = process.env.WASM_CLANG ?? "clang";
const target = ["--target=wasm32-wasi", `--sysroot=${process.env.WASI_SYSROOT ?? "/usr"}`];
const compileFlags = [
  ...["-std=c11", "-O2", "-DNDEBUG", "-Wall", "-ffp-contract=off"],
  ...["-msimd128", "-mbulk-memory", "-msign-ext", "-mnontrapping-fptoint"],
  ...["-fvisibility=hidden", "-Iinclude", "-Isrc"],
];
const linkFlags = [
  "-mexec-model=reactor",
  "-Wl,--export-dynamic,--strip-all",
  // With the stack first, an overflow traps instead of overwriting data.
  `-Wl,--stack-first,-z,stack-size=${STACK_BYTES}`,
];

/** @type {(folder: string) => string[]} */
const sourcesIn = (folder) =>
  readdirSync(folder)
    .sort()
    .map((name) => join(folder, name))
    .flatMap((path) => (statSync(path).isDirectory() ? sourcesIn(path) : [path]))
    .filter((path) => path.endsWith(".c"));

/** @type {(command: string[], folder: string) => Promise<void>} */
async function run([program, ...options], folder) {
  try {
    process.stderr.write((await promisify(execFile)(program, options, { cwd: folder })).stderr);
  } catch (cause) {
    throw new Error(
      `cannot build the WebAssembly module, which needs these Debian packages: ${PACKAGES} ` +
        "(elsewhere, point WASM_CLANG and WASI_SYSROOT at wasi-sdk)",
      { cause },
    );
  }
}

/**
 * @param {string} root the top of the source tree
 * @param {string} work a folder for the objects and the module
 * @returns {Promise<Buffer>}
 */
export async function buildModule(root, work) {
  mkdirSync(work, { recursive: true });
  const compiler = spawnSync("ccache", ["--version"]).error ? [clang] : ["ccache", clang];
  const sources = [...CORE_FOLDERS.map((name) => `src/${name}`), "bindings/js/native"]
    .flatMap((folder) => sourcesIn(join(root, folder)))
    .map((path) => relative(root, path));
  /** @type {(source: string) => string} */
  const objectOf = (source) => relative(root, join(work, `${source.replace(/[\\/]/g, "-")}.o`));

  const waiting = [...sources];
  const compileWaiting = async () => {
    for (let source; (source = waiting.pop());) {
      const files = ["-c", source, "-o", objectOf(source)];
      await run([...compiler, ...target, ...compileFlags, ...files], root);
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, compileWaiting));

  const module = join(work, "tilewright.wasm");
  await run([clang, ...target, ...linkFlags, ...sources.map(objectOf), "-o", module], root);
  return readFileSync(module);
}
