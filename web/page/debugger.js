// The worker that runs the debugger: starting it, telling it, hearing it, and starting it again.

/** @import { Frame, FromWorker, Message, StoredFile, ToWorker, Visit } from "./messages.js" */

import { announce, handOver, withdrawLink } from "./banner.js";
import { download } from "./files.js";
import { base, currentVisit, remember } from "./history.js";
import { hasSelectedText } from "./keyboard.js";
import { controls, gridSize } from "./screen.js";
import { get, newName, put } from "./shelves.js";
import { allFiles, forgetFile, keepFile, openStorage, releaseDrafts } from "./storage.js";
import { drawWorld } from "./world.js";

const THEME = "stepex/1/theme";

const newBell = () => URL.createObjectURL(new Blob());

/** @type {Worker} */
let worker;
/** @type {Promise<WebAssembly.Module>} */
let compiled;
/** @type {(frame: Frame) => void} */
let show;
let bell = "";
/** Whether the worker can hear the bell, which a site's security policy may forbid. */
let canRing = true;
/** Whether this worker has opened what it was started with. */
let hasSettled = false;
let theme = String(get("localStorage", THEME) ?? "dark");

/** @param {ToWorker} data */
const post = (data) => worker.postMessage(data);

async function compile() {
  const address = new URL("stepex_bg.wasm", import.meta.url);
  const name = address.pathname.split("/").at(-1);
  const response = await fetch(address);
  if (!response.ok) throw new Error(`the site does not have ${name} (status ${response.status})`);
  const bytes = await response.arrayBuffer();
  if (new TextDecoder().decode(bytes.slice(0, 4)) !== "\0asm") throw new Error(`the site sent something else for ${name}`);
  return WebAssembly.compile(bytes);
}

/** @param {Message} message */
function stopsRun(message) {
  if (message.kind === "key") return message.key === "Escape" || (message.ctrl && message.key === "c");
  return ["open", "files", "button"].includes(message.kind);
}

/** @param {Message} message */
export function send(message) {
  if (!["resize", "wheel", "stored"].includes(message.kind) && !hasSelectedText()) withdrawLink();
  if (!stopsRun(message)) return post({ kind: "message", message });
  if (!canRing && controls.mode === "running") {
    stopByForce();
    if (message.kind === "key") return;
  }
  URL.revokeObjectURL(bell);
  bell = newBell();
  post({ kind: "message", message, nextBell: bell });
}

function stopByForce() {
  const visit = currentVisit();
  // If the long run was the way to the bookmark, to go there again would only start it again.
  startWorker(hasSettled ? visit : { ...visit, bookmark: { ...visit.bookmark, step: 0 } });
  announce("Stopped, back where the run began. To stop in mid-run, stepex needs blob: in this site's connect-src.");
}

export const resize = () => send({ kind: "resize", ...gridSize() });

/** @param {StoredFile[]} files */
export function giveFiles(files) {
  for (const file of files) keepFile(file);
  post({ kind: "store", files, removed: [] });
  send({ kind: "files", paths: files.map(({ path }) => path) });
}

/** @param {string} why */
function fail(why) {
  if (hasSettled) {
    announce(`stepex could not go on (${why}). Your edits are kept, and Back opens the program again.`);
    return startWorker({ entry: newName(), opening: null });
  }
  worker.terminate();
  announce(`stepex could not start: ${why}`);
}

/**
 * @param {Frame} frame
 * @param {Uint8ClampedArray<ArrayBuffer>} pixels
 */
function takeFrame(frame, pixels) {
  hasSettled ||= frame.controls.mode !== "running";
  if (frame.controls.theme && frame.controls.theme !== theme) put("localStorage", THEME, (theme = frame.controls.theme));
  show(frame);
  drawWorld(frame.world, pixels);
}

/** @param {FromWorker} news */
function hear(news) {
  switch (news.kind) {
    case "frame":
      return takeFrame(JSON.parse(news.frame), news.pixels);
    case "link":
      return handOver(news.link);
    case "remember":
      return remember(JSON.parse(news.visit));
    case "written":
      return keepFile(news.file);
    case "removed":
      return forgetFile(news.path);
    case "download":
      return download(news.name, news.bytes);
    case "deaf":
      return (canRing = false);
    case "failed":
      return fail(news.why);
  }
}

/** @param {Visit} visit */
function startWorker(visit) {
  worker?.terminate();
  releaseDrafts();
  hasSettled = false;
  bell = newBell();
  worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }) => hear(data);
  worker.onerror = (event) => announce(`stepex could not start: ${event.message ?? "a script did not load"}`);
  compiled.then((code) => post({ kind: "code", code }), (error) => fail(error.message));
  post({ kind: "start", base, bell, theme, files: allFiles(), removed: [] });
  resize();
  post({ kind: "message", message: { kind: "open", ...visit } });
}

/** @param {(frame: Frame) => void} listener */
export async function startDebugger(listener) {
  show = listener;
  compiled = compile();
  // `startWorker` reports a failure, but only once the storage has been read.
  compiled.catch(() => {});
  await openStorage((files, removed) => {
    post({ kind: "store", files, removed });
    send({ kind: "stored" });
  });
  startWorker(currentVisit());
  addEventListener("popstate", () => send({ kind: "open", ...currentVisit() }));
}
