/** The site in Firefox, with the mouse and by touch. FIREFOX names the browser. */
/* global document */

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { extname, resolve } from "node:path";
import { after, test } from "node:test";

const puppeteer = createRequire(resolve(".ci/package.json"))("puppeteer-core");
const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".wasm": "application/wasm" };

const server = createServer(async ({ url }, response) => {
  const body = await readFile(`web/dist${url}`).catch(() => undefined);
  response.writeHead(body ? 200 : 404, { "Content-Type": TYPES[extname(url)] ?? "application/octet-stream" }).end(body);
}).listen(0, "127.0.0.1");
const executablePath = process.env.FIREFOX ?? execSync("command -v firefox-esr || command -v firefox").toString().trim();
const browser = await puppeteer.launch({ browser: "firefox", executablePath });
after(async () => {
  await browser.close();
  server.close();
});

for (const [kind, width] of [["mouse", 1300], ["touch", 390]]) {
  test(`a dropped map is drawn, touched up by ${kind} and kept`, async () => {
    const page = await (await browser.createBrowserContext()).newPage();
    await page.setViewport({ width, height: 800 });
    await page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
    await page.waitForSelector("rect.handle", { timeout: 90_000 });
    await (await page.$("#files")).uploadFile("samples/data/west-states.geojson");

    const utah = 'rect[data-for="Utah"]';
    const level = async () => Number(await (await page.waitForSelector(utah)).evaluate((box) => box.getAttribute("y")));
    const before = await level();
    const box = await (await page.$(utah)).boundingBox();
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2].map(Math.round);
    if (kind === "mouse") {
      await page.mouse.move(x, y);
      await page.mouse.down();
      await page.mouse.move(x, y + 20);
      await page.mouse.up();
    } else {
      await page.touchscreen.touchStart(x, y);
      await page.touchscreen.touchMove(x, y + 20);
      await page.touchscreen.touchEnd();
    }
    await page.waitForFunction((selector, y) => Number(document.querySelector(selector).getAttribute("y")) > y + 5, {}, utah, before);
    const moved = await level();
    await page.reload();
    assert.equal(await level(), moved);
  });
}
