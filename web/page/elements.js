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
export const lines = part("lines", HTMLElement);
export const cursor = part("cursor", HTMLElement);
export const ruler = part("ruler", HTMLElement);
export const typed = part("typed", HTMLTextAreaElement);
export const picker = part("picker", HTMLInputElement);
export const openButton = part("open", HTMLButtonElement);
export const answers = part("answers", HTMLElement);
export const banner = part("banner", HTMLElement);
export const bannerWords = part("banner-words", HTMLElement);
export const bannerLink = part("banner-link", HTMLAnchorElement);
export const bannerClose = part("banner-close", HTMLButtonElement);
