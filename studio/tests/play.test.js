import assert from "node:assert/strict";
import { describe, it } from "node:test";
import {
  COIN_GAME,
  COIN_LEVEL,
  editor,
  exported,
  gapLevel,
  onPage,
  press,
  useStudio,
  write,
} from "./support.js";

describe("playing", () => {
  const visit = useStudio();

  it("plays a VGDL level by keyboard and by agent", () =>
    onPage(visit(), async (page) => {
      await press(page, "Games");
      await write(page, COIN_GAME.replace("stepBack", "stepBak"), "Game");
      assert.match(
        await page.locator(".editor").first().locator(".problem.error").textContent(),
        /^8:19/,
      );
      await write(page, COIN_GAME, "Game");
      await write(page, COIN_LEVEL, "Game level");
      await page.locator(".stage:not(.stale)").waitFor();
      await press(page, "Play");
      await page.keyboard.press("ArrowRight");
      await page.keyboard.press("ArrowRight");
      await page.getByText("You won").waitFor();
      assert.match(await page.getByRole("region", { name: "State" }).textContent(), /Score2Tick/);
      await press(page, "Watch the agent");
      await page.getByText("The agent won").waitFor();
    }));

  it("plays a platformer level by keyboard and by agent, and says if it can be won", () =>
    onPage(visit(), async (page) => {
      const runRight = async (ending) => {
        await page.getByText("Can be won").waitFor();
        await press(page, "Play");
        await page.keyboard.down("Shift");
        await page.keyboard.down("ArrowRight");
        await page.getByText(ending).waitFor();
        await page.keyboard.up("ArrowRight");
        await page.keyboard.up("Shift");
      };
      await press(page, "Platformer");
      await write(page, gapLevel(0), "Platformer level");
      await runRight("You won");
      await write(page, gapLevel(4), "Platformer level");
      await runRight("You lost");
      await press(page, "Watch the agent");
      await page.getByText("The agent won").waitFor();

      await write(page, "-X-\n".repeat(13) + "XXX", "Platformer level");
      await page.getByText(/No win/).waitFor();
      await editor(page, "Platformer level").press("Control+Home");
      await page.keyboard.type("o");
      assert.match(await exported(page, "Level"), /^oX-\n-X-\n/);
    }));
});
