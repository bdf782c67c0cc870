// The buttons: those that are always there, and one for each of the debugger's hints.

/** @import { Button, Message } from "./messages.js" */

import { hints, slider, typed } from "./elements.js";
import { focusIfUseful, plainKey } from "./keyboard.js";
import { controls } from "./screen.js";

let drawn = "";

/** @param {Button} offered */
function buttonOf({ label, shown, key, ctrl, line, leadsToText }) {
  const button = document.createElement("button");
  if (line) button.dataset.line = line;
  if (key) button.dataset[ctrl ? "ctrl" : "key"] = ctrl ? key.toLowerCase() : key;
  if (leadsToText) button.dataset.leadsToText = "";
  const name = document.createElement("kbd");
  name.textContent = shown;
  // Arrows share a label, so even a finger needs to see which is which.
  name.classList.toggle("arrow", key?.startsWith("Arrow") ?? false);
  button.append(name, ` ${label}`);
  return button;
}

export function drawButtons() {
  const { buttons, timeline, mode } = controls;
  if (mode === "running") return;
  const [, step, last] = timeline ?? [0, 0, 0];
  slider.max = String(last);
  if (!slider.matches(":active")) slider.value = String(step);
  for (const button of document.querySelectorAll("button.of-program")) {
    button.toggleAttribute("disabled", mode === "choosing" || mode === "asking");
  }

  // A button that is replaced while it is being pressed gets no click.
  if (JSON.stringify(buttons) === drawn) return;
  drawn = JSON.stringify(buttons);
  const focused = hints.contains(document.activeElement) && document.activeElement?.textContent;
  const made = buttons.map(buttonOf);
  hints.replaceChildren(...made);
  hints.scrollLeft = 0;
  if (!focused) return;
  const successor = made.find((button) => button.textContent === focused);
  if (successor) successor.focus();
  else focusIfUseful();
}

/**
 * Cut, copy and paste use the system's clipboard where the page may, and else the editor's own.
 * @param {string} letter
 * @returns {Promise<Message>}
 */
async function withControl(letter) {
  const key = { ...plainKey(letter), ctrl: true };
  if (["x", "c"].includes(letter) && controls.selection) navigator.clipboard?.writeText(controls.selection).catch(() => {});
  const text = letter === "v" && (await navigator.clipboard?.readText().catch(() => ""));
  return text ? { kind: "paste", text } : key;
}

/** @param {(message: Message) => void} send */
export function listenToButtons(send) {
  /** @param {Event} event */
  const buttonUnder = ({ target }) => (target instanceof Element ? target.closest("button") : null);
  document.addEventListener("click", (event) => {
    const { key, ctrl, line, leadsToText } = buttonUnder(event)?.dataset ?? {};
    if (key) send(plainKey(key));
    if (ctrl) withControl(ctrl).then(send);
    if (line) send({ kind: "button", line });
    if (leadsToText !== undefined) typed.focus({ preventScroll: true });
  });
  // A button that is clicked gives the keys to the debugger, and does not take them itself.
  document.addEventListener("mousedown", (event) => {
    if (!buttonUnder(event)) return;
    event.preventDefault();
    focus();
    focusIfUseful();
  });
  slider.addEventListener("input", () => send({ kind: "button", line: `goto ${slider.value}` }));
}
