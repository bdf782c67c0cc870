// What the page and its worker say to each other. `src/tui/browser` has the Rust side.

export interface Place {
  column: number;
  row: number;
}

/** The page never looks into one, but to see whether it is a link. */
export type Opening = { from: "link"; fragment: string } | { from: "example" | "file" | "paste" };

/** For the debugger. */
export type Message =
  | { kind: "key"; key: string; ctrl: boolean; alt: boolean; shift: boolean }
  | ({ kind: "click"; isDrag: boolean } & Place)
  | ({ kind: "wheel"; rows: number } & Place)
  | { kind: "resize"; columns: number; rows: number }
  | { kind: "paste"; text: string }
  | { kind: "files"; paths: string[] }
  | { kind: "open"; opening: Opening }
  | { kind: "button"; line: string };

export interface StoredFile {
  path: string;
  bytes: Uint8Array<ArrayBuffer>;
  /** In milliseconds since 1970. */
  modified: number;
  isFromThisTab: boolean;
}

/** A `bell` is the address of an empty blob. `worker.js` says what it is for. */
export type ToWorker =
  | { kind: "code"; code: WebAssembly.Module }
  | { kind: "start"; base: string; bell: string; files: StoredFile[] }
  | { kind: "store"; files: StoredFile[] }
  | { kind: "message"; message: Message; nextBell?: string };

export type FromWorker =
  | { kind: "frame"; frame: string }
  | { kind: "link"; link: string }
  | { kind: "remember"; opening: string }
  | { kind: "written"; file: StoredFile }
  | { kind: "removed"; path: string }
  | { kind: "download"; name: string; bytes: Uint8Array<ArrayBuffer> }
  | { kind: "failed"; why: string };

/** What the debugger asks of the worker. Frames and openings are in JSON. */
export interface Host {
  show(frame: string): void;
  isAskedToStop(): boolean;
  handOver(link: string): void;
  remember(opening: string): void;
}

export type Colour = [red: number, green: number, blue: number];

export interface Stretch {
  text: string;
  columns: number;
  ink: Colour | null;
  paper: Colour | null;
  manners: string[];
}

export type Controls =
  | { mode: "choosing" | "stepping" | "running" | "reading" | "prompting" | "inputting" }
  | { mode: "editing"; selection: string }
  | { mode: "asking"; answers: { keys: string; label: string }[] };

export interface Frame {
  rows: Stretch[][];
  cursor: [column: number, row: number] | null;
  controls: Controls;
}
