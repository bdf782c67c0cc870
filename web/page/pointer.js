// The mouse and the finger. A drag selects the page's text, but in the editor and on the timeline.

/** @import { Message } from "./messages.js" */

import { isEmbedded, screen } from "./elements.js";
import { focusIfUseful, hasSelectedText } from "./keyboard.js";
import { cellSize, controls, placeOf } from "./screen.js";

/** @param {MouseEvent} event */
const isOnTimeline = (event) => placeOf(event).row === controls.timeline?.[0];

/**
 * @param {{ clientX: number, clientY: number, shiftKey?: boolean }} point
 * @param {boolean} isDrag
 * @returns {Message}
 */
const clickAt = (point, isDrag) => ({ kind: "click", isDrag, hasShift: point.shiftKey ?? false, ...placeOf(point) });

/**
 * In a frame, the page around it scrolls, unless the user has chosen the debugger and points at a
 * pane that has more to show. page.css has the same rule for the browser.
 * @param {Event} event
 */
const isOursToScroll = ({ target }) =>
  !isEmbedded || (document.hasFocus() && target instanceof Element && target.closest(".scrolls") !== null);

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
    send(clickAt(event, false));
  });
  document.addEventListener("mousemove", (event) => {
    if (isDragging) send(clickAt(event, true));
  });
  document.addEventListener("mouseup", (event) => {
    const isOnScreen = event.target instanceof Node && screen.contains(event.target);
    const isClick = !isDragging && isOnScreen && event.button === 0 && !hasSelectedText();
    if (isClick) send(clickAt(event, false));
    if (isClick || isDragging) focusIfUseful();
    isDragging = false;
  });
  for (const kind of ["focus", "blur"]) {
    addEventListener(kind, () => document.body.classList.toggle("chosen", kind === "focus"));
  }
  listenToScrolling(send);
}

/** @param {(message: Message) => void} send */
function listenToScrolling(send) {
  /** The pixels that have yet to add up to a cell. */
  const left = { x: 0, y: 0 };
  /**
   * A hand never moves straight, so only the larger of the two distances counts.
   * @param {number} x
   * @param {number} y
   * @param {{ clientX: number, clientY: number }} point
   */
  const scroll = (x, y, point) => {
    if (Math.abs(x) > Math.abs(y)) left.x += x;
    else left.y += y;
    const { width, height } = cellSize();
    const [columns, rows] = [Math.trunc(left.x / width), Math.trunc(left.y / height)];
    left.x -= columns * width;
    left.y -= rows * height;
    if (rows !== 0 || columns !== 0) send({ kind: "wheel", ...placeOf(point), rows, columns });
  };

  screen.addEventListener("wheel", (event) => {
    const isZoom = event.ctrlKey;
    if (isZoom || !isOursToScroll(event)) return;
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : cellSize().height;
    scroll(event.deltaX * unit, event.deltaY * unit, event);
  }, { passive: false });

  // A redraw removes the element that a touch began on, which would end its `touchmove` events.
  /** @type {PointerEvent | undefined} */
  let touched;
  /** @type {PointerEvent} */
  let last;
  screen.addEventListener("pointerdown", (event) => {
    touched = event.pointerType === "touch" && event.isPrimary && isOursToScroll(event) ? event : undefined;
    last = event;
  });
  screen.addEventListener("pointermove", (event) => {
    if (event.pointerId !== touched?.pointerId) return;
    if (isOnTimeline(touched)) return send(clickAt({ clientX: event.clientX, clientY: touched.clientY }, true));
    scroll(last.clientX - event.clientX, last.clientY - event.clientY, touched);
    last = event;
  });
}
