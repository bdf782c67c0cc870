// Each program that is opened, and the start screen, has an entry in the browser's history. So Back
// goes to what was open before, and a reload comes back to the same place.
//
//     history.state              {"entry": NAME, "opening": …}, as in src/tui/opening.rs
//     stepex/1/bookmark/NAME     where the user is in it, kept for the tab
//     stepex/1/opening           where version 1 kept the tab's opening, which is still read
//
// The bookmark changes at every step, and browsers limit how often the state may change.

/** @import { Bookmark, Opening, Visit } from "./messages.js" */

import { get, newName, put, remove } from "./shelves.js";

const BOOKMARK = "stepex/1/bookmark/";
const OPENING = "stepex/1/opening";

export const base = location.href.split("#")[0];

/** @type {Map<string, Bookmark | undefined>} The entries that this page has been at. */
const bookmarks = new Map();

/** @returns {Visit} */
export function currentVisit() {
  if (history.state?.entry) {
    /** @type {Visit} */
    const { entry, opening } = history.state;
    const bookmark = bookmarks.get(entry) ?? /** @type {Bookmark | undefined} */ (get("sessionStorage", BOOKMARK + entry));
    bookmarks.set(entry, bookmark);
    return { entry, opening, bookmark };
  }
  const fragment = location.hash.slice(1);
  const opening = fragment.includes("=") ? { from: "link", fragment } : get("sessionStorage", OPENING);
  remove("sessionStorage", OPENING);
  const visit = { entry: newName(), opening: /** @type {Opening | null} */ (opening ?? null) };
  history.replaceState(visit, "");
  bookmarks.set(visit.entry, undefined);
  return visit;
}

/** @param {Visit} visit It has no `opening` if that has not changed. */
export function remember({ entry, opening, bookmark }) {
  const isNew = !bookmarks.has(entry);
  bookmarks.set(entry, bookmark);
  // An old bookmark would be worse than none.
  if (!put("sessionStorage", BOOKMARK + entry, bookmark)) remove("sessionStorage", BOOKMARK + entry);
  if (opening === undefined || (!isNew && history.state?.entry !== entry)) return;
  // The address holds a link for as long as that is what is open.
  const address = opening?.from === "link" ? `${base}#${opening.fragment}` : base;
  history[isNew ? "pushState" : "replaceState"]({ entry, opening }, "", address);
}
