// The files that the debugger sees. It reads them in the middle of a step, so they are held here in
// the worker, and the page is told of each change so that it can store it.

/** @import { FromWorker, StoredFile } from "./messages.js" */

/** @type {Map<string, StoredFile>} */
const files = new Map();

/** @param {FromWorker} news */
export const tell = (news) => self.postMessage(news);

/** @param {StoredFile[]} given */
export function store(given) {
  for (const file of given) files.set(file.path, file);
}

export const paths = () => [...files.keys()];

/** @param {string} path */
export const read = (path) => files.get(path)?.bytes;

/** @param {string} path */
export const length = (path) => files.get(path)?.bytes.length;

/** @param {string} path */
export const modified = (path) => files.get(path)?.modified;

/** @param {string} path */
export const isFromThisTab = (path) => files.get(path)?.isFromThisTab ?? false;

/**
 * @param {string} path
 * @param {Uint8Array} bytes A view of the debugger's memory, which is good only during this call.
 */
export function write(path, bytes) {
  const file = { path, bytes: bytes.slice(), modified: Date.now(), isFromThisTab: true };
  files.set(path, file);
  tell({ kind: "written", file });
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
