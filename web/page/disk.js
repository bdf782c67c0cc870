// The files that the debugger sees. It reads them in the middle of a step, so they are held here in
// the worker, and the page is told of each change so that it can store it. The page in turn
// tells of each change that another tab makes.

/** @import { FromWorker, StoredFile } from "./messages.js" */

/** @type {Map<string, StoredFile>} */
const files = new Map();

/** @param {FromWorker} news */
export const tell = (news) => self.postMessage(news);

/**
 * @param {StoredFile[]} given
 * @param {string[]} removed
 */
export function store(given, removed) {
  for (const path of removed) files.delete(path);
  for (const file of given) files.set(file.path, file);
}

export const paths = () => [...files.keys()];

/** @param {string} path */
export const read = (path) => files.get(path)?.bytes;

/** @param {string} path */
export const length = (path) => files.get(path)?.bytes.length;

/** @param {string} path */
export const modified = (path) => files.get(path)?.modified;

/** @param {string} editor The name of each of its drafts has this number. */
const heldBy = (editor) => [...files.values()].filter(({ path, isHeld }) => isHeld && path.includes(`.${editor}.`));

/** @param {string} editor */
export const isHeld = (editor) => heldBy(editor).length > 0;

/** @param {string} editor */
export function release(editor) {
  for (const file of heldBy(editor)) keep({ ...file, isHeld: false });
}

/** @param {StoredFile} file */
function keep(file) {
  files.set(file.path, file);
  tell({ kind: "written", file });
}

/**
 * @param {string} path
 * @param {Uint8Array} bytes A view of the debugger's memory, which is good only during this call.
 */
export function write(path, bytes) {
  keep({ path, bytes: bytes.slice(), modified: Date.now(), isHeld: path.startsWith("/drafts/") });
}

/** @param {string} path */
export function remove(path) {
  files.delete(path);
  tell({ kind: "removed", path });
}

/**
 * @param {string} name
 * @param {Uint8Array} bytes
 */
export function download(name, bytes) {
  tell({ kind: "download", name, bytes: bytes.slice() });
}
