// Worlds, and files as DrRacket saves them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE, bring, button, open } from "./harness.mjs";
import { command, fragment, press, shows } from "./site.mjs";

/** @import { Page } from "playwright-core" */

// The world is the colour of its picture.
const LAMP = fragment(
  "lamp.rkt",
  `#lang htdp/bsl (require 2htdp/image) (require 2htdp/universe)
(define (draw colour) (square 40 "solid" colour))
(define (press colour key) (if (key=? key "left") "lime" colour))
(define (lift colour key) "blue")
(define (touch colour x y kind) (if (and (mouse=? kind "button-up") (< 15 x 25)) "black" colour))
(big-bang "red" [to-draw draw] [on-key press] [on-release lift] [on-mouse touch])`,
);

/**
 * Waits until the middle of the world's picture has this colour.
 * @param {Page} page
 * @param {string} wanted Its red, green and blue.
 */
function turns(page, wanted) {
  return page.waitForFunction((wanted) => {
    const pixel = document.querySelector("canvas")?.getContext("2d")?.getImageData(20, 20, 1, 1);
    return pixel?.data.slice(0, 3).join() === wanted;
  }, wanted);
}

test("a world hears keys go down and up, steps back by events, and survives a reload", async () => {
  const page = await open(LAMP);
  await press(page, "a");
  await turns(page, "255,0,0");
  await page.keyboard.down("ArrowLeft");
  await turns(page, "0,255,0");
  await page.keyboard.up("ArrowLeft");
  await turns(page, "0,0,255");
  await press(page, "Escape");
  await command(page, "goto event 1");
  await turns(page, "0,255,0");
  await page.waitForTimeout(1000);
  await page.reload();
  await shows(page, "key left");
  await command(page, "goto event 2");
  await turns(page, "0,0,255");
});

test("a world is played by touch", async () => {
  const page = await open(LAMP, PHONE);
  await button(page, "play").tap();
  await turns(page, "255,0,0");
  await page.locator("#world").tap();
  await turns(page, "0,0,0");
  await button(page, "pause").tap();
  await shows(page, "Paused");
  assert.equal(await page.locator("#world").isVisible(), true);
});

test("a file of DrRacket's can be dropped, with its picture", async () => {
  const string = (/** @type {string} */ text) => `${text.length} #"${text.replace(/["\n\0]/g, (it) => `\\${it.charCodeAt(0).toString(8).padStart(3, "0")}`)}"`;
  const classes = ["wxtext", '((lib "image-core.ss" "mrlib") (lib "image-core-wxme.rkt" "mrlib"))'];
  const snips = [
    `0 0 0 ${string("#lang htdp/bsl\n(require 2htdp/image)\n(* 2 (image-width ")} 0`,
    `1 2 0 ${string("(#(struct:ellipse) #(struct:bb 21 9 9) #f)")} 0`,
    `0 0 0 ${string("))")} 0`,
  ];
  const head = `#reader(lib"read.ss""wxme")WXME0108 ## \n2 ${classes.map((name) => `${string(`${name}\0`)} 3 0`).join(" ")}`;
  const page = await open();
  await bring(page, "drop", { name: "work.rkt", text: `${head} 0 0 7 1 0 3\n${snips.join("\n")} 0\n` });
  await shows(page, "picture 1: 21×9");
  await press(page, "End");
  await shows(page, "42");
});
