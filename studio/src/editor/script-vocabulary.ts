// The words that completion offers, each with a hint.
export type Words = Record<string, string>;

/** By the path of the object, as script-outline.ts writes it. */
export const KEYS: Record<string, Words> = {
  "": {
    metadata: "the map's size",
    entities: "what a tile can be",
    neighborhoods: "shapes for rules to use",
    regions: "how to divide the map",
    prefabs: "ready-made pieces to stamp",
    explorers: "the passes that make the level",
    require: "conditions on the finished level",
    attempts: "tries at meeting require",
  },
  "/metadata": {
    min: "smallest size, as 40x30",
    max: "largest size",
    minDimension: "smallest size (2017 dialect)",
    maxDimension: "largest size (2017 dialect)",
    dimension: "fixed size (2017 dialect)",
  },
  "/entities/*": {
    color: "as #rrggbb",
    glyph: "its character in text",
    min: "fewest in a level",
    max: "most in a level",
  },
  "/regions": { type: "the divider", number: "how many regions", parameters: "their sizes" },
  "/regions/parameters": {
    min: "smallest region",
    max: "largest region",
    trials: "tries for each, in sampling",
  },
  "/prefabs/*": {
    rows: "the piece, as characters",
    legend: "each character's entity",
    keep: "the character that changes nothing",
    on: "what it may be stamped on",
    rotate: "also turned",
    mirror: "also mirrored",
  },
  "/explorers/*": {
    type: "the order of visits",
    region: "where it works",
    parameters: "budgets and settings",
    rules: "conditions -> changes",
  },
  "/explorers/*/region": {
    name: "map, all, some, or indices",
    number: "how many, for some",
    border: "a margin to leave",
    borderType: "what lies outside",
  },
  "/explorers/*/parameters": {
    repeats: "passes to make",
    replace: "same, or buffer",
    out: "the entity outside the region",
    tiles: "most visits in a pass",
    changes: "most firings in a pass",
    directions: "the steps it may take",
    change: "how readily it turns",
    heuristics: "it goes where these are lowest",
    entities: "the areas to join",
    type: "which areas a connector joins",
    iterations: "passes to make (2017 dialect)",
    numberOfTiles: "visits of random (2017 dialect)",
    number: "of agents (2017 dialect)",
    lifespan: "an agent's steps (2017 dialect)",
    allowed: "where agents may go (2017 dialect)",
    start: "where sequential starts",
    percentage: "the share that sequential visits",
    exploration: "sequential's breadth-first order",
  },
};

const REGIONS: Words = { map: "the whole map", all: "each region" };

/** By the path of the value. */
export const VALUES: Record<string, Words> = {
  "/regions/type": {
    bsp: "split in two, again and again",
    equal: "a grid",
    sampling: "scattered rectangles",
  },
  "/explorers/*/type": {
    horz: "row by row",
    vert: "column by column",
    narrow_rand: "a random tile each visit",
    wide_rand: "every tile, in random order",
    wide_heur: "every tile, best first",
    drunk: "a random walk",
    turtle_heur: "a walk toward the best neighbour",
    connect: "joins all areas",
    connector: "joins areas by shortest paths",
    sequential: "in order from a start",
    agent: "walkers",
    random: "random tiles",
  },
  "/explorers/*/region": REGIONS,
  "/explorers/*/region/name": { ...REGIONS, some: "a few regions, at random" },
  "/explorers/*/parameters/replace": {
    same: "rules see changes at once",
    buffer: "rules see the last pass",
  },
  "/explorers/*/parameters/type": {
    short: "least total length",
    random: "at random",
    hub: "all to one",
    full: "all to all",
  },
};

export const NEIGHBORHOODS: Words = {
  self: "this tile",
  plus: "the cross",
  all: "the 3x3 square",
  left: "the tile to the left",
  right: "the tile to the right",
  up: "the tile above",
  down: "the tile below",
  horz: "left and right",
  vert: "above and below",
};

export const ENTITY_GROUPS: Words = {
  any: "any tile inside",
  entity: "any declared entity",
  unknown: "not yet written",
  out: "outside the region",
};

export const ESTIMATORS: Words = {
  random: "0 to 1",
  noise: "Perlin noise; noise5 is coarser",
  dist: "(list): to the nearest such tile",
  minDist: "(list): to the nearest",
  maxDist: "(list): to the farthest",
  avgDist: "(list): on average",
  areas: "(list): how many separate areas",
  path: "(from, to, over): the shortest walk",
  percent: "share of visits made",
  cpercent: "share of firings made",
  rpercent: "share of repeats made",
  complete: "share of the work done",
  isConnected: "(list): at most one area",
  isEven: "(number)",
  isOdd: "(number)",
  isSingular: "(number): equals 1",
  fits: "(prefab): there is room here",
};

export const EXECUTERS: Words = { stamp: "(prefab): places it here" };
