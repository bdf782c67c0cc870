// What the page and its worker say to each other. `src/tui/browser` has the Rust side.

export interface Place {
  column: number;
  row: number;
}

/** The page never looks into one, but to see whether it is a link. */
export type Opening = { from: "link"; fragment: string } | { from: "example" | "new" | "paste" | "file" | "copies" | "draft" };

/** The page passes on its other fields as they are. */
export interface Bookmark {
  step: number;
}

/** What an entry of the browser's history opens. With a null opening, that is the start screen. */
export interface Visit {
  entry: string;
  opening?: Opening | null;
  bookmark?: Bookmark;
}

/** For the debugger. */
export type Message =
  | { kind: "key"; key: string; ctrl: boolean; alt: boolean; shift: boolean }
  | { kind: "release"; key: string; ctrl: boolean; alt: boolean; shift: boolean }
  | { kind: "pointer"; x: number; y: number; action: string }
  | ({ kind: "click"; isDrag: boolean; hasShift: boolean } & Place)
  | ({ kind: "wheel"; rows: number; columns: number } & Place)
  | { kind: "resize"; columns: number; rows: number }
  | { kind: "paste"; text: string }
  | { kind: "files"; paths: string[] }
  | { kind: "untype" | "stored" }
  | ({ kind: "open" } & Visit)
  | { kind: "button"; line: string };

export interface StoredFile {
  path: string;
  bytes: Uint8Array<ArrayBuffer>;
  /** In milliseconds since 1970. */
  modified: number;
  /** Whether it is the draft of an editor that is open, in any tab. */
  isHeld: boolean;
}

/** A `bell` is the address of an empty blob. `worker.js` says what it is for. */
export type ToWorker =
  | { kind: "code"; code: WebAssembly.Module }
  | { kind: "start"; base: string; bell: string; theme: string; files: StoredFile[]; removed: string[] }
  | { kind: "store"; files: StoredFile[]; removed: string[] }
  | { kind: "message"; message: Message; nextBell?: string };

export type FromWorker =
  | { kind: "frame"; frame: string; pixels: Uint8ClampedArray<ArrayBuffer> }
  | { kind: "link"; link: string }
  | { kind: "remember"; visit: string }
  | { kind: "written"; file: StoredFile }
  | { kind: "removed"; path: string }
  | { kind: "download"; name: string; bytes: Uint8Array<ArrayBuffer> }
  | { kind: "deaf" }
  | { kind: "failed"; why: string };

/** What the debugger asks of the worker. Frames and visits are in JSON. */
export interface Host {
  show(frame: string, pixels: Uint8Array): void;
  isAskedToStop(): boolean;
  handOver(link: string): void;
  remember(visit: string): void;
}

export type Colour = [red: number, green: number, blue: number];

export interface Stretch {
  text: string;
  columns: number;
  ink: Colour | null;
  paper: Colour | null;
  manners: string[];
}

export interface Button {
  label: string;
  shown: string;
  key: string | null;
  ctrl: boolean;
  line: string | null;
  leadsToText: boolean;
}

export interface Controls {
  mode: "choosing" | "stepping" | "playing" | "running" | "reading" | "prompting" | "editing" | "asking";
  buttons: Button[];
  selection: string;
  takesTab: [forward: boolean, backward: boolean];
  timeline: [row: number, step: number, last: number] | null;
  theme: string | null;
}

export interface Region {
  title: string;
  area: [column: number, row: number, width: number, height: number];
  scrolls: boolean;
  rows: Stretch[][];
}

export interface World {
  area: [column: number, row: number, width: number, height: number];
  size: [width: number, height: number];
  zoom: number;
}

export interface Frame {
  world: World | null;
  rows: Stretch[][];
  regions: Region[];
  said: string[];
  cursor: [column: number, row: number] | null;
  controls: Controls;
}
