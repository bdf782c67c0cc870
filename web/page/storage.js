// The page's files, and what of them outlives a reload. People's unsaved work is here, so version 1
// must stay readable.
//
//     stepex/1/file/PATH    {"modified": MILLISECONDS, "base64": BYTES, "holder": TAB}
//
// Drafts, under /drafts/, and the records of recent programs, under /recent/, are kept for the
// browser. The files that the user has picked are kept for the tab, and so is a draft for which the
// browser has no room. A draft may push the others out, and nothing pushes a draft out.
//
// A draft has a `holder` while an editor has it, and is then offered to no other. Each tab holds a
// Web Lock of its own name, which the browser frees however the tab ends. Without Web Locks, as over
// plain HTTP, a live draft is offered twice. Even then none is lost: a tab whose draft is removed
// by another writes it again.

/** @import { StoredFile } from "./messages.js" */
/** @import { Shelf } from "./shelves.js" */

import { announce } from "./banner.js";
import { get, keysOn, newName, put, remove } from "./shelves.js";

const FILE = "stepex/1/file/";
const DRAFTS = "/drafts/";
const RECENT = "/recent/";
/** A larger file is no program of a student's, and would take the room of many. */
const LARGEST_PICKED = 300_000;

const thisTab = `stepex-tab-${newName()}`;
/** @type {Set<string> | undefined} The other tabs that are open, if the browser can tell. */
let liveTabs;
/** @type {Map<string, StoredFile>} All that the debugger sees. */
const files = new Map();
/** @type {Set<string>} The drafts that this tab's editors have. */
const held = new Set();
/** @type {Set<string>} The drafts that would end with this tab. */
const atRisk = new Set();
/** @type {(changed: StoredFile[], removed: string[]) => void} */
let report = () => {};

export const allFiles = () => [...files.values()];

/**
 * @param {Shelf} shelf
 * @param {string} path
 * @returns {StoredFile | undefined}
 */
function read(shelf, path) {
  const stored = /** @type {{ modified: number, base64?: string, holder?: string } | null} */ (get(shelf, FILE + path));
  if (typeof stored?.base64 !== "string") return undefined;
  const { modified, base64, holder = "" } = stored;
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  return { path, bytes, modified, isHeld: liveTabs?.has(holder) ?? false };
}

/**
 * Of two copies, the newer counts.
 * @param {string} path
 */
function load(path) {
  const [shared, own] = [read("localStorage", path), read("sessionStorage", path)];
  const file = own && own.modified >= (shared?.modified ?? 0) ? own : shared;
  if (file) files.set(path, file);
  else files.delete(path);
  return file;
}

/** @param {Shelf} shelf */
const pathsOn = (shelf) => keysOn(shelf, FILE).map((key) => key.slice(FILE.length));

/** @param {StoredFile} file */
export function keepFile(file) {
  const { path, bytes, modified, isHeld } = file;
  files.set(path, file);
  const isDraft = path.startsWith(DRAFTS);
  if (!isDraft) remove("sessionStorage", FILE + path);
  if (!isDraft && bytes.length > LARGEST_PICKED) return;
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const stored = { modified, base64, holder: isHeld ? thisTab : undefined };
  if (!isDraft) return void put(path.startsWith(RECENT) ? "localStorage" : "sessionStorage", FILE + path, stored);

  if (isHeld) held.add(path);
  else held.delete(path);
  /** @param {Shelf} shelf */
  const putByForce = (shelf) => {
    if (put(shelf, FILE + path, stored)) return true;
    for (const other of pathsOn(shelf)) if (!other.startsWith(DRAFTS)) remove(shelf, FILE + other);
    return put(shelf, FILE + path, stored);
  };
  if (putByForce("localStorage")) {
    atRisk.delete(path);
    return void remove("sessionStorage", FILE + path);
  }
  const end = putByForce("sessionStorage") ? "closing this tab" : "a reload";
  if (!atRisk.has(path)) announce(`This browser's storage is full or turned off, so ${end} would lose your edits. Save them first.`);
  atRisk.add(path);
}

/** @param {string} path */
export function forgetFile(path) {
  for (const set of [files, held, atRisk]) set.delete(path);
  const stored = get("localStorage", FILE + path);
  remove("localStorage", FILE + path);
  remove("sessionStorage", FILE + path);
  keepAgain(atRisk);
  // It may be the only lasting copy of a draft whose successor could not be stored.
  const name = path.slice(path.indexOf("-"));
  if (stored && [...atRisk].some((other) => other.endsWith(name))) put("localStorage", FILE + path, stored);
}

/**
 * @param {Iterable<string>} paths
 * @param {Partial<StoredFile>} change
 */
function keepAgain(paths, change = {}) {
  for (const path of [...paths]) {
    const file = files.get(path);
    if (file) keepFile({ ...file, ...change });
  }
}

/** For when this tab's editors are gone without a word. */
export const releaseDrafts = () => keepAgain(held, { isHeld: false });

/** @param {string[]} paths Those that another tab has changed, or no longer holds. */
function reload(paths) {
  keepAgain(paths.filter((path) => held.has(path)));
  const others = paths.filter((path) => !held.has(path) && !atRisk.has(path));
  // Version 1 kept a second copy for the tab, which would bring back a draft that has been dropped.
  for (const path of others) if (!get("localStorage", FILE + path)) remove("sessionStorage", FILE + path);
  report(others.flatMap((path) => load(path) ?? []), others.filter((path) => !files.has(path)));
}

/** @param {string | undefined} tab */
function watch(tab) {
  if (!tab || !liveTabs || tab === thisTab || liveTabs.has(tab)) return;
  liveTabs.add(tab);
  navigator.locks.request(tab, { mode: "shared" }, () => {
    liveTabs?.delete(tab);
    reload(allFiles().filter(({ isHeld, path }) => isHeld && !held.has(path)).map(({ path }) => path));
  });
}

async function meetOtherTabs() {
  await new Promise((granted, refused) => {
    navigator.locks.request(thisTab, () => new Promise(() => granted(undefined))).catch(refused);
  });
  const { held: locks = [] } = await navigator.locks.query();
  liveTabs = new Set();
  for (const { name, mode } of locks) if (mode === "exclusive" && name?.startsWith("stepex-tab-")) watch(name);
}

/**
 * Reads what is stored, and from then on reports each change that another tab makes.
 * @param {typeof report} listener
 */
export async function openStorage(listener) {
  // The opening comment says what becomes of a browser that has no locks.
  await meetOtherTabs().catch(() => {});
  for (const path of new Set([...pathsOn("localStorage"), ...pathsOn("sessionStorage")])) load(path);
  report = listener;

  addEventListener("storage", ({ key }) => {
    if (key === null) return keepAgain(held);
    const path = key.slice(FILE.length);
    if (!key.startsWith(FILE) || !path.startsWith("/")) return;
    watch(/** @type {{ holder?: string } | null} */ (get("localStorage", key))?.holder);
    reload([path]);
  });
  addEventListener("beforeunload", (event) => atRisk.size > 0 && event.preventDefault());
  addEventListener("pagehide", releaseDrafts);
  // A page that comes back from the browser's cache has missed what other tabs did.
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
}
