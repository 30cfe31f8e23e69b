// Runs ruff on the named Python files. Debian 12 has no ruff, so this uses its WebAssembly build.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const require = createRequire(new URL("../out/ruff/", import.meta.url));
const { Workspace, PositionEncoding } = require("@astral-sh/ruff-wasm-nodejs");
const ruff = new Workspace({ "line-length": 100 }, PositionEncoding.Utf32);

for (const file of process.argv.slice(2)) {
  const source = readFileSync(file, "utf8");
  const faults = ruff.check(source).map((fault) => `${fault.start_location.row}: ${fault.message}`);
  if (ruff.format(source) !== source) faults.push("1: not formatted as ruff would");
  for (const fault of faults) {
    console.error(`${file}:${fault}`);
    process.exitCode = 1;
  }
}
