// Turns the pages of a recorded run. All text goes in as text, never as markup.
export {};

/**
 * The shapes that the Rust files beside this one write.
 * @typedef {[number, number, string]} Mark
 * @typedef {[number[], Mark[]]} Layout
 * @typedef {{caption: string, png: number | null}} Picture
 * @typedef {{tick: number, terms: Layout[][], at: [number, number, number] | null,
 *   says: [number, number], frames?: number[], sums?: number[], finished_sum?: number, printed?: string,
 *   note?: number, images?: {title: string, pictures: Picture[]},
 *   stack?: number, diagram?: {size: [number, number], toggled: number[]}}} State
 * @typedef {{first: number, output: string, states: State[]}} Track
 * @typedef {{name: string, value: string | null, is_shadowed: boolean, is_changed: boolean,
 *   is_found: boolean}} Binding
 * @typedef {{name: string, label: string, bindings: Binding[], lookup: string | null}} Frame
 * @typedef {{index: string, from: string, to: string, at: string, sum: string, terms: string[],
 *   finished: number}} Sum
 * @typedef {{below: string, above: string, body: string, terms: string[], finished: number,
 *   total: string}} FinishedSum
 * @typedef {"env" | "subst"} Model
 * @typedef {{name: string, text: string, colours: Mark[]}} SourceFile
 * @typedef {{calls_waiting: number, levels: [number, number][], rest: string | null}} Stack
 * @typedef {[string, string, string] | [string, number, number, string]} Stroke
 * @typedef {{level: number, text: string, mark: string, from: number, to: number,
 *   value: string | null}} Call
 * @typedef {"frames" | "diagram" | "calls"} View
 * @typedef {{title: string, settings: string, files: SourceFile[], model: Model,
 *   env: Track, subst: Track | null, obstacle: string | null, texts: string[], frames: Frame[],
 *   sums: Sum[], finished_sums: FinishedSum[], stacks: Stack[],
 *   strokes: Stroke[], pngs: string[], calls: Call[]}} Run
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

/**
 * A long run is stored as a string: its JSON, gzipped and in Base64.
 * @param {Run | string} stored
 * @returns {Promise<Run>}
 */
async function unpacked(stored) {
  if (typeof stored !== "string") return stored;
  const bytes = Uint8Array.from(atob(stored), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

const run = await unpacked(JSON.parse(element("run").textContent ?? ""));
const slider = /** @type {HTMLInputElement} */ (element("slider"));
const wide = matchMedia("(min-width: 40rem)");
let model = run.model;
/** @type {View} */
let view = "frames";
let index = 0;
/** The tick that the reader is at, kept across a change of model. */
let moment = 0;

const track = () => run[model] ?? run.env;

const keywords = new Set(
  run.files.flatMap(({ text, colours }) =>
    colours.filter(([, , kind]) => kind === "keyword").map(([start, end]) => text.slice(start, end)),
  ),
);

/**
 * A stretch of a term, with the program's keywords in colour.
 * @param {string} text
 */
function withKeywords(text) {
  const wordsAndStrings = /("(?:[^"\\]|\\.)*"|[^\s()[\]"]+)/;
  return text.split(wordsAndStrings).map((piece) => (keywords.has(piece) ? make("span", "keyword", piece) : piece));
}

/**
 * A term with its marks, which nest; an inner one comes before the one around it.
 * @param {string} text
 * @param {Mark[]} marks
 * @returns {(Node | string)[]}
 */
function marked(text, marks, from = 0, to = text.length) {
  const inside = marks.filter(([start, end]) => from <= start && end <= to);
  const outer = inside.pop();
  if (!outer) return withKeywords(text.slice(from, to));
  const [start, end, kind] = outer;
  return [
    ...marked(text, inside, from, start),
    make("mark", kind, ...marked(text, inside, start, end)),
    ...marked(text, inside, end, to),
  ];
}

/**
 * Scrolls a box, if it must, so that something in it is in view.
 * @param {HTMLElement} box
 * @param {Element | null} target
 */
function reveal(box, target) {
  if (!target) return;
  const outer = box.getBoundingClientRect();
  const inner = target.getBoundingClientRect();
  if (inner.top < outer.top || inner.top > outer.bottom - 30) box.scrollTop += inner.top - outer.top - outer.height / 3;
  if (inner.left < outer.left || inner.left > outer.right - 40) box.scrollLeft += inner.left - outer.left - outer.width / 3;
}

/**
 * A stretch of a file in its syntax colours.
 * @param {SourceFile} file
 * @param {number} from
 * @param {number} to
 */
function coloured({ text, colours }, from, to) {
  const pieces = [];
  let done = from;
  for (const [start, end, kind] of colours.filter(([start, end]) => start < to && from < end)) {
    pieces.push(text.slice(done, Math.max(start, done)));
    pieces.push(make("span", kind, text.slice(Math.max(start, done), Math.min(end, to))));
    done = Math.min(end, to);
  }
  return [...pieces, text.slice(done, to)];
}

/**
 * The file that the Source pane has, with each line's range and the part of that which is marked.
 * @type {{file?: SourceFile, lines: {start: number, end: number, row: HTMLElement, marked?: string}[]}}
 */
let listing = { lines: [] };

/** @param {SourceFile} file */
function list(file) {
  const lines = [...file.text.matchAll(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g)].map((found, number) => {
    const row = make("div", "line");
    row.dataset.number = String(number + 1);
    return { start: found.index, end: found.index + found[0].length, row };
  });
  element("source").replaceChildren(...lines.map((line) => line.row));
  element("source").style.setProperty("--digits", `${String(lines.length).length}ch`);
  element("file").textContent = file === run.files[0] ? "Source" : `Source: ${file.name}`;
  listing = { file, lines };
}

/**
 * Redraws only the lines whose part of the redex has changed.
 * @param {State} state
 */
function drawSource({ at }) {
  const [fileIndex, redexStart, redexEnd] = at ?? [0, 0, 0];
  const file = run.files[fileIndex];
  if (listing.file !== file) list(file);
  for (const line of listing.lines) {
    const [from, to] = [redexStart, redexEnd].map((edge) => Math.min(Math.max(edge, line.start), line.end));
    const marked = from < to ? `${from}-${to}` : "";
    if (line.marked === marked) continue;
    line.marked = marked;
    const redex = from < to ? [make("mark", "redex", ...coloured(file, from, to))] : [];
    const text = make("span", "", ...coloured(file, line.start, from), ...redex, ...coloured(file, to, line.end));
    line.row.replaceChildren(text);
    const notes = [...text.querySelectorAll(".note")].map((note) => note.textContent).join("");
    line.row.hidden = notes !== "" && notes.trim() === text.textContent?.trim();
  }
  reveal(element("source"), element("source").querySelector("mark"));
}

/** @param {number} position An index into the states of the environment model. */
function drawDiagram(position) {
  const SCALE = 0.72;
  const LAYERS = ["line", "ground", "text", "solid"];
  /** @type {Set<number>} */
  const shown = new Set();
  for (const state of run.env.states.slice(0, position + 1)) {
    for (const stroke of state.diagram?.toggled ?? []) {
      if (!shown.delete(stroke)) shown.add(stroke);
    }
  }
  const layer = (/** @type {Stroke} */ stroke) => LAYERS.indexOf(stroke.length === 3 ? stroke[1] : "text");
  const strokes = [...shown].sort((a, b) => a - b).map((stroke) => run.strokes[stroke]);
  const picture = element("diagram");
  picture.replaceChildren(...strokes.sort((a, b) => layer(a) - layer(b)).map(strokeView));

  const [width, height] = run.env.states[position].diagram?.size ?? [0, 0];
  picture.setAttribute("viewBox", `0 0 ${width} ${height}`);
  picture.style.width = `${width * SCALE}px`;
  reveal(element("sheet"), picture.querySelector("text.tone-currenttitle"));
}

/** @param {Stroke} stroke */
function strokeView(stroke) {
  const made = document.createElementNS(element("diagram").namespaceURI, stroke.length === 3 ? "path" : "text");
  made.classList.add(`tone-${stroke[0]}`);
  if (stroke.length === 3) {
    made.classList.add(`pen-${stroke[1]}`);
    made.setAttribute("d", stroke[2]);
  } else {
    made.setAttribute("x", String(stroke[1]));
    made.setAttribute("y", String(stroke[2]));
    made.append(stroke[3]);
  }
  return made;
}

/** @param {Stack} stack */
function drawStack({ calls_waiting, levels, rest }) {
  const rows = levels.map(([title, frame]) => make("li", "", run.texts[title], make("span", "label", run.texts[frame])));
  if (rest) rows.push(make("li", "label", rest));
  element("stack").replaceChildren(...rows);
  element("stack-title").textContent = calls_waiting === 0 ? "Stack" : `Stack: ${calls_waiting} ${calls_waiting === 1 ? "call" : "calls"}`;
}

/** @type {Set<Call>} */
const foldedCalls = new Set();
/** The latest tick that the reader has been to. Values from beyond it are not given away. */
let furthest = 0;

/**
 * @param {string} className
 * @param {string} label
 * @param {() => void} action
 */
function button(className, label, action) {
  const made = make("button", className, label);
  made.addEventListener("click", action);
  return made;
}

/** @param {number} tick */
function drawCalls(tick) {
  const DEEPEST_INDENT = 20;
  const outermost = run.calls.reduce((least, call) => Math.min(least, call.level), Infinity);
  const isUnderWay = (/** @type {Call} */ call) => call.from <= tick && (tick < call.to || (call.value === null && tick === call.to));
  const current = run.calls.filter(isUnderWay).pop();
  const rows = [];
  let foldedAt = Infinity;
  for (const [position, call] of run.calls.entries()) {
    if (call.level > foldedAt) continue;
    foldedAt = foldedCalls.has(call) ? call.level : Infinity;
    const toggle = () => {
      if (!foldedCalls.delete(call)) foldedCalls.add(call);
      draw();
    };
    const makesCalls = run.calls[position + 1]?.level > call.level;
    const standing = call === current ? "current" : isUnderWay(call) ? "waiting" : call.from > tick ? "coming" : "";
    const row = make("div", standing, make("span", "indent", "│ ".repeat(Math.min(call.level - outermost, DEEPEST_INDENT))));
    row.append(makesCalls ? button("fold", foldedCalls.has(call) ? "▸ " : "▾ ", toggle) : "  ");
    row.append(call.mark, button("call", call.text, () => goToTick(call.from)));
    if (call.value && call.to <= furthest) row.append(button("value", ` → ${call.value}`, () => goToTick(call.to)));
    rows.push(row);
  }
  element("calls").replaceChildren(...rows);
  if (rows.length === 0) element("calls").append(make("div", "label", "No call begins in this part of the run."));
  reveal(element("calls"), element("calls").querySelector(".current .call"));
}

/**
 * The first state from a tick on, or else the last.
 * @param {State[]} states
 * @param {number} tick
 */
function stateAt(states, tick) {
  const found = states.findIndex((state) => state.tick >= tick);
  return found < 0 ? states.length - 1 : found;
}

/**
 * The right-hand side: the chain and the stack, the diagram, or the tree of calls.
 * @param {State} state
 */
function drawView(state) {
  const position = model === "env" ? index : stateAt(run.env.states, state.tick);
  const stack = run.stacks[run.env.states[position].stack ?? 0];
  furthest = Math.max(furthest, state.tick);
  for (const each of ["frames", "diagram", "calls"]) {
    element(`view-${each}`).setAttribute("aria-pressed", String(each === view));
  }
  document.querySelector("main")?.classList.toggle("wide-view", view !== "frames");
  element("frames-pane").hidden = view !== "frames" || !state.frames;
  element("stack-pane").hidden = view !== "frames" || stack.levels.length === 1;
  element("diagram-pane").hidden = view !== "diagram";
  element("calls-pane").hidden = view !== "calls";

  element("frames").replaceChildren(...(state.frames ?? []).map((frame) => frameView(run.frames[frame])));
  drawStack(stack);
  if (view === "diagram") drawDiagram(position);
  if (view === "calls") drawCalls(state.tick);
}

/**
 * @param {Layout[]} layouts
 * @param {boolean} isDefinition
 */
function termView(layouts, isDefinition) {
  const [lines, marks] = layouts[wide.matches && view === "frames" ? layouts.length - 1 : 0];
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

/** @param {Sum | FinishedSum} sum */
function addition(sum) {
  const terms = [...(sum.finished > sum.terms.length ? ["…"] : []), ...sum.terms];
  return terms.length > 1 ? `${terms.join(" + ")} = ` : "";
}

/** @param {FinishedSum} sum */
function finishedSumView(sum) {
  const parts = [make("small", "", sum.above), make("span", "", "Σ"), make("small", "", sum.below)];
  const writtenOut = make("span", "", `${sum.body} = ${addition(sum)}`, make("b", "total", sum.total));
  return make("div", "finished", make("span", "sigma", ...parts), writtenOut);
}

/** @param {Sum} sum */
function sumView(sum) {
  return make(
    "div",
    "",
    make("div", "label", `${sum.index} = ${sum.from} … ${sum.to}, now at ${sum.at}`),
    `sum so far: ${addition(sum)}`,
    make("b", "sum", sum.sum),
  );
}

/** @param {Picture} picture */
function pictureView({ caption, png }) {
  const figure = make("figure", "", make("figcaption", "", caption));
  if (png === null) return figure;
  const image = new Image();
  image.src = `data:image/png;base64,${run.pngs[png]}`;
  image.alt = `An image: ${caption}`;
  figure.append(image);
  return figure;
}

function draw() {
  const { first, output, states } = track();
  const state = states[index];
  drawView(state);
  drawSource(state);
  element("terms").replaceChildren(...state.terms.map((term, position) => termView(term, position + 1 < state.terms.length)));
  reveal(element("terms"), element("terms").querySelector("mark.redex"));

  const [rule, explanation] = state.says.map((text) => run.texts[text]);
  element("rule").textContent = rule === "value" ? "Value" : rule === "error" ? "Error" : "Next";
  element("step-title").textContent = state.at && rule !== "error" ? `Step · ${rule}` : "Step";
  element("explanation").textContent = explanation;
  element("says").className = rule === "error" ? "error" : "";
  element("note").hidden = state.note === undefined;
  element("note").textContent = state.note === undefined ? "" : run.texts[state.note];

  element("images-pane").hidden = !state.images;
  element("images-title").textContent = state.images?.title ?? "";
  element("images").replaceChildren(...(state.images?.pictures ?? []).map(pictureView));
  const sums = (state.sums ?? []).map((sum) => sumView(run.sums[sum]));
  if (state.finished_sum !== undefined) sums.push(finishedSumView(run.finished_sums[state.finished_sum]));
  element("sums-pane").hidden = sums.length === 0;
  element("sums").replaceChildren(...sums);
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
  index = stateAt(track().states, moment);
  show();
}

/** @param {number} tick */
function goToTick(tick) {
  go(stateAt(track().states, tick));
}

/** @param {View} chosen */
function showView(chosen) {
  view = chosen;
  draw();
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
  "view-frames": () => showView("frames"),
  "view-diagram": () => showView("diagram"),
  "view-calls": () => showView("calls"),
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
  d: () => showView(view === "diagram" ? "frames" : "diagram"),
  T: () => showView(view === "calls" ? "frames" : "calls"),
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
