// Times a JavaScript peer, and prints microseconds of CPU time a level, a line for each script.
// usage: node peers.js marahel|rot LIBRARY FILE
// FILE is a script, or lines of JSON that each have a "script" (.jsonl).
"use strict";
const fs = require("fs");
const path = require("path");

const ROUNDS = 5;

function cpuMicroseconds() {
  const usage = process.cpuUsage();
  return usage.user + usage.system;
}

function timeRound(generate, microseconds) {
  const start = cpuMicroseconds();
  let levels = 0;
  do {
    generate();
    levels++;
  } while (cpuMicroseconds() - start < microseconds);
  return (cpuMicroseconds() - start) / levels;
}

// The best of several rounds, after one that warms the compiler up.
function time(generate, roundMicroseconds) {
  timeRound(generate, 3 * roundMicroseconds);
  return Math.min(...Array.from({ length: ROUNDS }, () => timeRound(generate, roundMicroseconds)));
}

// Each takes the library's path, and gives a function from a script to its generator.
const peers = {
  marahel(library) {
    const marahel = new Function(`${fs.readFileSync(library, "utf8")}\nreturn Marahel;`)();
    return (script) => {
      marahel.initialize(script);
      return () => marahel.generate(true);
    };
  },

  // The cave's rule in terms of open tiles, since rot.js counts the outside as dead.
  rot(library) {
    const rot = require(path.resolve(library));
    return (script) => {
      const [width, height] = script.metadata.min.split("x").map(Number);
      return () => {
        const cave = new rot.Map.Cellular(width, height, {
          born: [5, 6, 7, 8],
          survive: [4, 5, 6, 7, 8],
        });
        cave.randomize(0.55);
        for (let repeat = 0; repeat < 5; repeat++) {
          cave.create();
        }
      };
    };
  },
};

const [peer, library, file] = process.argv.slice(2);
const text = fs.readFileSync(file, "utf8");
const many = file.endsWith(".jsonl");
const scripts = many
  ? text
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line).script)
  : [JSON.parse(text)];
const generatorOf = peers[peer](library);
for (const script of scripts) {
  console.log(time(generatorOf(script), many ? 20e3 : 200e3));
}
