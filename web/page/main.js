// Joins the parts of the page to the debugger.

/** @import { Frame, StoredFile } from "./messages.js" */

import { announce } from "./banner.js";
import { drawButtons, listenToButtons } from "./buttons.js";
import { giveFiles, resize, send, startDebugger } from "./debugger.js";
import { isEmbedded, screen } from "./elements.js";
import { listenForFiles } from "./files.js";
import { focusIfUseful, followMode, listenToKeyboard } from "./keyboard.js";
import { listenToPointer } from "./pointer.js";
import { draw } from "./screen.js";
import { listenToWorld } from "./world.js";

/** @param {Promise<StoredFile[]>} coming */
function takeFiles(coming) {
  coming.then(giveFiles, (error) => announce(`The files could not be read: ${error.message}`));
}

/** @param {Frame} frame */
function show(frame) {
  draw(frame);
  drawButtons();
  followMode();
}

document.body.classList.toggle("embedded", isEmbedded);
await startDebugger(show);
listenToKeyboard(send);
listenToPointer(send);
listenToButtons(send);
listenToWorld(send);
listenForFiles(send, takeFiles);
new ResizeObserver(resize).observe(screen);
document.fonts.ready.then(resize);
if (!isEmbedded) focusIfUseful();
