// Usage: node speed.mjs [FILE...]
// For `cargo bench -- browser`. Prints, as JSON, the size of web/dist, the time of the first screen,
// and for each Scheme file the time of a run to its end, with the `answer` that it defines.
import { readFileSync } from "node:fs";
import { launch } from "./launch.mjs";
import { command, compressedBytes, fragment, screenOf, serve, shows } from "./site.mjs";

/** @import { Page } from "playwright-core" */

const TIMES = 5;
const { base, close } = await serve();
const browser = await launch();

/**
 * Each time has a new profile, so nothing is cached.
 * @template Result
 * @param {(page: Page) => Promise<Result>} measure
 */
async function repeatedly(measure) {
  const results = [];
  while (results.length < TIMES) {
    const page = await browser.newPage();
    results.push(await measure(page));
    await page.close();
  }
  return results;
}

/** @param {() => Promise<unknown>} act */
async function secondsOf(act) {
  const start = performance.now();
  await act();
  return (performance.now() - start) / 1000;
}

const firstScreens = await repeatedly((page) =>
  secondsOf(() => page.goto(base, { waitUntil: "commit" }).then(() => shows(page, "Choose an example"))),
);

const runs = [];
for (const file of process.argv.slice(2)) {
  const results = await repeatedly(async (page) => {
    await page.goto(base + fragment("program.scm", readFileSync(file, "utf8")));
    await shows(page, "step 0");
    const seconds = await secondsOf(() => page.keyboard.press("End").then(() => shows(page, "Done.")));
    await command(page, "print answer");
    await shows(page, "answer = ");
    return { seconds, answer: (await screenOf(page)).match(/answer = (\d+)/)?.[1] };
  });
  runs.push(results.sort((a, b) => a.seconds - b.seconds)[0]);
}
console.log(JSON.stringify({ bytes: compressedBytes(), slowestFirstScreen: Math.max(...firstScreens), runs }));
await browser.close();
close();
