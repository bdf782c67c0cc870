// No way of using the page loses or hides an edit.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { SQUARE, append, base, bring, button, downloaded, newContext, onScreen, open, openTab, pick } from "./harness.mjs";
import { command, fragment, press, screenOf, shows } from "./site.mjs";

/** @import { Page } from "playwright-core" */

const HOMEWORK = { "hw.scm": "(define week 1)\n" };

/**
 * @param {Page} page
 * @param {Record<string, string | Buffer>} files
 */
async function editHomework(page, files = HOMEWORK) {
  await pick(page, files);
  await shows(page, "(define week 1)");
  await append(page, "'mine");
}

/**
 * @param {Page} page
 * @param {"localStorage" | "sessionStorage"} shelf
 */
function fill(page, shelf) {
  return page.evaluate((shelf) => {
    for (let size = 1 << 22, count = 0; size >= 1; count += 1) {
      try {
        window[shelf].setItem(`other site's ${count}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  }, shelf);
}

test("a live draft is offered to no other tab, and a tab that was already open finds it later", async () => {
  const page = await open();
  const other = await openTab(page.context());
  await editHomework(page);
  await pick(other, HOMEWORK);
  await shows(other, "step 0");
  assert.doesNotMatch(await screenOf(other), /Recover/);
  await press(other, "E");
  await page.close();
  await shows(other, "Unsaved");
  await pick(other, HOMEWORK);
  await shows(other, "Recover them?");
  await press(other, "r");
  await shows(other, "'mine");
});

test("without Web Locks, a live draft that another tab drops is written again", async () => {
  const context = await newContext();
  await context.addInitScript(() => Reflect.deleteProperty(Navigator.prototype, "locks"));
  const page = await openTab(context, SQUARE);
  await append(page, "'mine");
  const other = await openTab(context, SQUARE);
  await button(other, "drop them").click();
  await shows(other, "step 0");
  await press(other, "E");
  await shows(other, "Unsaved");
});

test("a draft is for its text, wherever the file lies, and not for another file of that name", async () => {
  const page = await open();
  await editHomework(page, { "week1/hw.scm": HOMEWORK["hw.scm"] });
  await pick(page, { "hw.scm": "(define week 2)\n" });
  await shows(page, "(define week 2)");
  assert.doesNotMatch(await screenOf(page), /Recover|mine/);
  await pick(page, HOMEWORK);
  await shows(page, "Recover them?");
});

test("a newer copy of an edited file is shown as it is, and Back has the old one with its edits", async () => {
  const page = await open();
  await editHomework(page);
  await pick(page, { "hw.scm": "(define week 2)\n" });
  await shows(page, "Back returns to hw.scm");
  assert.match(await screenOf(page), /week 2/);
  await page.goBack();
  await shows(page, "'mine");
  assert.match(await screenOf(page), /week 1/);
});

test("a save keeps the editor open and the draft, until the saved file is opened", async () => {
  const page = await open();
  await editHomework(page);
  await press(page, "e Control+End");
  await downloaded(page, () => button(page, "Save").click());
  await page.keyboard.type("q");
  await shows(page, "'mineq");
  const { bytes } = await downloaded(page, () => press(page, "Control+s"));
  await button(page, "Examples").click();
  await shows(page, "Unsaved");
  await pick(page, { "renamed.scm": bytes });
  await shows(page, "'mineq");
  await press(page, "E");
  await shows(page, "Recent");
  assert.doesNotMatch(await screenOf(page), /Unsaved/);
});

test("Save does nothing while the page asks about a draft", async () => {
  const page = await open();
  await editHomework(page);
  await pick(page, HOMEWORK);
  await shows(page, "Recover them?");
  assert.ok(await button(page, "Save").isDisabled());
  const { bytes } = await downloaded(page, () => press(page, "Control+s Control+c r Control+s"));
  assert.match(String(bytes), /'mine/);
});

test("a link opens at its step though it has a draft, which is offered", async () => {
  const page = await open(SQUARE);
  await append(page, "'mine");
  await page.goto(`${base}${SQUARE}&step=2`);
  await shows(page, "Recover them?");
  assert.match(await screenOf(page), /step 2 of/);
});

for (const shelf of /** @type {const} */ (["localStorage", "sessionStorage"])) {
  test(`the newest text comes back when ${shelf} is full`, async () => {
    const page = await open();
    await editHomework(page, { ...HOMEWORK, "notes.pdf": Buffer.alloc(6 << 20) });
    await fill(page, shelf);
    await press(page, "e Control+End");
    await bring(page, "paste", { text: `${"\n".repeat(9000)}'newest` });
    await shows(page, "'newest");
    assert.equal(await page.locator("#banner").isVisible(), shelf === "localStorage");
    page.on("dialog", (dialog) => dialog.accept());
    await page.reload();
    await page.waitForFunction(() => /Recover|newest/.test(document.body.textContent ?? ""));
    if ((await screenOf(page)).includes("Recover")) await press(page, "r e Control+End");
    await shows(page, "'newest");
  });
}

test("with storage blocked, a reader hears nothing of it, and an editor is warned", async () => {
  const context = await newContext();
  await context.addInitScript(() => {
    for (const shelf of ["localStorage", "sessionStorage"]) Object.defineProperty(window, shelf, { get: () => JSON.parse("blocked") });
  });
  const page = await openTab(context, SQUARE);
  await press(page, "End");
  await shows(page, "49");
  assert.ok(await page.locator("#banner").isHidden());
  await append(page, "'mine");
  await page.getByText("a reload would lose your edits").waitFor();
  await press(page, "E ArrowDown Enter");
  await shows(page, "The edits are back");
});

test("a pasted or linked program outlives a stray paste, an unreadable file and the start screen", async () => {
  const page = await open(fragment("linked.scm", "'linked"));
  await bring(page, "paste", { text: "(define pasted 1)" });
  await shows(page, "Back returns to linked.scm");
  await pick(page, { "photo.scm": Buffer.from([0, 1, 2, 0xff]) });
  await shows(page, "it is a binary file");
  await press(page, "Control+c");
  await shows(page, "(define pasted 1)");
  await page.goBack();
  await shows(page, "'linked");
  const later = await openTab(page.context());
  await onScreen(later, "pasted.scm").click();
  await shows(later, "(define pasted 1)");
});

test("what version 1 wrote still opens whole", async () => {
  const stored = JSON.parse(readFileSync(new URL("stored-by-version-1.json", import.meta.url), "utf8"));
  const page = await (await newContext()).newPage();
  await page.goto(`${base}blank.html`);
  await page.evaluate((stored) => {
    Object.assign(localStorage, stored.localStorage);
    Object.assign(sessionStorage, stored.sessionStorage);
  }, stored);
  await page.goto(base);
  await shows(page, "lib.scm has unsaved edits");
  await press(page, "r");
  await command(page, "edit lib.scm");
  await shows(page, "(* k 2)");
  await page.goto(base + fragment("linked.scm", "(+ 1 2)\n"));
  await button(page, "recover").click();
  await shows(page, "'größe");
  await press(page, "E");
  await onScreen(page, "sum-of-squares.sgx").click();
  await press(page, "e Control+End");
  await shows(page, "; in an example");
  await page.goto(base + stored.link);
  await shows(page, "step 1 of");
  assert.match(await screenOf(page), /substitution[^]*'größe/);
});
