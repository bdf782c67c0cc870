// The parts of index.html.

/**
 * @template {HTMLElement} Part
 * @param {string} id
 * @param {new () => Part} type
 * @returns {Part}
 */
function part(id, type) {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`the page has no ${id}`);
}

export const screen = part("screen", HTMLElement);
export const ground = part("ground", HTMLElement);
export const regions = part("regions", HTMLElement);
export const world = part("world", HTMLCanvasElement);
export const said = part("said", HTMLElement);
export const cursor = part("cursor", HTMLElement);
export const ruler = part("ruler", HTMLElement);
export const typed = part("typed", HTMLTextAreaElement);
export const picker = part("picker", HTMLInputElement);
export const openButton = part("open", HTMLButtonElement);
export const hints = part("hints", HTMLElement);
export const slider = part("slider", HTMLInputElement);
export const banner = part("banner", HTMLElement);
export const bannerWords = part("banner-words", HTMLElement);
export const bannerLink = part("banner-link", HTMLAnchorElement);
export const bannerClose = part("banner-close", HTMLButtonElement);

/** Whether this page is in a frame of another, whose keys and scrolling it must leave alone. */
export const isEmbedded = window !== top;
