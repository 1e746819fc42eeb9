import { strToU8, zipSync } from "fflate";
import type { Format, LevelData } from "tilewright";
import type { Export } from "../shell/workspace";
import { Engine } from "../worker/engine";

/** Its own worker, so that typing cannot abandon a download. */
const engine = new Engine();

const textFile =
  (format: Format, extension: string) =>
  async (level: LevelData, stem: string): Promise<File> =>
    new File([await engine.run("formatLevel", level, format, "")], `${stem}.${extension}`);

async function picture(level: LevelData, stem: string): Promise<File> {
  return new File([await engine.run("levelPng", level)], `${stem}.png`);
}

const tiledArchive =
  (format: Format) =>
  async (level: LevelData, stem: string): Promise<File> => {
    const tileset = `${stem}-tileset.png`;
    const image = await engine.run("tilesetPng", level);
    const archive = zipSync({
      [`${stem}.${format}`]: strToU8(await engine.run("formatLevel", level, format, tileset)),
      [tileset]: new Uint8Array(await image.arrayBuffer()),
    });
    return new File([new Uint8Array(archive)], `${stem}-${format}.zip`);
  };

const LEVEL_FORMATS = [
  { label: "Picture", hint: ".png", make: picture },
  { label: "Text", hint: ".txt", make: textFile("text", "txt") },
  { label: "JSON", hint: ".json", make: textFile("json", "json") },
  { label: "JSON Lines", hint: ".jsonl", make: textFile("jsonl", "jsonl") },
  { label: "CSV", hint: ".csv", make: textFile("csv", "csv") },
  { label: "Tiled map", hint: ".tmx + tileset", make: tiledArchive("tmx") },
  { label: "Tiled JSON map", hint: ".tmj + tileset", make: tiledArchive("tmj") },
];

/** Without a level, the rows are there but cannot be chosen. */
export function levelExports(level: LevelData | undefined, stem: string): Export[] {
  return LEVEL_FORMATS.map(({ label, hint, make }) => ({
    label,
    hint,
    make: level && (() => make(level, stem)),
  }));
}
