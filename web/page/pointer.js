// The mouse and the finger. A drag selects the page's text, but in the editor and on the timeline.

/** @import { Message } from "./messages.js" */

import { screen } from "./elements.js";
import { focusIfUseful, hasSelectedText } from "./keyboard.js";
import { cellSize, controls, gridSize, placeOf } from "./screen.js";

/** @param {MouseEvent} event */
const isOnTimeline = (event) => controls.mode === "stepping" && placeOf(event).row === gridSize().rows - 2;

/** @param {MouseEvent} event */
const startsDrag = (event) => event.button === 0 && (controls.mode === "editing" || isOnTimeline(event));

/** @param {(message: Message) => void} send */
export function listenToPointer(send) {
  let isDragging = false;
  screen.addEventListener("mousedown", (event) => {
    isDragging = startsDrag(event);
    if (!isDragging) return;
    event.preventDefault();
    getSelection()?.removeAllRanges();
    send({ kind: "click", isDrag: false, ...placeOf(event) });
  });
  document.addEventListener("mousemove", (event) => {
    if (isDragging) send({ kind: "click", isDrag: true, ...placeOf(event) });
  });
  document.addEventListener("mouseup", (event) => {
    const isOnScreen = event.target instanceof Node && screen.contains(event.target);
    const isClick = !isDragging && isOnScreen && event.button === 0 && !hasSelectedText();
    if (isClick) send({ kind: "click", isDrag: false, ...placeOf(event) });
    if (isClick || isDragging) focusIfUseful();
    isDragging = false;
  });
  listenToScrolling(send);
}

/** @param {(message: Message) => void} send */
function listenToScrolling(send) {
  /** Those that have yet to add up to a row. */
  let pixels = 0;
  /**
   * @param {number} more
   * @param {{ clientX: number, clientY: number }} point
   */
  const scroll = (more, point) => {
    pixels += more;
    const { height } = cellSize();
    const rows = Math.trunc(pixels / height);
    pixels -= rows * height;
    if (rows !== 0) send({ kind: "wheel", rows, ...placeOf(point) });
  };

  screen.addEventListener("wheel", (event) => {
    const isZoom = event.ctrlKey;
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : cellSize().height;
    if (!isZoom) scroll(event.deltaY * unit, event);
  }, { passive: true });

  // A redraw removes the element that a touch began on, which would end its `touchmove` events.
  /** @type {PointerEvent | undefined} */
  let touched;
  let lastY = 0;
  screen.addEventListener("pointerdown", (event) => {
    touched = event.pointerType === "touch" && event.isPrimary ? event : undefined;
    lastY = event.clientY;
  });
  screen.addEventListener("pointermove", (event) => {
    if (event.pointerId !== touched?.pointerId) return;
    if (isOnTimeline(touched)) {
      return send({ kind: "click", isDrag: true, ...placeOf({ clientX: event.clientX, clientY: touched.clientY }) });
    }
    scroll(lastY - event.clientY, touched);
    lastY = event.clientY;
  });
}
