// Files come in by picker, drop or paste, and go out as downloads.

/** @import { Message, StoredFile } from "./messages.js" */

import { openButton, picker } from "./elements.js";

/** One byte more than the debugger reads, so that it can say that a file is too large. */
const MOST_BYTES = (16 << 20) + 1;
const MOST_FILES = 200;

/** @typedef {{ path: string, file: File }} Given */

/**
 * Hidden files and folders, such as .git, are left out.
 * @param {FileSystemEntry} entry
 * @returns {AsyncGenerator<Given>}
 */
async function* filesWithin(entry) {
  if (entry.isFile) {
    const file = await new Promise((give, fail) => /** @type {FileSystemFileEntry} */ (entry).file(give, fail));
    yield { path: entry.fullPath.slice(1), file };
    return;
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const some = await new Promise((give, fail) => reader.readEntries(give, fail));
    if (some.length === 0) return;
    for (const inner of some.filter(({ name }) => !name.startsWith("."))) yield* filesWithin(inner);
  }
}

/** @param {Iterable<File>} files */
const byName = (files) => [...files].map((file) => ({ path: file.name, file }));

/** @param {DataTransfer} transfer */
async function filesOf(transfer) {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some((entry) => entry.isDirectory)) return byName(transfer.files);
  const found = [];
  for (const entry of entries) {
    for await (const file of filesWithin(entry)) {
      if (found.push(file) > MOST_FILES) throw new Error(`there are more than ${MOST_FILES}`);
    }
  }
  return found;
}

/**
 * Files that come together keep the order of their ages, which decides between two copies of one.
 * @param {Given[]} given
 * @returns {Promise<StoredFile[]>}
 */
function readAll(given) {
  const now = Date.now();
  const read = async (/** @type {Given} */ { path, file }) => {
    const modified = now + given.filter((other) => other.file.lastModified < file.lastModified).length;
    return { path, bytes: new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer()), modified, isHeld: false };
  };
  return Promise.all(given.map(read));
}

/**
 * @param {(message: Message) => void} send
 * @param {(files: Promise<StoredFile[]>) => void} take
 */
export function listenForFiles(send, take) {
  /** @param {DataTransfer | null} transfer */
  const receive = (transfer) => {
    if (!transfer) return;
    // A word processor adds a picture of the text that is copied from it.
    const text = transfer.getData("text/plain");
    const isText = text !== "" && [...transfer.files].every(({ type }) => type.startsWith("image/"));
    if (isText || transfer.files.length === 0) return send({ kind: "paste", text });
    take(filesOf(transfer).then(readAll));
  };
  openButton.addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    take(readAll(byName(picker.files ?? [])));
    // The same file may be picked again, after a change.
    picker.value = "";
  });
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    receive(event.dataTransfer);
  });
  document.addEventListener("paste", (event) => {
    event.preventDefault();
    receive(event.clipboardData);
  });
  // Dragging the screen's own text would drop it as a program.
  document.addEventListener("dragstart", (event) => event.preventDefault());
}

/**
 * @param {string} name
 * @param {Uint8Array<ArrayBuffer>} bytes
 */
export function download(name, bytes) {
  const MILLISECONDS_TO_BEGIN = 60_000;
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), MILLISECONDS_TO_BEGIN);
}
