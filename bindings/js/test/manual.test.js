import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { read, root } from "./support.js";

test("the manual's programs run, and print something", () => {
  const programs = [...read("docs/javascript.md").matchAll(/^```js\n([^]*?)^```/gm)];
  assert.ok(programs.length > 0);
  for (const [, input] of programs) {
    const options = { cwd: root, input, encoding: "utf8" };
    assert.doesNotMatch(
      execFileSync(process.execPath, ["--input-type=module"], options),
      /^$|undefined/,
    );
  }
});
