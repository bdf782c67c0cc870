// Loads the page's modules, or says why it cannot. A plain script runs even where a module may not.

{
  /** @param {string} why */
  const refuse = (why) => document.getElementById("waiting")?.replaceChildren(`stepex could not start: ${why}`);

  if (location.protocol === "file:") {
    refuse("it needs a web server, since a browser starts no worker from a file.");
  } else if (origin === "null") {
    refuse("the sandbox of this frame lacks allow-same-origin.");
  } else {
    import("./main.js").catch((error) => refuse(`a script did not load, or failed (${error}). Reload the page.`));
  }
}
