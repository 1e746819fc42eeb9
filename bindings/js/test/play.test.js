import assert from "node:assert/strict";
import { test } from "node:test";
import { PlatformerCourse, PlatformerKey, VgdlGame } from "tilewright";
import { COIN_GAME, COIN_LEVEL, gapLevel } from "./support.js";

test("a VGDL state steps, and its copy is apart from it and outlives the game", () => {
  const game = new VgdlGame(COIN_GAME);
  const state = game.start(COIN_LEVEL, { seed: 1 });
  assert.deepEqual(state.actions.sort(), ["D", "L", "R", "U"]);
  assert.equal(state.step("R"), "running");
  const copy = state.copy();
  assert.deepEqual([state.step("R"), state.score, state.ticks], ["win", 2, 2]);
  assert.equal(game.start(state.level).ticks, 0);
  game.dispose();
  state.dispose();
  new VgdlGame(COIN_GAME.replaceAll("coin", "other"));
  const avatar = copy.sprites().find(({ type }) => game.types[type].name === "avatar");
  assert.deepEqual([avatar.x, avatar.y, copy.result], [2, 1, "running"]);
  assert.equal(copy.step(copy.suggest({ seed: 1 })), "win");
  assert.throws(() => copy.step("left"), /one of N, U, D, L, R, A/);
  assert.throws(() => state.score, /disposed/);
});

test("errors in games and levels have their place", () => {
  assert.throws(() => new VgdlGame(COIN_GAME.replace("stepBack", "stepBak")), /8:19.*stepBack/);
  assert.throws(() => new PlatformerCourse("---\nXZX\n", { file: "a.txt" }), /a\.txt:2:2/);
});

test("the platformer solver's actions win, where walking falls in", () => {
  const course = new PlatformerCourse(gapLevel(4));
  const { result, actions } = course.solve();
  assert.equal(result, "win");
  const state = course.start();
  const walker = state.copy();
  course.dispose();
  assert.equal(actions.map((action) => state.step(action)).at(-1), "win");
  for (let frame = 0; frame < 200; frame++) walker.step(PlatformerKey.right);
  assert.equal(walker.observe().result, "loss");
  assert.deepEqual([walker.tile(0, 13), walker.tile(10, 13), walker.tile(23, 12)], ["X", "-", "|"]);
});

test("a wider gap has a tighter window, and a search can be limited or cancelled", () => {
  const [narrow, wide] = [2, 7].map((gap) =>
    new PlatformerCourse(gapLevel(gap)).difficulty({ runs: 5 }),
  );
  assert.ok(wide.tightestWindow < narrow.tightestWindow);
  const impossible = new PlatformerCourse(gapLevel(30));
  assert.equal(impossible.solve({ maxNodes: 50 }).result, "budget_spent");
  assert.throws(() => impossible.solve({ shouldCancel: () => true }), { code: "cancelled" });
});
