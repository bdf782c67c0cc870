// Keys, typed text and the clipboard.
//
// A real key is a `keydown`. Accents, input methods and a phone's keyboard only change the text of
// a field, so there is an unseen one, and its changes are sent as keys.

/** @import { Message } from "./messages.js" */

import { picker, typed } from "./elements.js";
import { controls, takesText } from "./screen.js";

const NAMED_KEYS = /^(Arrow.*|PageUp|PageDown|Home|End|Tab|Enter|Escape|Backspace|Delete)$/;
/** With Ctrl, other letters are left to the browser. */
const EDITING_LETTERS = /^[adegkuxyz]$/;
/** What Cmd with an arrow does on a Mac, as keys that the editor knows. */
const WITH_CMD = new Map([
  ["ArrowLeft", { key: "Home", ctrl: false }],
  ["ArrowRight", { key: "End", ctrl: false }],
  ["ArrowUp", { key: "Home", ctrl: true }],
  ["ArrowDown", { key: "End", ctrl: true }],
]);
/** The code of a key that an input method has used, such as the Enter that confirms a word. */
const TAKEN_BY_INPUT_METHOD = 229;
/** Backspace in an empty field would change nothing, and go unnoticed. */
const PADDING = " ";

const isTouchScreen = matchMedia("(pointer: coarse)").matches;

export const hasSelectedText = () => Boolean(getSelection()?.toString());

/**
 * @param {string} key
 * @returns {Extract<Message, { kind: "key" }>}
 */
export const plainKey = (key) => ({ kind: "key", key, ctrl: false, alt: false, shift: false });

/** On a phone this brings up the keyboard, which would hide half of the screen for nothing. */
export function focusIfUseful() {
  if (!isTouchScreen || takesText()) typed.focus({ preventScroll: true });
}

let lastMode = controls.mode;

/** Gives the keys to whatever the debugger has just opened, and lowers a phone's keyboard after it. */
export function followMode() {
  const { mode } = controls;
  if (mode === lastMode || mode === "running") return;
  lastMode = mode;
  if (isTouchScreen && !takesText()) typed.blur();
  else if (document.hasFocus() && mode !== "stepping") focusIfUseful();
}

/** @param {(message: Message) => void} send */
export function listenToKeyboard(send) {
  document.addEventListener("keydown", (event) => keyDown(event, send));
  listenToField(send);
  for (const kind of /** @type {const} */ (["copy", "cut"])) {
    document.addEventListener(kind, (event) => {
      if (controls.mode !== "editing" || !controls.selection) return;
      event.clipboardData?.setData("text/plain", controls.selection);
      event.preventDefault();
    });
  }
}

/** @param {KeyboardEvent} event */
function isForBrowser({ key, target, shiftKey, altKey }) {
  if (key === "Tab") return target !== typed || !controls.takesTab[Number(shiftKey)];
  const isBackOrForward = altKey && ["ArrowLeft", "ArrowRight"].includes(key) && !takesText();
  return isBackOrForward || (["Enter", " "].includes(key) && target instanceof Element && target.matches("button, a"));
}

/**
 * @param {KeyboardEvent} event
 * @param {(message: Message) => void} send
 */
function keyDown(event, send) {
  if (event.isComposing || event.keyCode === TAKEN_BY_INPUT_METHOD || isForBrowser(event)) return;
  const isCharacter = [...event.key].length === 1;
  const isShortcut = (event.ctrlKey && !event.altKey) || event.metaKey;

  if (isCharacter && isShortcut) return shortcut(event, send);
  if (isCharacter && !event.altKey) {
    send(plainKey(event.key));
  } else if (event.metaKey && takesText() && WITH_CMD.has(event.key)) {
    send({ ...plainKey(event.key), ...WITH_CMD.get(event.key), shift: event.shiftKey });
  } else if (NAMED_KEYS.test(event.key) && !event.metaKey) {
    send({ kind: "key", key: event.key, ctrl: event.ctrlKey, alt: event.altKey, shift: event.shiftKey });
  } else {
    // It may be the start of a character, which the field must then be there to take.
    if (isCharacter || ["Dead", "Process"].includes(event.key)) focusIfUseful();
    return;
  }
  event.preventDefault();
  focusIfUseful();
}

/**
 * @param {KeyboardEvent} event
 * @param {(message: Message) => void} send
 */
function shortcut(event, send) {
  // On a layout with no Latin letters, a shortcut goes by the key's place.
  const pressed = (event.key > "\u007f" ? event.code.replace("Key", "") : event.key).toLowerCase();
  const letter = pressed === "z" && event.shiftKey ? "y" : pressed;
  if (letter === "o") {
    event.preventDefault();
    return picker.click();
  }
  const isOurs =
    letter === "s" || (letter === "c" && !hasSelectedText()) || (takesText() && EDITING_LETTERS.test(letter));
  if (!isOurs) return;
  send({ ...plainKey(letter), ctrl: true });
  // The browser must go on to copy.
  if (letter !== "c" && letter !== "x") event.preventDefault();
}

/** @param {(message: Message) => void} send */
function listenToField(send) {
  /** @type {string[]} The code points of the composition so far, as they were last sent. */
  let before = [];
  let isComposing = false;
  const reset = () => {
    typed.value = PADDING;
    before = [];
  };
  reset();

  typed.addEventListener("input", (event) => {
    // The field's own caret may have been moved to either side of the padding.
    const { value } = typed;
    const now = [...(value.startsWith(PADDING) ? value.slice(1) : value.replace(/ $/, ""))];
    let same = 0;
    while (same < before.length && before[same] === now[same]) same += 1;
    before.slice(same).forEach(() => send({ kind: "untype" }));
    if (value === "") send(plainKey("Backspace"));
    now.slice(same).forEach((character) => send(plainKey(character === "\n" ? "Enter" : character)));
    before = now;
    isComposing = event instanceof InputEvent && event.isComposing;
    if (!isComposing) reset();
  });
  // Some browsers send the last `input` of a composition after its end, and the next may begin at once.
  typed.addEventListener("compositionstart", () => (isComposing = true));
  typed.addEventListener("compositionend", () => {
    isComposing = false;
    setTimeout(() => isComposing || reset());
  });
}
