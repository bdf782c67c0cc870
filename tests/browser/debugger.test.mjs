// The debugger in a page. `web/build` must have run.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, afterEach, test } from "node:test";
import { launch } from "./launch.mjs";
import { command, compressedBytes, fragment, press, screenOf, serve, shows } from "./site.mjs";

/** @import { BrowserContextOptions, Page } from "playwright-core" */

const { base, close } = await serve();
const browser = await launch();
after(() => browser.close().then(close));

const SQUARE = fragment("square.scm", "(define (square n) (* n n))\n(square (+ 3 4))\n");
const ENDLESS = fragment("loop.scm", "(define (loop n) (loop (+ n 1)))\n(loop 0)\n");
const PHONE = { viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true };

/** @type {string[]} What no test may cause: a script's error, or a request to anywhere else. */
let faults = [];
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  const found = faults;
  faults = [];
  assert.deepEqual(found, []);
});

/** @param {BrowserContextOptions} options */
async function open(address = "", options = {}) {
  const context = await browser.newContext(options);
  context.setDefaultTimeout(20_000);
  context.on("weberror", (error) => faults.push(String(error.error())));
  context.on("request", (request) => {
    if (![base, "blob:"].some((start) => request.url().startsWith(start))) faults.push(request.url());
  });
  const page = await context.newPage();
  await page.goto(base + address);
  await page.locator("#lines div").first().waitFor();
  return page;
}

/**
 * @param {Page} page
 * @param {() => Promise<unknown>} act
 */
async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/**
 * @param {Page} page
 * @param {Record<string, string | Buffer>} files
 */
function pick(page, files) {
  const given = Object.entries(files).map(([name, text]) => ({ name, mimeType: "", buffer: Buffer.from(text) }));
  return page.setInputFiles("#picker", given);
}

/**
 * @param {Page} page
 * @param {"drop" | "paste"} how
 * @param {{ text: string, name?: string }} content With a name, it is a file.
 */
function bring(page, how, content) {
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
async function append(page, line) {
  await press(page, "e Control+End");
  await page.keyboard.type(line);
  await press(page, "Escape");
  await shows(page, "(edited)");
}

test("the whole folder is under 3 MB compressed", () => {
  const total = compressedBytes();
  assert.ok(total < 3_000_000, `${total} bytes`);
});

test("it opens on the bundled programs, and q comes back to them", async () => {
  const page = await open();
  await shows(page, "Choose an example");
  await press(page, "Enter End");
  await shows(page, "The value is 300");
  await page.reload();
  await shows(page, "step 0 of");
  await press(page, "q q");
  await shows(page, "Choose an example");
});

test("a link opens at its step, and steps both ways", async () => {
  const page = await open(`${SQUARE}&model=subst&step=2`);
  await shows(page, "step 2 of 3");
  assert.match(await screenOf(page), /square\.scm.*substitution[^]*Multiply 7 by 7/);
  await press(page, "ArrowRight");
  await shows(page, "49");
  await press(page, "ArrowLeft ArrowLeft");
  await shows(page, "step 1 of 3");
  await page.goto(base + fragment("other.bdx", "(+ 1 2)"));
  await shows(page, "other.bdx");
});

test("a link's text is only ever a program", async () => {
  const markup = '<img src=x onerror="window.planted=1">';
  const page = await open(`${fragment("<b>x\u001b.scm", `'${markup} ; \u001b]0;x\u0007`)}&ex=save&step=0`);
  await shows(page, markup);
  assert.equal(await page.locator("img, b").count(), 0);
  await page.goto(`${base}${SQUARE}&step=1%0Asave`);
  await shows(page, "this link is damaged");
});

test("a link that substitution cannot show opens with environments, and says why", async () => {
  const page = await open(`${SQUARE}&scope=dynamic&model=subst&step=2`);
  await shows(page, "step 0 of");
  assert.match(await screenOf(page), /environments[^]*[Ss]ubstitution/);
});

test("a program that cannot run has a link, which opens at its error", async () => {
  const page = await open(SQUARE);
  await append(page, "(square 9");
  await shows(page, "This program cannot run");
  await press(page, "L");
  const link = await page.innerText("#banner-link:visible");
  const other = await open(link.slice(base.length));
  await shows(other, "This program cannot run");
  await shows(other, "(square 9");
});

test("share gives a link to the present moment of the edited program", async () => {
  const page = await open(SQUARE);
  await append(page, "(square 12)");
  await press(page, "m ArrowRight L");
  const link = await page.locator("#banner a:visible").innerText();
  const other = await open(link.slice(base.length));
  await shows(other, "step 1 of 5");
  assert.match(await screenOf(other), /substitution[^]*\(square 12\)/);
  await press(page, "ArrowRight");
  await page.locator("#banner").waitFor({ state: "hidden" });
});

test("edits outlive a reload, and another tab asks before it takes them", async () => {
  const page = await open(SQUARE);
  await append(page, "(square 'é界)");
  await page.reload();
  await shows(page, "The edits are back");
  await shows(page, "(square 'é界)");

  const other = await page.context().newPage();
  await other.goto(base + SQUARE);
  await shows(other, "Recover them?");
  await other.getByRole("button", { name: "drop them" }).click();
  await shows(other, "step 0 of");
  await page.reload();
  await shows(page, "(square 'é界)");
});

test("what version 1 stored is still read", async () => {
  const page = await open();
  await page.evaluate(() => {
    const file = (/** @type {string} */ text) => JSON.stringify({ modified: 1, base64: btoa(text) });
    sessionStorage.setItem("stepex/1/opening", '{"from":"file","path":"a.scm"}');
    sessionStorage.setItem("stepex/1/file/a.scm", file("(+ 1 2)"));
    localStorage.setItem("stepex/1/file//drafts/9b6fe2b5680d47eb.00000000000000aa.0000000000000000-a.scm", file("(+ 1 99)"));
  });
  await page.reload();
  await shows(page, "Recover them?");
  await press(page, "r End");
  await shows(page, "100");
});

test("Esc stops an endless loop, the page answers meanwhile, and a second run stops too", async () => {
  const page = await open(ENDLESS);
  await press(page, "End");
  await shows(page, "Running…");
  await press(page, "Home Escape");
  await shows(page, "Stopped");
  assert.doesNotMatch(await screenOf(page), /step 0\b/);
  await press(page, "c");
  await shows(page, "Running…");
  await page.getByRole("button", { name: "Stop" }).click();
  await shows(page, "Stopped");
  await press(page, "Home ArrowRight");
  await shows(page, "step 1 ");
});

test("runaway recursion ends at the page's limit on memory", async () => {
  const page = await open(fragment("deep.scm", "(define (f n) (+ 1 (f n)))\n(f 0)"));
  await press(page, "End");
  await shows(page, "in a terminal, stepex can go further");
});

test("the deepest programs that are allowed fit the browser's stack, and deeper ones are refused", async () => {
  const page = await open();
  /** @type {[name: string, text: string, end: string][]} */
  const programs = [
    ["lets.scm", `${"(let ((x 1)) ".repeat(395)}x${")".repeat(395)}`, "The value is 1"],
    ["chain.scm", `(let* (${"(x 2)".repeat(990)}) x)`, "The value is 2"],
    ["lets.sml", `${"let val y = 3 in ".repeat(195)}y${" end".repeat(195)};`, "The value is 3"],
    ["brackets.sml", `${"(".repeat(395)}4${")".repeat(395)};`, "The value is 4"],
    ["calls.scm", "(define (f n) (if (= n 0) (car 0) (+ 1 (f (- n 1))))) (f 5000)", "Error"],
    ["deeper.scm", "(".repeat(5000), "the nesting limit is 400"],
    ["macro.scm", "(define-syntax m (syntax-rules () ((_ x) (list (m x))))) (m 1)", "cannot run"],
  ];
  for (const [name, text, end] of programs) {
    await page.goto(`${base}${fragment(name, text)}&model=subst`);
    await shows(page, name);
    await press(page, "End");
    await command(page, "state");
    await press(page, "Escape");
    await shows(page, end);
  }
  assert.ok(await page.locator("#banner").isHidden());
});

test("a table has the order that it has in a terminal", async () => {
  const table = `(for/hash ([key '(a "b" (1 2) 3.5 #\\c e f g h i j k)]) (values key 0))`;
  const page = await open(fragment("order.rkt", `#lang racket\n(display (hash-keys ${table}))`));
  await press(page, "End");
  await shows(page, "(c k i h e (1 2) f 3.5 g j a b)");
});

test("of the files that are picked, the one that loads the others opens", async () => {
  const page = await open();
  await pick(page, { "a-tools.scm": "(define (double n) (* 2 n))", "main.scm": '(load "lib/a-tools.scm")\n(double 21)' });
  await shows(page, " main.scm");
  await page.reload();
  await shows(page, " main.scm");
  await press(page, "End");
  await shows(page, "42");
});

test("a file that the program lacks can be dropped afterwards", async () => {
  const page = await open();
  await bring(page, "drop", { name: "main.sml", text: 'use "base.sml";\nbase + 1;' });
  await shows(page, "cannot read base.sml");
  await bring(page, "drop", { name: "base.sml", text: "val base = 41" });
  await shows(page, "with the new files");
  await press(page, "End");
  await shows(page, "42");
});

test("a link keeps its own files and settings, whatever the tab holds, and after a save", async () => {
  const page = await open();
  await pick(page, { "lib.scm": "(define k 1)" });
  await shows(page, " lib.scm");
  await page.goto(`${base}${fragment("a.scm", '(load "lib.scm") (* k n)')}&file=lib.scm&text=(define%20k%206)&arg=n%3D7&step=99`);
  await shows(page, "The value is 42");
  await page.waitForTimeout(1000);
  await shows(page, "The value is 42");
  await downloaded(page, () => press(page, "Control+s"));
  await page.waitForURL(base);
  await page.reload();
  await shows(page, "step 0 of");
  await press(page, "End");
  await shows(page, "The value is 42");
});

test("a link that the user declines leaves the address", async () => {
  const page = await open(SQUARE);
  await append(page, "1");
  await page.goto(base + ENDLESS);
  await shows(page, "There are unsaved edits");
  await press(page, "Escape");
  await page.waitForURL((address) => address.hash === SQUARE);
});

test("a program reads typed lines, until Ctrl-D or its button", async () => {
  const page = await open(fragment("ask.scm", "(list (read) (eof-object? (read)))"));
  await press(page, "End");
  await shows(page, "Input:");
  await press(page, "7 Enter");
  await page.waitForFunction(() => /\(list 7[^]*Input:/.test(document.getElementById("lines")?.textContent ?? ""));
  await press(page, "Control+d");
  await shows(page, "(7 #t)");
  await press(page, "R End");
  await page.getByRole("button", { name: "End the input" }).click();
  await shows(page, "#t)");
  await shows(page, "Done.");
});

test("a file that is no program is refused in words", async () => {
  const page = await open();
  await pick(page, { "photo.scm": Buffer.from([0, 1, 2, 3, 0xff, 0, 0]) });
  await shows(page, "it is a binary file");
});

test("pasted text is a program, but in the editor, and never displaces edits unasked", async () => {
  const page = await open();
  await bring(page, "paste", { text: "(define x 6)\n" });
  await shows(page, "pasted.scm");
  await press(page, "e Control+End");
  await bring(page, "paste", { text: "(* x 7)" });
  await press(page, "Escape End");
  await shows(page, "42");
  await bring(page, "paste", { text: "fun f x = x" });
  await shows(page, "There are unsaved edits");
  await press(page, "Escape Home");
  await shows(page, "(* x 7)");
  await bring(page, "paste", { text: "fun f x = x" });
  await press(page, "d");
  await shows(page, "1 fun f x = x");
});

test("the editor copies to the system's clipboard", async () => {
  const page = await open(SQUARE, { permissions: ["clipboard-read"] });
  await press(page, "e Control+Home Shift+End");
  await page.waitForFunction(() => document.getElementById("lines")?.textContent?.includes("1:28"));
  await press(page, "Control+x Control+End Control+v");
  await shows(page, "3:28");
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), "(define (square n) (* n n))");
});

test("a save is a download, in the file's own encoding and line ends", async () => {
  const page = await open();
  await pick(page, { "hw.scm": Buffer.from("; caf\xe9\r\n1\r\n", "latin1") });
  await shows(page, "café");
  await append(page, "2\n");
  const { name, bytes } = await downloaded(page, () => press(page, "Control+s"));
  assert.deepEqual([name, bytes.toString("latin1")], ["hw.scm", "; caf\xe9\r\n1\r\n2\r\n"]);
  await page.reload();
  await shows(page, "3 2");
  assert.doesNotMatch(await screenOf(page), /edited/);
});

test("a link's program, its page and its picture are downloads", async () => {
  const page = await open(SQUARE);
  await shows(page, "step 0 of");
  const click = (/** @type {string} */ name) => () => page.getByRole("button", { name }).click();
  assert.equal((await downloaded(page, click("Save"))).name, "square.scm");
  const exported = await downloaded(page, click("Export"));
  assert.equal(exported.name, "square.html");
  assert.match(exported.bytes.toString(), /^<!doctype html>[^]*Multiply 7 by 7/);
  const picture = await downloaded(page, () => command(page, "picture board.svg"));
  assert.match(picture.bytes.toString(), /<svg/);
});

test("a phone steps by buttons, and types through its own keyboard", async () => {
  const page = await open(`${SQUARE}&model=subst`, PHONE);
  await shows(page, "step 0 of 3");
  const tap = (/** @type {string} */ name) => page.getByRole("button", { name }).tap();
  await tap("Run to the end");
  await tap("Step back");
  await shows(page, "step 2 of 3");
  await tap("Type a command");
  await shows(page, "Tab completes");
  await page.tap("#screen");
  await page.keyboard.insertText("print (square 9)");
  await tap("Enter");
  await shows(page, "= 81");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width);
});

test("the screen's text can be selected", async () => {
  const page = await open(SQUARE);
  await shows(page, "step 0 of");
  await page.locator("#lines span", { hasText: "square.scm" }).click({ clickCount: 3 });
  assert.match(await page.evaluate(() => String(getSelection())), /square\.scm +environments/);
});
