// What outlives a reload. People's unsaved work is here, so version 1 must stay readable.
//
//     stepex/1/file/PATH    {"modified": MILLISECONDS, "base64": BYTES}
//     stepex/1/opening      the program that is open, as `Opening` in src/tui/browser/given.rs
//
// All of it is kept for the tab. Drafts, whose paths start with /drafts/, are also kept for the
// browser, so that they outlive the tab.

/** @import { Opening, StoredFile } from "./messages.js" */

const FILE = "stepex/1/file/";
const OPENING = "stepex/1/opening";

/** Whether the last file could not be stored. */
let hasFailed = false;

/** @param {string} path */
const isDraft = (path) => path.startsWith("/drafts/");

/** @param {string} path */
const shelvesFor = (path) => (isDraft(path) ? [localStorage, sessionStorage] : [sessionStorage]);

/**
 * Like all here, it throws if storage is full or forbidden.
 * @param {StoredFile} file
 */
export function keepFile({ path, bytes, modified }) {
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  hasFailed = true;
  for (const shelf of shelvesFor(path)) shelf.setItem(FILE + path, JSON.stringify({ modified, base64 }));
  hasFailed = false;
}

/** @param {string} path */
export function forgetFile(path) {
  // It may be the only copy of a draft whose successor could not be stored.
  if (hasFailed) return;
  for (const shelf of shelvesFor(path)) shelf.removeItem(FILE + path);
}

/** @returns {StoredFile[]} Of two with one path, the later is the one to use. */
export function keptFiles() {
  // A tab's own draft counts as the newest, whatever other tabs have written since.
  const own = filesOn(sessionStorage).map((file) => {
    return { ...file, modified: isDraft(file.path) ? Date.now() : file.modified, isFromThisTab: true };
  });
  return [...filesOn(localStorage), ...own];
}

/**
 * @param {Storage} shelf
 * @returns {StoredFile[]}
 */
function filesOn(shelf) {
  const entries = Object.entries(shelf).filter(([key]) => key.startsWith(FILE));
  return entries.map(([key, json]) => {
    /** @type {{ modified: number, base64: string }} */
    const { modified, base64 } = JSON.parse(json);
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    return { path: key.slice(FILE.length), bytes, modified, isFromThisTab: false };
  });
}

/** @param {Opening | null} opening */
export function keepOpening(opening) {
  sessionStorage.setItem(OPENING, JSON.stringify(opening));
}

/** @returns {Opening | null} */
export const keptOpening = () => JSON.parse(sessionStorage.getItem(OPENING) ?? "null");
