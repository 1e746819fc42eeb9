import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../../..", import.meta.url));
export const command = resolve(root, process.env.TILEWRIGHT ?? "build/tilewright");

/** What the native command prints. */
export function tilewright(words, input = "") {
  const options = { cwd: root, input, encoding: "utf8", maxBuffer: 1 << 28, stdio: "pipe" };
  return execFileSync(command, words.map(String), options);
}

export const read = (path) => readFileSync(resolve(root, path), "utf8");

export function filesIn(folder, ending) {
  const names = readdirSync(join(root, folder)).filter((name) => name.endsWith(ending));
  if (names.length === 0) throw new Error(`no ${ending} files in ${folder}`);
  return names.sort().map((name) => `${folder}/${name}`);
}

export function scratchFolder(test) {
  const folder = mkdtempSync(join(tmpdir(), "tilewright "));
  test.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

export const ROOMS = `{
  metadata: {min: "30x20", max: "30x20"},
  entities: ["solid", "empty"],
  regions: {type: "bsp", number: 4, parameters: {min: "6x6", max: "14x10"}},
  explorers: [
    {type: "horz", rules: ["self(any) -> self(solid)"]},
    {type: "vert", region: "all", rules: ["all(out) == 0 -> self(empty)"]},
    {type: "connect", parameters: {entities: "empty"}, rules: ["self(solid) -> self(empty)"]}
  ]
}`;

export const COIN_GAME = `BasicGame
  SpriteSet
    coin > Immovable color=GOLD
    avatar > MovingAvatar
  LevelMapping
    c > coin
  InteractionSet
    avatar wall > stepBack
    coin avatar > killSprite scoreChange=2
  TerminationSet
    SpriteCounter stype=coin limit=0 win=True
`;
export const COIN_LEVEL = "wwwww\nwA cw\nwwwww\n";

/** A platformer level with a gap of `gap` tiles. */
export function gapLevel(gap) {
  const ground = "X".repeat(10) + "-".repeat(gap) + "X".repeat(10);
  return `${"-".repeat(ground.length)}\n`.repeat(13) + `${ground}\n`;
}
