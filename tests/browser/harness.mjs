// What the tests of the page share: a site, a browser, and the things that a user does.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, afterEach } from "node:test";
import { launch } from "./launch.mjs";
import { fragment, press, serve, shows } from "./site.mjs";

/** @import { BrowserContext, BrowserContextOptions, Page } from "playwright-core" */

const { base, close } = await serve();
export { base };
export const browser = await launch();
after(() => browser.close().then(close));

export const SQUARE = fragment("square.scm", "(define (square n) (* n n))\n(square (+ 3 4))\n");
export const ENDLESS = fragment("loop.scm", "(define (loop n) (loop (+ n 1)))\n(loop 0)\n");
export const PHONE = { viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true };

/** @type {string[]} What no test may cause: a script's error, or a request to anywhere else. */
let faults = [];
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  const found = faults;
  faults = [];
  assert.deepEqual(found, []);
});

/** @param {BrowserContextOptions} options */
export async function newContext(options = {}) {
  const context = await browser.newContext(options);
  context.setDefaultTimeout(20_000);
  context.on("weberror", (error) => faults.push(String(error.error())));
  context.on("request", (request) => {
    if (![base, "blob:"].some((start) => request.url().startsWith(start))) faults.push(request.url());
  });
  return context;
}

/** @param {BrowserContext} context */
export async function openTab(context, address = "") {
  const page = await context.newPage();
  await page.goto(base + address);
  await page.locator("#regions section").first().waitFor();
  return page;
}

/** @param {BrowserContextOptions} options */
export const open = async (address = "", options = {}) => openTab(await newContext(options), address);

/**
 * @param {Page} page
 * @param {string} name
 */
export const button = (page, name) => page.getByRole("button", { name });

/**
 * @param {Page} page
 * @param {string} text
 */
export const onScreen = (page, text) => page.locator("#regions span", { hasText: text }).first();

/**
 * @param {Page} page
 * @param {() => Promise<unknown>} act
 */
export async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/**
 * @param {Page} page
 * @param {Record<string, string | Buffer>} files
 */
export function pick(page, files) {
  const given = Object.entries(files).map(([name, text]) => ({ name, mimeType: "", buffer: Buffer.from(text) }));
  return page.setInputFiles("#picker", given);
}

/**
 * @param {Page} page
 * @param {"drop" | "paste"} how
 * @param {{ text: string, name?: string }} content With a name, it is a file.
 */
export function bring(page, how, content) {
  return page.evaluate(([how, { text, name }]) => {
    const data = new DataTransfer();
    if (name) data.items.add(new File([text], name));
    else data.setData("text/plain", text);
    const event = how === "drop" ? new DragEvent(how, { dataTransfer: data }) : new ClipboardEvent(how, { clipboardData: data });
    document.dispatchEvent(event);
  }, /** @type {const} */ ([how, content]));
}

/**
 * Puts a line at the end of the program, and runs it.
 * @param {Page} page
 * @param {string} line
 */
export async function append(page, line) {
  await press(page, "e Control+End");
  await page.keyboard.type(line);
  await press(page, "Escape");
  await shows(page, "(edited)");
}
