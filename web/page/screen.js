// Draws frames as regions of text, announces what they say, and turns places on the page into cells.

/** @import { Colour, Controls, Frame, Place, Region, Stretch } from "./messages.js" */

import { cursor, ground, regions, ruler, said, screen } from "./elements.js";

/** As in page.css. One column alone would be measured too roughly. */
const COLUMNS_OF_RULER = 100;

/** @type {Controls} */
export let controls = { mode: "choosing", buttons: [], selection: "", takesTab: [false, false], timeline: null, theme: null };

/** @type {WeakMap<Element, string>} What each line shows. One that has not changed keeps the user's selection. */
const drawn = new WeakMap();
/** @type {string[]} What the last frame said. */
let heard = [];

export const takesText = () => ["editing", "prompting"].includes(controls.mode);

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
  const { left, top } = ground.getBoundingClientRect();
  // The rows of an image are lower than the others, so a line itself knows best which it is.
  const line = document.elementFromPoint(clientX, clientY)?.closest("[data-row]")?.getAttribute("data-row");
  return {
    column: Math.max(0, Math.floor((clientX - left) / width)),
    row: line ? Number(line) : Math.max(0, Math.floor((clientY - top) / height)),
  };
}

/** @param {Colour | null} colour */
const css = (colour) => (colour ? `rgb(${colour.join(" ")})` : "");

/** @param {Stretch} stretch */
function spanOf({ text, columns, ink, paper, manners }) {
  const span = document.createElement("span");
  span.textContent = text;
  span.classList.add(...manners);
  if (span.matches(".box, .pixels")) span.setAttribute("aria-hidden", "true");
  span.style.width = `${columns}ch`;
  span.style.color = css(ink);
  span.style.setProperty("--behind", css(paper));
  return span;
}

/**
 * Gives `parent` a child for each item, and lets `fill` bring each up to date.
 * @template Item
 * @param {Element} parent
 * @param {string} tag
 * @param {Item[]} items
 * @param {(child: HTMLElement, item: Item, index: number) => void} fill
 */
function mirror(parent, tag, items, fill) {
  while (parent.children.length > items.length) parent.lastElementChild?.remove();
  items.forEach((item, index) => {
    const child = parent.children[index] ?? parent.appendChild(document.createElement(tag));
    if (child instanceof HTMLElement) fill(child, item, index);
  });
}

/**
 * @param {Element} parent
 * @param {Stretch[][]} rows
 * @param {number} top
 */
function drawRows(parent, rows, top) {
  mirror(parent, "div", rows, (line, row, index) => {
    const wanted = JSON.stringify([top, row]);
    if (drawn.get(line) === wanted) return;
    drawn.set(line, wanted);
    line.dataset.row = String(top + index);
    line.className = row.some(({ manners }) => manners.includes("pixels")) ? "line of-image" : "line";
    // Without the break, a copy would leave out an empty line.
    line.replaceChildren(...row.map(spanOf), document.createElement("br"));
  });
}

/**
 * @param {HTMLElement} section
 * @param {Region} region
 */
function drawRegion(section, { title, area, scrolls, rows }) {
  if (section.children.length === 0) section.append(document.createElement("h2"), document.createElement("div"));
  const [heading, body] = section.children;
  heading.className = "unseen";
  if (heading.textContent !== title) heading.textContent = title;
  section.setAttribute("aria-label", title);
  section.classList.toggle("scrolls", scrolls);
  ["--x", "--y", "--width", "--height"].forEach((name, index) => section.style.setProperty(name, String(area[index])));
  drawRows(body, rows, area[1]);
}

/** @param {string[]} sentences */
function speak(sentences) {
  const news = sentences.filter((sentence) => !heard.includes(sentence));
  if (news.length > 0) said.textContent = news.map((sentence) => sentence.replace(/[\u2500-\u25ff]/g, "")).join("\n");
  heard = sentences;
}

/** @param {Frame} frame */
export function draw(frame) {
  drawRows(ground, frame.rows, 0);
  mirror(regions, "section", frame.regions, drawRegion);
  // A world that is being played would be announced at every tick.
  if (frame.controls.mode !== "playing") speak(frame.said);

  // The page around the screen follows the theme. A row ends in the theme's own colours.
  const corner = frame.rows[0]?.at(-1);
  document.body.style.setProperty("--ink", css(corner?.ink ?? null));
  document.body.style.setProperty("--paper", css(corner?.paper ?? null));

  cursor.hidden = !frame.cursor;
  const [column, row] = frame.cursor ?? [0, 0];
  screen.style.setProperty("--column", String(column));
  screen.style.setProperty("--row", String(row));
  controls = frame.controls;
  document.body.dataset.mode = controls.mode;
}
