// Usage: node playing.mjs FILE
// For `cargo bench -- worlds`. Plays a world for ten seconds and prints, as JSON, its ticks a second
// and the share of a core that all of the browser's processes have taken.
import { readFileSync } from "node:fs";
import { launch } from "./launch.mjs";
import { fragment, screenOf, serve, shows } from "./site.mjs";

const { base, close } = await serve();
const browser = await launch();
const [page, devtools] = [await browser.newPage(), await browser.newBrowserCDPSession()];

async function sample() {
  const { processInfo } = await devtools.send("SystemInfo.getProcessInfo");
  const ticks = Number((await screenOf(page)).match(/after event (\d+)/)?.[1]);
  return { ticks, busy: processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0), at: performance.now() / 1000 };
}

await page.goto(base + fragment("game.rkt", readFileSync(process.argv[2] ?? "", "utf8")));
await shows(page, "step 0");
await page.keyboard.press("a");
// The first seconds go to compiling the page's code.
await page.waitForTimeout(3000);
const first = await sample();
await page.waitForTimeout(10_000);
const last = await sample();
const seconds = last.at - first.at;
console.log(JSON.stringify({ rate: (last.ticks - first.ticks) / seconds, share: (last.busy - first.busy) / seconds }));
await browser.close();
close();
