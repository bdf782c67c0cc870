// Usage: node walk.mjs PAGE MODEL
// Steps an exported page to its end and back with the keyboard, and prints what it showed.
import { pathToFileURL } from "node:url";
import { launch } from "./launch.mjs";

const [file, model] = process.argv.slice(2);
const browser = await launch();
const page = await (await browser.newContext({ offline: true })).newPage();
page.on("pageerror", (error) => {
  throw error;
});

const look = () =>
  page.evaluate(() => {
    const all = (/** @type {string} */ selector) => [...document.querySelectorAll(selector)].map((each) => each.textContent);
    const [step, last] = (all("#link")[0].match(/\d+/g) ?? []).map(Number);
    return {
      step,
      last,
      term: all("#terms .term")[0],
      redex: all("#source mark").join(""),
      says: all("#explanation")[0],
      frames: all("#frames b"),
      sums: all("#sums .sum"),
      note: all("#note")[0],
      output: all("#output")[0],
      planted: all("#planted").length > 0,
    };
  });

/** @param {string} key */
async function walk(key) {
  const seen = [await look()];
  while (seen.length <= seen[0].last) {
    await page.keyboard.press(key);
    seen.push(await look());
  }
  return seen;
}

await page.goto(pathToFileURL(file).href);
if (model === "subst") await page.keyboard.press("m");
const forward = await walk("ArrowRight");
const backward = (await walk("ArrowLeft")).reverse();
await page.goto("about:blank");
await page.goto(`${pathToFileURL(file).href}#${model}-3`);
console.log(JSON.stringify({ forward, backward, linked: await look() }));
await browser.close();
