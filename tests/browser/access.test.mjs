// The page with a keyboard alone, a screen reader, an input method or a finger.
import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { writeFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import axe from "axe-core";
import { PHONE, SQUARE, browser, button, downloaded, onScreen, open } from "./harness.mjs";
import { command, fragment, press, screenOf, shows, swipe } from "./site.mjs";

/** @import { Page } from "playwright-core" */

/** @param {Page} page */
async function checkWithAxe(page) {
  await page.evaluate(axe.source);
  const { violations } = /** @type {axe.AxeResults} */ (await page.evaluate("axe.run()"));
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)), []);
}

/**
 * @param {Page} page
 * @param {string} words
 */
const says = (page, words) => page.getByRole("status").filter({ hasText: words }).waitFor({ state: "attached" });

test("axe-core finds nothing serious in any view or theme", async () => {
  const page = await open();
  await checkWithAxe(page);
  await onScreen(page, "lesson-2").click();
  for (const [keys, sign] of [["] ]", "Environment"], ["d", "diagram"], ["T", "Tree of"], ["e", "Editor"], ["Escape ?", "Help"]]) {
    await press(page, keys);
    await shows(page, sign);
    await checkWithAxe(page);
  }
  await press(page, "Escape");
  for (const theme of ["light", "contrast"]) {
    await command(page, `theme ${theme}`);
    await shows(page, `Theme: ${theme}`);
    await checkWithAxe(page);
  }
  await checkWithAxe(await open(SQUARE, PHONE));
});

test("axe-core finds nothing serious in an exported page", async (context) => {
  const page = await open(SQUARE);
  const folder = mkdtempSync(`${tmpdir()}/stepex-`);
  context.after(() => rmSync(folder, { recursive: true }));
  writeFileSync(`${folder}/run.html`, (await downloaded(page, () => button(page, "Export").click())).bytes);
  for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
    const exported = await (await browser.newContext({ colorScheme })).newPage();
    await exported.goto(`${pathToFileURL(`${folder}/run.html`)}#env-7`);
    for (const key of ["ArrowRight", "d", "T", "m"]) {
      await press(exported, key);
      await checkWithAxe(exported);
    }
  }
});

test("each step is announced, and each pane is a region that has no box characters", async () => {
  const page = await open(`${SQUARE}&model=subst`);
  await press(page, "ArrowRight ArrowRight");
  await says(page, "Step 2. Next: Multiply 7 by 7.");
  await press(page, "End");
  await says(page, "The value is 49");
  const tree = await page.locator("main").ariaSnapshot();
  assert.match(tree, /region "Source":\s+- heading "Source" \[level=2\]\s+- text: .*square n.*\s+- region "Step"/);
  assert.doesNotMatch(tree, /[\u2500-\u259f]/);
});

test("Tab goes through the panes and out, both ways", async () => {
  const page = await open(SQUARE);
  /** @param {string} key */
  const pressesToLeave = async (key) => {
    let count = 0;
    for (; count < 9 && (await page.locator("#typed:focus").count()) > 0; count += 1) {
      await press(page, key);
      await page.waitForTimeout(150);
    }
    return count;
  };
  await press(page, "ArrowRight ArrowRight");
  await shows(page, "Environment");
  assert.equal(await pressesToLeave("Tab"), 4);
  await press(page, "Tab Tab Enter");
  await shows(page, "step 3 of");
  await page.focus("#typed");
  assert.equal(await pressesToLeave("Shift+Tab"), 4);
  assert.equal(await page.innerText(":focus"), "Help");
});

test("a selection in Source has the program's lines and nothing else", async () => {
  const text = "(define (square n)\n  (* n n))\n\n(square 7)";
  const page = await open(fragment("a.scm", text), { permissions: ["clipboard-read"] });
  await shows(page, "Source");
  const [from, to] = await Promise.all(["(", "7"].map((part) => onScreen(page, part).boundingBox()));
  assert.ok(from && to);
  await page.mouse.move(from.x + 1, from.y + 5);
  await page.mouse.down();
  await page.mouse.move(to.x + 200, to.y + 5, { steps: 5 });
  await page.mouse.up();
  await press(page, "Control+c");
  assert.equal((await page.evaluate(() => navigator.clipboard.readText())).trimEnd(), text);
});

test("the editor takes a double click, Cmd with arrows, and Ctrl-S on a Cyrillic layout", async () => {
  const page = await open(SQUARE);
  await press(page, "e");
  await shows(page, "Editor");
  await onScreen(page, "define").dblclick();
  await page.keyboard.type("x");
  await press(page, "Meta+ArrowRight Meta+ArrowLeft");
  await page.keyboard.insertText("λ");
  await press(page, "Meta+ArrowDown");
  await page.keyboard.insertText("≤");
  const save = () => page.dispatchEvent("#typed", "keydown", { key: "ы", code: "KeyS", ctrlKey: true, bubbles: true });
  assert.equal(String((await downloaded(page, save)).bytes), "λ(x (square n) (* n n))\n(square (+ 3 4))\n≤");
});

test("a composition types what is confirmed, and one that is cancelled deletes nothing else", async () => {
  const page = await open(fragment("a.scm", "'ab"));
  const devtools = await page.context().newCDPSession(page);
  const compose = (/** @type {string} */ text) => {
    return devtools.send("Input.imeSetComposition", { text, selectionStart: text.length, selectionEnd: text.length });
  };
  await press(page, "e End");
  for (const text of ["\u0301", "कि", "कि👩‍🔬", "", "か", "かな"]) await compose(text);
  await page.keyboard.insertText("仮名");
  await page.dispatchEvent("#typed", "keydown", { key: "Enter", keyCode: 229, bubbles: true });
  assert.equal(String((await downloaded(page, () => press(page, "Control+s"))).bytes), "'ab仮名");
});

test("text that is pasted with a picture of itself is text", async () => {
  const page = await open();
  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "(define from-word 1)");
    clipboardData.items.add(new File(["\0"], "image.png", { type: "image/png" }));
    document.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
  });
  await shows(page, "(define from-word 1)");
});

test("a phone steps by buttons and a slider, and a prompt raises its keyboard", async () => {
  const page = await open(`${SQUARE}&model=subst`, PHONE);
  await shows(page, "step 0 of 3");
  await button(page, "Run to the end").tap();
  await button(page, "Step back").tap();
  await shows(page, "step 2 of 3");
  await page.getByRole("slider").fill("1");
  await shows(page, "step 1 of 3");
  await button(page, "print").tap();
  assert.equal(await page.locator("#typed:focus").count(), 1);
  await page.keyboard.insertText("(square 9)");
  await button(page, "done").tap();
  await shows(page, "= 81");
  assert.equal(await page.locator("#typed:focus").count(), 0);
});

test("a swipe scrolls a long comment sideways, and a long note", async () => {
  const words = "word ".repeat(70);
  const page = await open(fragment("a.scm", `; ${"far ".repeat(15)}finis\n; note: ${words}ultimo\n(+ 1 2)`), PHONE);
  await shows(page, "word");
  assert.doesNotMatch(await screenOf(page), /finis|ultimo/);
  await swipe(page, await onScreen(page, "far").boundingBox(), -180, 0);
  await shows(page, "finis");
  await swipe(page, await page.getByRole("region", { name: "Note" }).boundingBox(), 0, -200);
  await shows(page, "ultimo");
});

test("at 320 px no label spills, and rows and buttons are high enough for a finger", async () => {
  const page = await open(SQUARE, { ...PHONE, viewport: { width: 320, height: 568 } });
  await shows(page, "step 0");
  const faults = await page.locator("#tools button, #keys > div > button").evaluateAll((buttons) => {
    const isWrong = (/** @type {Element} */ it) => {
      const { right, height } = it.getBoundingClientRect();
      return height > 0 && (it.scrollWidth > it.clientWidth || right > innerWidth || height < 40);
    };
    return buttons.filter(isWrong).map((it) => it.textContent);
  });
  assert.deepEqual(faults, []);
  assert.equal((await onScreen(page, "define").boundingBox())?.height, 20);
});
