// The page on other people's sites: in their frames, under their policies, and half copied.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { ENDLESS, PHONE, base, browser, downloaded, newContext, openTab } from "./harness.mjs";
import { fileOfPage, fragment, namesOfFiles, press, shows, swipe } from "./site.mjs";

/** @import { BrowserContextOptions } from "playwright-core" */

const manual = readFileSync(new URL("../../docs/browser.md", import.meta.url), "utf8");
const IFRAME = manual.match(/```html\n([^`]*)```/)?.[1] ?? "";

/**
 * Opens a course page that has this frame. The browser is given both sites, and asks no server.
 * @param {string} iframe
 * @param {BrowserContextOptions} options
 */
async function coursePage(iframe, options = {}) {
  const context = await browser.newContext(options);
  const body = `<!doctype html><meta name="viewport" content="width=device-width">
    <input autofocus>${iframe}<div style="height: 4000px"></div>`;
  await context.route("**/*", async (route) => {
    const { hostname, pathname } = new URL(route.request().url());
    await route.fulfill(hostname === "example.edu" ? await fileOfPage(pathname) : { contentType: "text/html", body });
  });
  const page = await context.newPage();
  await page.goto("https://course.example/");
  return { page, frame: page.frameLocator("iframe") };
}

test("the manual's frame leaves the keys and the wheel alone until it is chosen, and then works", async () => {
  const { page, frame } = await coursePage(IFRAME);
  await frame.getByRole("region", { name: "Step" }).getByText("Multiply 6 by 7").waitFor();
  await page.keyboard.type("notes");
  assert.equal(await page.inputValue("input"), "notes");
  await page.mouse.move(300, 200);
  await page.mouse.wheel(0, 50);
  await page.waitForFunction(() => scrollY > 0);

  await frame.getByRole("button", { name: "Step forward" }).click();
  await frame.getByText("step 1", { exact: true }).waitFor();
  await press(page, "ArrowLeft");
  await frame.getByText("step 0", { exact: true }).waitFor();
  assert.equal((await downloaded(page, () => frame.getByRole("button", { name: "Save" }).click())).name, "area.scm");
  assert.ok(await frame.locator("#banner").isHidden());
});

test("a swipe over the frame scrolls the course page", async () => {
  const { page, frame } = await coursePage(IFRAME, PHONE);
  await frame.getByRole("button", { name: "Step forward" }).tap();
  await swipe(page, await frame.getByRole("region", { name: "Step" }).boundingBox(), 0, -120);
  await page.waitForFunction(() => scrollY > 0);
});

test("a sandbox that stepex cannot run in is named", async () => {
  const { frame } = await coursePage(IFRAME.replace(/sandbox="[^"]*"/, 'sandbox="allow-scripts"'));
  await frame.getByText("lacks allow-same-origin").waitFor();
});

test("under a policy without blob:, a run goes to its end, and Esc stops an endless one", async () => {
  const context = await newContext();
  const headers = { "content-security-policy": "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'" };
  await context.route(`${base}**`, async (route) => route.fulfill({ ...(await fileOfPage(route.request().url())), headers }));
  const count = "(define (count n) (if (= n 0) 'counted (count (- n 1))))\n(count 5000000)";
  const page = await openTab(context, fragment("count.scm", count));
  await press(page, "End");
  await shows(page, "The value is counted");
  await page.goto(base + ENDLESS);
  await press(page, "ArrowRight e Control+End 7 Escape ArrowRight");
  await shows(page, "Timeline step 1");
  await press(page, "End");
  await shows(page, "Running…");
  await press(page, "Escape");
  await page.getByText("back where the run began").waitFor();
  await press(page, "ArrowRight");
  await shows(page, "Timeline step 2");
  await shows(page, "(edited)");
});

test("all that the page loads has a version in its name", () => {
  const unversioned = namesOfFiles().filter((name) => /\.(js|css|wasm|ttf)$/.test(name) && !/\.\d+\.\w+$/.test(name));
  assert.deepEqual(unversioned, []);
});

test("a file that the site lacks is named", async () => {
  /** @type {[file: RegExp, status: number, words: RegExp][]} */
  const cases = [
    [/\.wasm$/, 404, /does not have stepex_bg.*404/],
    [/\.wasm$/, 200, /sent something else for stepex_bg/],
    [/\/screen\./, 404, /a script did not load/],
  ];
  for (const [file, status, words] of cases) {
    const page = await (await newContext()).newPage();
    await page.route(file, (route) => route.fulfill({ status, body: "<h1>Not here</h1>" }));
    await page.goto(base);
    await page.getByText(words).waitFor();
  }
});
