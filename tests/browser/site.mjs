// Serves web/dist as the plainest of static hosts would, and drives the page.
import { readFileSync, readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname } from "node:path";
import { gzipSync } from "node:zlib";

/** @import { AddressInfo } from "node:net" */
/** @import { Page } from "playwright-core" */

const DIST = new URL("../../web/dist/", import.meta.url);

/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".wasm": "application/wasm" };

export const namesOfFiles = () => readdirSync(DIST);

export function compressedBytes() {
  const sizes = namesOfFiles().map((name) => gzipSync(readFileSync(new URL(name, DIST))).length);
  return sizes.reduce((sum, size) => sum + size);
}

/** @param {string} path */
export async function fileOfPage(path) {
  const name = path.endsWith("/") ? "index.html" : basename(path);
  const body = await readFile(new URL(name, DIST)).catch(() => undefined);
  return { status: body ? 200 : 404, contentType: TYPES[extname(name)] ?? "application/octet-stream", body: body ?? "Not here" };
}

/** The page is in a folder, as it is on a course's site. */
export async function serve() {
  const server = createServer(async ({ url = "/" }, response) => {
    const { status, contentType, body } = await fileOfPage(url);
    response.writeHead(status, { "content-type": contentType }).end(body);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", () => listening(undefined)));
  const { port } = /** @type {AddressInfo} */ (server.address());
  return { base: `http://127.0.0.1:${port}/course/stepex/`, close: () => server.close() };
}

/**
 * @param {string} name
 * @param {string} program
 */
export const fragment = (name, program) => `#name=${encodeURIComponent(name)}&program=${encodeURIComponent(program)}`;

/** @param {Page} page */
export const screenOf = (page) => page.innerText("#lines");

/**
 * Waits until the screen has this text.
 * @param {Page} page
 * @param {string} wanted
 */
export async function shows(page, wanted) {
  const has = (/** @type {string} */ text) => document.getElementById("lines")?.textContent?.includes(text);
  await page.waitForFunction(has, wanted).catch(async () => {
    throw new Error(`no ${JSON.stringify(wanted)} in\n${await page.innerText("body")}`);
  });
}

/**
 * @param {Page} page
 * @param {string} keys With spaces between them.
 */
export async function press(page, keys) {
  for (const key of keys.split(" ")) await page.keyboard.press(key);
}

/**
 * @param {Page} page
 * @param {string} line
 */
export const command = (page, line) => page.keyboard.type(`:${line}\n`);

/**
 * Moves a finger by `x` and `y` from the middle of a box.
 * @param {Page} page
 * @param {{ x: number, y: number, width: number, height: number } | null} box
 * @param {number} x
 * @param {number} y
 */
export async function swipe(page, box, x, y) {
  if (!box) throw new Error("there is nothing to swipe");
  const devtools = await page.context().newCDPSession(page);
  for (let part = 0; part <= 10; part += 1) {
    const point = { x: box.x + box.width / 2 + (x * part) / 10, y: box.y + box.height / 2 + (y * part) / 10 };
    await devtools.send("Input.dispatchTouchEvent", { type: part === 0 ? "touchStart" : "touchMove", touchPoints: [point] });
  }
  await devtools.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}
