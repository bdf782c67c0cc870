// Keys, typed text and the clipboard.
//
// A real key is a `keydown`. Accents, input methods and a phone's keyboard only change the text of
// a field, so there is an unseen one, and its changes are sent as keys.

/** @import { Message } from "./messages.js" */

import { picker, typed } from "./elements.js";
import { controls, takesText } from "./screen.js";

const NAMED_KEYS = /^(Arrow.*|PageUp|PageDown|Home|End|Tab|Enter|Escape|Backspace|Delete)$/;
/** With Ctrl, other letters are left to the browser. */
const EDITING_LETTERS = /^[adekuxyz]$/;
/** Backspace in an empty field would change nothing, and go unnoticed. */
const PADDING = " ";

export const isTouchScreen = matchMedia("(pointer: coarse)").matches;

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

/**
 * @param {KeyboardEvent} event
 * @param {(message: Message) => void} send
 */
function keyDown(event, send) {
  const isForButton = event.target instanceof Element && event.target.matches("button, a");
  if (event.isComposing || (isForButton && ["Tab", "Enter", " "].includes(event.key))) return;
  const isCharacter = [...event.key].length === 1;
  const isShortcut = (event.ctrlKey && !event.altKey) || event.metaKey;

  if (isCharacter && isShortcut) return shortcut(event, send);
  if (isCharacter && !event.altKey) {
    send(plainKey(event.key));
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
  const pressed = event.key.toLowerCase();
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
  /** @type {string[]} The field's characters, when they were last sent. */
  let before = [];
  const reset = () => {
    typed.value = PADDING;
    before = [...PADDING];
  };
  reset();

  typed.addEventListener("input", (event) => {
    const now = [...typed.value];
    let same = 0;
    while (same < before.length && before[same] === now[same]) same += 1;
    before.slice(same).forEach(() => send(plainKey("Backspace")));
    now.slice(same).forEach((character) => send(plainKey(character === "\n" ? "Enter" : character)));
    before = now;
    if (!(event instanceof InputEvent && event.isComposing)) reset();
  });
  typed.addEventListener("compositionend", () => setTimeout(reset));
}
