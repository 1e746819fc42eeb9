// Takes the manual's picture of the studio: node studio/tests/screenshot.js docs/images/studio.png
import { launchBrowser, press, serve, settled } from "./support.js";

const server = await serve("studio");
const browser = await launchBrowser();
try {
  const page = await browser.newPage({
    viewport: { width: 1560, height: 930 },
    deviceScaleFactor: 1.5,
  });
  await page.goto(server.address);
  await press(page, "Gallery");
  await page.getByText("village", { exact: true }).click();
  await page.getByText("village.json").waitFor();
  await page.locator('.range-plot[aria-busy="false"]').getByText("1,000 levels").waitFor();
  await settled(page);
  await page.mouse.move(0, 0);
  await page.screenshot({ path: process.argv[2] });
} finally {
  await browser.close();
  await server.stop();
}
