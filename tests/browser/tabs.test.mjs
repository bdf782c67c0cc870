// Three tabs edit, open, save, reload and close at random. Every edit adds a word of its own, and at
// the end each word must be in a draft that a new tab offers, or in a file that was saved.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { base, bring, newContext, openTab, pick } from "./harness.mjs";
import { fragment, press, screenOf, shows } from "./site.mjs";

/** @import { Page } from "playwright-core" */

const MOVES = 70;
const GAMES = 3 * Number(process.env.STEPEX_FUZZ ?? 1);

/** @param {number} seed */
function randomOf(seed) {
  let state = seed;
  return (/** @type {number} */ bound) => (state = (state * 48271) % 2147483647) % bound;
}

/** @param {Page} page */
const modeOf = (page) => page.getAttribute("body", "data-mode");

/**
 * Waits until the debugger has dealt with all that it was sent, by asking it for a change of size.
 * @param {Page} page
 */
async function settle(page) {
  await page.evaluate(async () => {
    const [screen, ground] = ["screen", "ground"].map((id) => document.getElementById(id));
    if (!screen || !ground) throw new Error("the page is not open");
    const pause = () => new Promise((go) => setTimeout(go, 5));
    while (ground.children.length === 0) await pause();
    const rows = ground.children.length;
    screen.style.marginBottom = screen.style.marginBottom ? "" : "40px";
    while (ground.children.length === rows) await pause();
  });
}

/** @param {number} seed */
async function play(seed) {
  const random = randomOf(seed * 7919);
  const context = await newContext();
  /** @type {(Page | undefined)[]} */
  const tabs = [];
  /** @type {string[]} */
  const typed = [];
  /** Two weeks' homework have one name. Each download that is not cancelled joins them. */
  const disk = [{ name: "hw.scm", text: "'week1\n" }, { name: "hw.scm", text: "'week2\n" }];

  /** @type {((page: Page) => Promise<unknown>)[]} */
  const openings = [
    (page) => page.goto(base + fragment("linked.scm", "'linked\n")),
    (page) => bring(page, "paste", { text: "(define pasted 0)\n" }),
    (page) => press(page, "E Home ArrowDown Enter"),
    (page) => {
      const { name, text } = disk[random(disk.length)];
      return pick(page, { [name]: text }).then(() => shows(page, name));
    },
  ];
  /** @param {Page} page */
  const edit = async (page) => {
    typed.push(`'w${typed.length}w`);
    await press(page, "e Control+End");
    await page.keyboard.type(` ${typed.at(-1)}`);
    await shows(page, `${typed.at(-1)}`);
  };
  /** @param {Page} page */
  const save = async (page) => {
    const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Control+s")]);
    if (random(2) === 0) return download.cancel();
    disk.push({ name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") });
  };

  for (let move = 0; move < MOVES; move += 1) {
    const seat = random(3);
    const page = (tabs[seat] ??= await openTab(context));
    await page.bringToFront();
    await settle(page);
    if ((await modeOf(page)) === "asking") await press(page, random(2) === 0 ? "r" : "Escape");
    else if ((await modeOf(page)) === "editing") await press(page, "Escape");
    await settle(page);
    const choice = (await modeOf(page)) === "stepping" ? random(11) : random(3);
    if (choice < 3) await openings[random(openings.length)](page);
    else if (choice < 7) await edit(page);
    else if (choice === 7) await save(page);
    else if (choice === 8) await page.reload();
    else if (choice === 9) await page.evaluate(() => history.length > 3 && history.state.opening && history.back());
    else tabs[seat] = await page.close().then(() => undefined);
  }
  await Promise.all(tabs.map((page) => page?.close()));

  // Opening a draft makes it the newest, so the last in the list is each time another.
  const last = await openTab(context);
  await last.setViewportSize({ width: 1280, height: 1400 });
  await shows(last, "Examples:");
  const count = (await last.innerText("[aria-label=Programs]")).match(/Edited /g)?.length ?? 0;
  let found = disk.map(({ text }) => text).join();
  for (let opened = 0; opened < count; opened += 1) {
    await press(last, `Home ${"ArrowDown ".repeat(count)}Enter`);
    await shows(last, "The edits are back");
    if ((await modeOf(last)) === "asking") await press(last, "Escape");
    await press(last, "e Control+End");
    await shows(last, "Editor");
    found += await screenOf(last);
    await press(last, "Escape E");
    await shows(last, "Unsaved");
  }
  assert.ok(typed.length > 8, "the game had too few edits");
  assert.deepEqual(typed.filter((word) => !found.includes(word)), []);
}

for (let seed = 1; seed <= GAMES; seed += 1) test(`three tabs lose no edit, in game ${seed}`, () => play(seed));
