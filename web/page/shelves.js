// The browser's two stores, either of which may be full or forbidden. Nothing here throws.

/** @typedef {"localStorage" | "sessionStorage"} Shelf The first outlives the tab, and all tabs share it. */

/**
 * @template Result
 * @param {Shelf} shelf
 * @param {(storage: Storage) => Result} use
 */
function attempt(shelf, use) {
  try {
    return use(window[shelf]);
  } catch {
    return undefined;
  }
}

/**
 * @param {Shelf} shelf
 * @param {string} key
 * @returns {unknown} Nothing, if it is not there or is no JSON.
 */
export const get = (shelf, key) => attempt(shelf, (storage) => JSON.parse(storage.getItem(key) ?? "null"));

/**
 * Says whether it could.
 * @param {Shelf} shelf
 * @param {string} key
 * @param {unknown} value
 */
export const put = (shelf, key, value) =>
  attempt(shelf, (storage) => (storage.setItem(key, JSON.stringify(value)), true)) ?? false;

/**
 * @param {Shelf} shelf
 * @param {string} key
 */
export const remove = (shelf, key) => attempt(shelf, (storage) => storage.removeItem(key));

/**
 * @param {Shelf} shelf
 * @param {string} start
 */
export const keysOn = (shelf, start) => (attempt(shelf, Object.keys) ?? []).filter((key) => key.startsWith(start));

export const newName = () => crypto.getRandomValues(new Uint32Array(2)).join("x");
