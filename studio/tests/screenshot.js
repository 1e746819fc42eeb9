// Takes the manual's picture of the studio: node studio/tests/screenshot.js docs/images/studio.png
import { launchBrowser, serve, settled } from "./support.js";

const server = await serve("studio");
const browser = await launchBrowser();
try {
  const page = await browser.newPage({
    viewport: { width: 1440, height: 860 },
    deviceScaleFactor: 1.5,
  });
  await page.goto(server.address);
  await page.getByText("1,000 levels").waitFor();
  await settled(page);
  await page.screenshot({ path: process.argv[2] });
} finally {
  await browser.close();
  await server.stop();
}
