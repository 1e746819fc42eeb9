import assert from "node:assert/strict";
import { join } from "node:path";
import { describe, it } from "node:test";
import { eventually, onPage, press, read, scratchFolder, serve, useStudio } from "./support.js";

const SMALL = [
  "--width",
  20,
  "--generations",
  1,
  "--runs",
  1,
  "--count",
  3,
  "--threads",
  1,
  "--seed",
  1,
];

async function tune(test, path) {
  const session = await serve("platformer", "tune", path, "--browser", ...SMALL);
  test.after(() => session.stop());
  return session;
}

const ratingsIn = (path) => [...read(path).matchAll(/"rating": ?(\d+)/g)].map(([, n]) => Number(n));

/** A scripted rater. */
async function rate(page, number, rating) {
  await page.getByText(`Level ${number} of 3`).waitFor();
  await page.getByRole("radio", { name: String(rating), exact: true }).check();
  await press(page, "Save rating");
}

describe("platformer tune --browser", () => {
  const visit = useStudio();

  it("lets levels be played and rated, saves each rating at once, and resumes", async (t) => {
    const path = join(scratchFolder(t), "tuning.json");
    const first = await tune(t, path);
    await onPage(visit(first.address), async (page) => {
      await page.getByText("Progress 0%").waitFor();
      await press(page, "Play");
      await page.keyboard.down("ArrowRight");
      await page.getByText(/Progress [1-9]/).waitFor();
      await page.keyboard.up("ArrowRight");
      await rate(page, 1, 12);
      await page.getByText("Level 2 of 3").waitFor();
      assert.deepEqual(ratingsIn(path), [12]);
      await press(page, "Stop for now");
      await page.getByText("1 of 3 levels are rated").waitFor();
    });
    assert.equal(await first.exit, 0, first.output());

    const second = await tune(t, path);
    await onPage(visit(second.address), async (page) => {
      await rate(page, 2, 1);
      await rate(page, 3, 15);
      await page.getByText("the best rating, 15").waitFor();
    });
    assert.equal(await second.exit, 0, second.output());
    assert.deepEqual(ratingsIn(path), [12, 1, 15]);
  });

  it("takes only a rating in range, for the level shown, from its own page", async (t) => {
    const path = join(scratchFolder(t), "tuning.json");
    const { origin, hash } = new URL((await tune(t, path)).address);
    const session = `${origin}/session/${hash.replace("#session=", "")}`;
    const shows = (number) =>
      eventually(async () => assert.equal((await (await fetch(session)).json()).number, number));
    const post = async (body, Origin = origin, url = session) =>
      (await fetch(url, { method: "POST", body, headers: { Origin } })).status;

    await shows(1);
    const good = '{"number": 1, "rating": 7}';
    for (const body of [
      "",
      "[",
      "{}",
      "7",
      ...[0, 16, 7.5, null].map((bad) => good.replace(7, bad)),
    ]) {
      assert.equal(await post(body), 409, body);
    }
    assert.equal(await post(good, "http://site.example"), 403);
    assert.equal(await post(good, origin, `${origin}/session/${"0".repeat(32)}`), 404);
    assert.equal(await post(good), 200);
    await shows(2);
    assert.equal(await post(good), 409);
    assert.deepEqual(ratingsIn(path), [7]);
  });
});
