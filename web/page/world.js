// A world's picture, in pixels, and the pointer and the keys while that world is being played.

/** @import { Message, World } from "./messages.js" */

import { world as canvas } from "./elements.js";
import { cellSize, controls } from "./screen.js";

/** How many of the page's pixels one of the world's is wide. */
let scale = 1;

/**
 * @param {World | null} world
 * @param {Uint8ClampedArray<ArrayBuffer>} pixels
 */
export function drawWorld(world, pixels) {
  canvas.hidden = !world;
  if (!world) return;
  const [[column, row, columns, rows], [width, height], cell] = [world.area, world.size, cellSize()];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  canvas.getContext("2d")?.putImageData(new ImageData(pixels, width, height), 0, 0);
  const fit = Math.min(1, (columns * cell.width) / width, (rows * cell.height) / height);
  scale = fit * world.zoom;
  Object.assign(canvas.style, { left: `${column * cell.width}px`, top: `${row * cell.height}px`, width: `${width * fit}px` });
}

/** @param {(message: Message) => void} send */
export function listenToWorld(send) {
  /** @type {[kind: `pointer${"down" | "up" | "move" | "enter" | "leave"}`, action: string][]} */
  const actions = [
    ["pointerdown", "button-down"],
    ["pointerup", "button-up"],
    ["pointermove", "move"],
    ["pointerenter", "enter"],
    ["pointerleave", "leave"],
  ];
  for (const [kind, action] of actions) {
    canvas.addEventListener(kind, ({ offsetX, offsetY, buttons }) => {
      if (controls.mode !== "playing") return;
      const [x, y] = [Math.floor(offsetX / scale), Math.floor(offsetY / scale)];
      send({ kind: "pointer", x, y, action: action === "move" && buttons !== 0 ? "drag" : action });
    });
  }
  document.addEventListener("keyup", ({ key }) => {
    if (controls.mode === "playing") send({ kind: "release", key, ctrl: false, alt: false, shift: false });
  });
}
