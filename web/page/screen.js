// Draws frames as lines of text, and turns places on the page into cells.

/** @import { Colour, Controls, Frame, Place, Stretch } from "./messages.js" */

import { answers, cursor, lines, ruler, screen } from "./elements.js";

/** As in page.css. One column alone would be measured too roughly. */
const COLUMNS_OF_RULER = 100;

/** @type {Controls} */
export let controls = { mode: "choosing" };

/** @type {string[]} What each line shows. One that has not changed keeps the user's selection. */
let drawn = [];

export const takesText = () => ["editing", "prompting", "inputting"].includes(controls.mode);

export function cellSize() {
  const { width, height } = ruler.getBoundingClientRect();
  return { width: width / COLUMNS_OF_RULER, height };
}

export function gridSize() {
  const { width, height } = cellSize();
  return { columns: Math.floor(screen.clientWidth / width), rows: Math.floor(screen.clientHeight / height) };
}

/**
 * @param {{ clientX: number, clientY: number }} point
 * @returns {Place}
 */
export function placeOf({ clientX, clientY }) {
  const { width, height } = cellSize();
  const { left, top } = lines.getBoundingClientRect();
  return {
    column: Math.max(0, Math.floor((clientX - left) / width)),
    row: Math.max(0, Math.floor((clientY - top) / height)),
  };
}

/** @param {Colour | null} colour */
const css = (colour) => (colour ? `rgb(${colour.join(" ")})` : "");

/** @param {Stretch} stretch */
function spanOf({ text, columns, ink, paper, manners }) {
  const span = document.createElement("span");
  span.textContent = text;
  span.classList.add(...manners);
  span.classList.toggle("pixels", /^▀+$/.test(text));
  span.style.width = `${columns}ch`;
  span.style.color = css(ink);
  span.style.setProperty("--behind", css(paper));
  return span;
}

/** @param {Stretch[][]} rows */
function drawRows(rows) {
  const wanted = rows.map((row) => JSON.stringify(row));
  while (lines.children.length > rows.length) lines.lastElementChild?.remove();
  rows.forEach((row, index) => {
    if (wanted[index] === drawn[index]) return;
    const line = lines.children[index] ?? lines.appendChild(document.createElement("div"));
    line.replaceChildren(...row.map(spanOf));
  });
  drawn = wanted;

  // The page around the screen follows the theme. A row ends in the theme's own colours.
  const corner = rows[0]?.at(-1);
  document.body.style.setProperty("--ink", css(corner?.ink ?? null));
  document.body.style.setProperty("--paper", css(corner?.paper ?? null));
}

/** @param {{ keys: string, label: string }} answer */
function buttonOf({ keys, label }) {
  const button = document.createElement("button");
  button.dataset.key = keys === "Esc" ? "Escape" : keys;
  button.textContent = label;
  return button;
}

/** @param {Frame} frame */
export function draw(frame) {
  drawRows(frame.rows);
  cursor.hidden = !frame.cursor;
  const [column, row] = frame.cursor ?? [0, 0];
  screen.style.setProperty("--column", String(column));
  screen.style.setProperty("--row", String(row));

  document.body.dataset.mode = frame.controls.mode;
  // A button that is replaced while it is being pressed gets no click.
  if (JSON.stringify(frame.controls) === JSON.stringify(controls)) return;
  controls = frame.controls;
  answers.replaceChildren(...(controls.mode === "asking" ? controls.answers.map(buttonOf) : []));
}
