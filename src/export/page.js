// Turns the pages of a recorded run. All text goes in as text, never as markup.
"use strict";

/**
 * The shapes that states.rs writes.
 * @typedef {[number, number, string]} Mark
 * @typedef {[number[], Mark[]]} Layout
 * @typedef {{tick: number, terms: Layout[][], at: [number, number, number] | null,
 *   says: [number, number], frames?: number[], sums?: number[], printed?: string,
 *   note?: number}} State
 * @typedef {{first: number, output: string, states: State[]}} Track
 * @typedef {{name: string, value: string | null, is_shadowed: boolean, is_changed: boolean,
 *   is_found: boolean}} Binding
 * @typedef {{name: string, label: string, bindings: Binding[], lookup: string | null}} Frame
 * @typedef {{index: string, from: string, to: string, at: string, sum: string, terms: string[],
 *   finished: number}} Sum
 * @typedef {"env" | "subst"} Model
 * @typedef {{title: string, settings: string, files: {name: string, text: string}[], model: Model,
 *   env: Track, subst: Track | null, obstacle: string | null, texts: string[], frames: Frame[],
 *   sums: Sum[]}} Run
 */

/** @param {string} id */
function element(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
function make(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @type {Run} */
const run = JSON.parse(element("run").textContent ?? "");
const slider = /** @type {HTMLInputElement} */ (element("slider"));
const wide = matchMedia("(min-width: 40rem)");
let model = run.model;
let index = 0;
/** The tick that the reader is at, kept across a change of model. */
let moment = 0;

const track = () => run[model] ?? run.env;

/**
 * Text with its marks, which nest; an inner one comes before the one around it.
 * @param {string} text
 * @param {Mark[]} marks
 * @returns {(Node | string)[]}
 */
function marked(text, marks, from = 0, to = text.length) {
  const inside = marks.filter(([start, end]) => from <= start && end <= to);
  const outer = inside.pop();
  if (!outer) return [text.slice(from, to).replace(/\r(?!\n)/g, "\n")];
  const [start, end, kind] = outer;
  return [
    ...marked(text, inside, from, start),
    make("mark", kind, ...marked(text, inside, start, end)),
    ...marked(text, inside, end, to),
  ];
}

/**
 * Fills a scrolling box, and brings its redex into view.
 * @param {string} id
 * @param {(Node | string)[]} children
 */
function fill(id, children) {
  const box = element(id);
  box.replaceChildren(...children);
  const redex = box.querySelector("mark.redex");
  if (!(redex instanceof HTMLElement)) return;
  const top = redex.offsetTop - box.scrollTop;
  const left = redex.offsetLeft - box.scrollLeft;
  if (top < 0 || top > box.clientHeight - 30) box.scrollTop = redex.offsetTop - box.clientHeight / 3;
  if (left < 0 || left > box.clientWidth - 40) box.scrollLeft = redex.offsetLeft - box.clientWidth / 3;
}

/**
 * @param {Layout[]} layouts
 * @param {boolean} isDefinition
 */
function termView(layouts, isDefinition) {
  const [lines, marks] = layouts[wide.matches ? layouts.length - 1 : 0];
  const text = lines.map((line) => run.texts[line]).join("\n");
  return make("div", isDefinition ? "definition" : "term", ...marked(text, marks));
}

/** @param {Frame} frame */
function frameView(frame) {
  const bindings = frame.bindings.map((binding) => {
    const look = binding.is_found ? "found" : binding.is_shadowed ? "shadowed" : binding.is_changed ? "changed" : "";
    const text = make("span", look, `${binding.name} ↦ ${binding.value ?? "not yet defined"}`);
    return make("div", "binding", text, binding.is_found ? make("i", "found", " ◀ here") : "");
  });
  const missed = frame.lookup === "missed" ? make("i", "missed", "  not here") : "";
  const heading = [make("b", "", frame.name), " ", make("span", "label", frame.label), missed];
  return make("li", "", make("div", "", ...heading, ...bindings));
}

/** @param {Sum} sum */
function sumView(sum) {
  const terms = [...(sum.finished > sum.terms.length ? ["…"] : []), ...sum.terms];
  return make(
    "div",
    "",
    make("div", "label", `${sum.index} = ${sum.from} … ${sum.to}, now at ${sum.at}`),
    terms.length > 1 ? `sum so far: ${terms.join(" + ")} = ` : "sum so far: ",
    make("b", "sum", sum.sum),
  );
}

function draw() {
  const { first, output, states } = track();
  const state = states[index];
  const file = run.files[state.at?.[0] ?? 0];
  element("file").textContent = file === run.files[0] ? "Source" : `Source: ${file.name}`;
  fill("source", marked(file.text, state.at ? [[state.at[1], state.at[2], "redex"]] : []));
  fill("terms", state.terms.map((term, position) => termView(term, position + 1 < state.terms.length)));

  const [rule, explanation] = state.says.map((text) => run.texts[text]);
  element("rule").textContent = rule === "value" ? "Value" : rule === "error" ? "Error" : "Next";
  element("step-title").textContent = state.at && rule !== "error" ? `Step · ${rule}` : "Step";
  element("explanation").textContent = explanation;
  element("says").className = rule === "error" ? "error" : "";
  element("note").hidden = state.note === undefined;
  element("note").textContent = state.note === undefined ? "" : run.texts[state.note];

  element("frames-pane").hidden = !state.frames;
  element("frames").replaceChildren(...(state.frames ?? []).map((frame) => frameView(run.frames[frame])));
  element("sums-pane").hidden = !state.sums;
  element("sums").replaceChildren(...(state.sums ?? []).map((sum) => sumView(run.sums[sum])));
  const printed = output + states.slice(0, index + 1).map((each) => each.printed ?? "").join("");
  element("output-pane").hidden = printed === "";
  element("output").textContent = printed;
  element("output").scrollTop = element("output").scrollHeight;

  slider.min = String(first);
  slider.max = String(first + states.length - 1);
  slider.value = String(first + index);
  element("link").textContent = `step ${slider.value} of ${slider.max}`;
  element("link").setAttribute("href", `#${model}-${slider.value}`);
  for (const each of ["env", "subst"]) {
    element(`model-${each}`).setAttribute("aria-pressed", String(each === model));
  }
}

/** @type {ReturnType<typeof setTimeout> | undefined} */
let addressTimer;

/** Browsers refuse too many changes of address at once, so it follows after a pause. */
function show() {
  draw();
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", element("link").getAttribute("href")), 200);
}

/** @param {number} position */
function go(position) {
  index = Math.max(0, Math.min(position, track().states.length - 1));
  moment = index === 0 ? 0 : track().states[index].tick;
  show();
}

/** @param {Model} other */
function switchTo(other) {
  if (!run[other]) return;
  model = other;
  const found = track().states.findIndex((state) => state.tick >= moment);
  index = found < 0 ? track().states.length - 1 : found;
  show();
}

/** @param {1 | -1} direction */
function goToNote(direction) {
  const { states } = track();
  for (let at = index + direction; states[at]; at += direction) {
    if (states[at].note !== undefined && states[at].note !== states[at - 1]?.note) return go(at);
  }
}

function followAddress() {
  const [, named, step] = /^#(env|subst)-(\d+)$/.exec(location.hash) ?? [];
  if ((named === "env" || named === "subst") && run[named]) model = named;
  go(step ? Number(step) - track().first : 0);
}

/** @type {Record<string, () => void>} */
const actions = {
  first: () => go(0),
  back: () => go(index - 1),
  forward: () => go(index + 1),
  last: () => go(Infinity),
  "model-env": () => switchTo("env"),
  "model-subst": () => switchTo("subst"),
};

/** @type {Record<string, (() => void) | undefined>} */
const keys = {
  ArrowRight: actions.forward,
  PageDown: actions.forward,
  " ": actions.forward,
  ArrowLeft: actions.back,
  PageUp: actions.back,
  Home: actions.first,
  End: actions.last,
  m: () => switchTo(model === "env" ? "subst" : "env"),
  "]": () => goToNote(1),
  "[": () => goToNote(-1),
};

for (const [id, action] of Object.entries(actions)) element(id).addEventListener("click", action);
slider.addEventListener("input", () => go(Number(slider.value) - track().first));
addEventListener("hashchange", followAddress);
wide.addEventListener("change", draw);
addEventListener("keydown", (event) => {
  const action = keys[event.key];
  const pressesButton = event.key === " " && event.target instanceof HTMLButtonElement;
  if (!action || pressesButton || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
});

document.title = `${run.title} · stepex`;
element("title").textContent = run.title;
element("settings").textContent = run.settings;
element("model-subst").toggleAttribute("disabled", !run.subst);
element("obstacle").hidden = !run.obstacle;
element("obstacle").textContent = run.obstacle;
followAddress();
