// The line in which the page itself, and not the debugger, has something to say.

import { banner, bannerClose, bannerLink, bannerWords } from "./elements.js";

/** @param {string} words */
export function announce(words, link = "") {
  bannerWords.textContent = words;
  bannerLink.textContent = link;
  bannerLink.href = link;
  bannerLink.hidden = !link;
  banner.hidden = false;
}

/** @param {string} link */
export async function handOver(link) {
  announce("A link to this step:", link);
  // The link is there to be copied by hand where a page may not do it.
  const isCopied = await navigator.clipboard?.writeText(link).then(() => true, () => false);
  if (isCopied) announce("A link to this step is copied:", link);
}

/** A link is to the moment at which it was made, so it goes when the user moves on. */
export function withdrawLink() {
  if (!bannerLink.hidden) banner.hidden = true;
}

bannerClose.addEventListener("click", () => (banner.hidden = true));
