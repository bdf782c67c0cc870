// The event loop around the debugger.
//
// A long run is one call, and a worker gets no messages until its call returns. Shared memory would
// let the page reach it, but needs headers that a static host does not send. So the page gives the
// worker a *bell*, the address of an empty blob, and rings it by revoking the address:
//
//     page     End                        Esc: revokes the bell
//     worker    └─ run … asks for the blob … asks for the blob, and fails ─ stops
//
// The message that rang the bell brings the next one. Nothing here touches the network. Where a
// site's security policy forbids asking for a blob, the worker says that it is deaf, and the page
// stops a run by starting another worker.

/** @import { Host, ToWorker } from "./messages.js" */

import { store, tell } from "./disk.js";
import start, { Debugger } from "./stepex.js";

/** Asking takes about a millisecond. */
const MILLISECONDS_BETWEEN_ASKING = 50;
const MILLISECONDS_OF_WORK = 10;

/** @type {Debugger} */
let stepex;
let bell = "";
let askedAt = 0;
/** Whether the bell has stopped a run, and the message that rang it has yet to come. */
let hasStopped = false;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;

/** @param {string} address */
function isRinging(address) {
  const request = new XMLHttpRequest();
  try {
    request.open("GET", address, false);
    request.send();
    return request.status !== 200;
  } catch {
    return true;
  }
}

const isDeaf = isRinging(URL.createObjectURL(new Blob()));
if (isDeaf) tell({ kind: "deaf" });

/** @type {Host} */
const host = {
  // The pixels lie in the debugger's memory, all of which a message would otherwise copy.
  show: (frame, pixels) => tell({ kind: "frame", frame, pixels: new Uint8ClampedArray(pixels) }),
  handOver: (link) => tell({ kind: "link", link }),
  remember: (visit) => tell({ kind: "remember", visit }),
  isAskedToStop() {
    if (isDeaf || performance.now() - askedAt < MILLISECONDS_BETWEEN_ASKING) return false;
    hasStopped ||= isRinging(bell);
    askedAt = performance.now();
    return hasStopped;
  },
};

/**
 * A trap leaves the debugger's memory in no state that can be trusted, so the worker ends.
 * @param {() => void} act
 */
function guarded(act) {
  askedAt = performance.now();
  try {
    act();
  } catch (error) {
    tell({ kind: "failed", why: String(error) });
    self.close();
  }
}

function showAndWait() {
  stepex.show();
  timer = setTimeout(guarded, stepex.millisecondsUntilWork(), work);
}

function work() {
  const until = performance.now() + MILLISECONDS_OF_WORK;
  do stepex.work();
  while (stepex.millisecondsUntilWork() === 0 && performance.now() < until);
  showAndWait();
}

/** @param {Extract<ToWorker, { kind: "message" }>} arrival */
function handle({ message, nextBell }) {
  // As in a terminal, the key that stops a run takes with it those that were typed during the run.
  const isDropped = hasStopped && ["key", "click", "wheel", "paste", "untype"].includes(message.kind);
  if (nextBell) {
    bell = nextBell;
    hasStopped = false;
  }
  if (!isDropped) stepex.handle(JSON.stringify(message));
  // Messages that are waiting go before drawing, so that a held key never falls behind.
  clearTimeout(timer);
  timer = setTimeout(guarded, 0, showAndWait);
}

/** @type {(code: WebAssembly.Module) => void} */
let takeCode;
/** Other messages may come before the code does. They wait for it, in their order. */
const loaded = new Promise((take) => (takeCode = take)).then((code) => start({ module_or_path: code }));
loaded.catch((error) => tell({ kind: "failed", why: String(error) }));

self.onmessage = async (/** @type {MessageEvent<ToWorker>} */ { data }) => {
  if (data.kind === "code") return takeCode(data.code);
  await loaded;
  guarded(() => {
    if (data.kind === "message") return handle(data);
    store(data.files, data.removed);
    if (data.kind === "start") {
      bell = data.bell;
      stepex = new Debugger(host, data.base, data.theme);
    }
  });
};
