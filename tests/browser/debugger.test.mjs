// The debugger in a page. `web/build` must have run.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ENDLESS, SQUARE, append, base, bring, button, downloaded, onScreen, open, pick } from "./harness.mjs";
import { command, compressedBytes, fragment, press, screenOf, shows } from "./site.mjs";

test("the whole folder is under 3 MB compressed", () => {
  const total = compressedBytes();
  assert.ok(total < 3_000_000, `${total} bytes`);
});

test("a newcomer begins a program with the mouse alone", async () => {
  const page = await open();
  await onScreen(page, "Write a program").click();
  await onScreen(page, "Standard ML").click();
  await shows(page, "Editor · untitled.sml");
  await page.keyboard.type("fun double n = 2 * n;\ndouble 21;");
  await page.getByRole("button", { name: "Run", exact: true }).click();
  await onScreen(page, "double").waitFor();
  await page.locator("#regions .gutter", { hasText: "2" }).click();
  await button(page, "continue").click();
  await shows(page, "Breakpoint 1");
  await button(page, "More…").click();
  await onScreen(page, "print").click();
  await page.keyboard.type("double 4\n");
  await shows(page, "double 4 = 8");
  assert.match(await screenOf(page), /untitled\.sml \(edited\) +Standard ML/);
});

test("pasted text has its own language, and lang changes it", async () => {
  const page = await open();
  await bring(page, "paste", { text: "val y = ~3" });
  await shows(page, "Standard ML");
  await command(page, "lang racket");
  await shows(page, "#lang racket");
  assert.equal((await downloaded(page, () => press(page, "Control+s"))).name, "pasted.scm");
});

test("Back and Forward go through the programs and the start screen", async () => {
  const page = await open();
  await onScreen(page, "sum-of-squares").click();
  await press(page, "End");
  await shows(page, "The value is 300");
  await press(page, "q q");
  await shows(page, "Choose an example");
  await page.goBack();
  await shows(page, "The value is 300");
  await page.goBack();
  await shows(page, "Choose an example");
  await page.goForward();
  await shows(page, "The value is 300");
});

test("a reload keeps the step, the model, the theme and the breakpoints", async () => {
  const page = await open(SQUARE);
  await append(page, "(square 5)");
  for (const line of ["theme light", "model subst", "break square", "goto 4"]) await command(page, line);
  await shows(page, "step 4 of");
  await page.reload();
  await shows(page, "step 4 of");
  assert.match(await screenOf(page), /edited.*substitution[^]*●/);
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(255, 255, 255)");
});

test("a long link is compressed, and one that is cut short is refused", async () => {
  const lines = Array.from({ length: 60 }, (_, n) => `(define (add-${n} items) (map (lambda (x) (+ x ${n})) items))\n`);
  const page = await open(fragment("long.scm", `${lines.join("")}(add-41 '(1))`));
  await press(page, "End L");
  const link = await page.innerText("#banner-link:visible");
  assert.ok(link.length < 2000, link);
  await page.goto(link.slice(0, -30));
  await shows(page, "cut short");
  await page.goto(`${link}.`);
  await shows(page, "The value is (42)");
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
  await shows(page, "Timeline step 1");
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
  await pick(page, { "lib.scm": "(define k 2)" });
  await shows(page, "The link's own lib.scm is still used");
  await press(page, "End");
  await page.waitForTimeout(1000);
  await shows(page, "The value is 42");
  await downloaded(page, () => press(page, "Control+s"));
  await page.reload();
  await shows(page, "The value is 42");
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

test("of two copies of a file that come together, the newer is used", async () => {
  const page = await open();
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    const files = [["a.scm", '(load "b.scm") k'], ["b.scm", "(define k 1)"], ["a (1).scm", '(load "b.scm") (+ k 2)'], ["b (1).scm", "(define k 40)"]];
    files.forEach(([name, text], lastModified) => dataTransfer.items.add(new File([text], name, { lastModified })));
    document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
  });
  await shows(page, "a (1).scm");
  await press(page, "End");
  await shows(page, "The value is 42");
});

test("a second download stands in for a file, and the editor goes between the files", async () => {
  const page = await open();
  await pick(page, { "main.rkt": '#lang racket\n(require "hw4.rkt")\nk', "hw4 (1).rkt": "#lang racket (provide k) (define k 1)" });
  await shows(page, " main.rkt");
  await command(page, "edit main.rkt");
  await shows(page, "Editor · main.rkt");
  await press(page, "Control+g Enter End ArrowLeft 7");
  await shows(page, " hw4 (1).rkt (edited)");
  await press(page, "Escape End");
  await shows(page, "main.rkt (hw4 (1).rkt is edited)");
  await shows(page, "17");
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
  assert.deepEqual((await downloaded(page, () => press(page, "Control+s"))).bytes, bytes);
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
