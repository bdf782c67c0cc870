// Starts the worker that runs the debugger, and joins the page to it.

/** @import { FromWorker, Message, Opening, StoredFile, ToWorker } from "./messages.js" */

import { banner, bannerClose, bannerLink, bannerWords, screen, typed } from "./elements.js";
import { download, listenForFiles } from "./files.js";
import { focusIfUseful, hasSelectedText, isTouchScreen, listenToKeyboard, plainKey } from "./keyboard.js";
import { listenToPointer } from "./pointer.js";
import { draw, gridSize, takesText } from "./screen.js";
import { forgetFile, keepFile, keepOpening, keptFiles, keptOpening } from "./storage.js";

const base = location.href.split("#")[0];
const newBell = () => URL.createObjectURL(new Blob());

const compiled = fetch(new URL("stepex_bg.wasm", import.meta.url))
  .then((response) => response.arrayBuffer())
  .then((bytes) => WebAssembly.compile(bytes));

let bell = newBell();
/** @type {Worker} */
let worker;
let hasDrawn = false;

/** @param {string} words */
function announce(words, link = "") {
  bannerWords.textContent = words;
  bannerLink.textContent = link;
  bannerLink.href = link;
  bannerLink.hidden = !link;
  banner.hidden = false;
}

/**
 * @template Result
 * @param {() => Result} useStorage
 */
function orWarn(useStorage) {
  try {
    return useStorage();
  } catch {
    announce("This browser's storage is full or turned off, so a reload may lose your work. Save it first.");
    return undefined;
  }
}

/** @param {ToWorker} data */
const post = (data) => worker.postMessage(data);

/** @param {Message} message */
function stopsRun(message) {
  if (message.kind === "key") return message.key === "Escape" || (message.ctrl && message.key === "c");
  return ["open", "files", "button"].includes(message.kind);
}

/** @param {Message} message */
function send(message) {
  // A link is to the moment at which it was made.
  if (!bannerLink.hidden && !["resize", "wheel"].includes(message.kind) && !hasSelectedText()) banner.hidden = true;
  if (!stopsRun(message)) return post({ kind: "message", message });
  URL.revokeObjectURL(bell);
  bell = newBell();
  post({ kind: "message", message, nextBell: bell });
}

/** @param {Promise<StoredFile[]>} coming */
async function takeFiles(coming) {
  try {
    const files = await coming;
    post({ kind: "store", files });
    send({ kind: "files", paths: files.map(({ path }) => path) });
    for (const file of files) orWarn(() => keepFile(file));
  } catch (error) {
    announce(`The files could not be read: ${error instanceof Error ? error.message : error}`);
  }
}

/** @param {Opening | null} opening */
function remember(opening) {
  // The address holds a link for as long as that is what is open.
  history.replaceState(null, "", opening?.from === "link" ? `#${opening.fragment}` : base);
  orWarn(() => keepOpening(opening));
}

/** @param {string} link */
async function handOver(link) {
  announce("A link to this step:", link);
  // The link is there to be copied by hand where a page may not do it.
  const isCopied = await navigator.clipboard?.writeText(link).then(() => true, () => false);
  if (isCopied) announce("A link to this step is copied:", link);
}

/** @param {string} why */
function fail(why) {
  worker.terminate();
  if (!hasDrawn) return announce(`stepex could not start: ${why}`);
  announce(`stepex could not go on (${why}). Your edits are kept, and a reload opens the program again.`);
  startWorker();
}

/** @param {FromWorker} news */
function hear(news) {
  switch (news.kind) {
    case "frame":
      hasDrawn = true;
      draw(JSON.parse(news.frame));
      if (isTouchScreen && !takesText()) typed.blur();
      return;
    case "link":
      return handOver(news.link);
    case "remember":
      return remember(JSON.parse(news.opening));
    case "written":
      return orWarn(() => keepFile(news.file));
    case "removed":
      return orWarn(() => forgetFile(news.path));
    case "download":
      return download(news.name, news.bytes);
    case "failed":
      return fail(news.why);
  }
}

const resize = () => send({ kind: "resize", ...gridSize() });

function startWorker() {
  hasDrawn = false;
  worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }) => hear(data);
  worker.onerror = (event) => announce(`stepex could not start: ${event.message ?? "a script did not load"}`);
  compiled.then((code) => post({ kind: "code", code }), (error) => fail(String(error)));
  post({ kind: "start", base, bell, files: orWarn(keptFiles) ?? [] });
  resize();
}

/** @returns {Opening | null} */
function linkInAddress() {
  const fragment = location.hash.slice(1);
  return fragment.includes("=") ? { from: "link", fragment } : null;
}

/** @param {Opening | null | undefined} opening */
function open(opening) {
  if (opening) send({ kind: "open", opening });
}

/** @param {Event} event */
function pressButton({ target }) {
  const { key, ctrl, line } = target instanceof HTMLButtonElement ? target.dataset : {};
  if (key) send(plainKey(key));
  if (ctrl) send({ ...plainKey(ctrl), ctrl: true });
  if (line) send({ kind: "button", line });
}

startWorker();
open(linkInAddress() ?? orWarn(keptOpening));

listenToKeyboard(send);
listenToPointer(send);
listenForFiles(send, takeFiles);
addEventListener("hashchange", () => open(linkInAddress()));
new ResizeObserver(resize).observe(screen);
document.fonts.ready.then(resize);
document.addEventListener("click", pressButton);
// A button that is clicked does not take the keys from the debugger.
document.addEventListener("mousedown", (event) => {
  if (event.target instanceof HTMLButtonElement) event.preventDefault();
});
bannerClose.addEventListener("click", () => (banner.hidden = true));
focusIfUseful();
