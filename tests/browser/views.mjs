// Usage: node views.mjs PAGE ADDRESS
// Opens each view of an exported page at one step, and prints what it showed.
import { pathToFileURL } from "node:url";
import { launch } from "./launch.mjs";

const [file, address] = process.argv.slice(2);
const browser = await launch();
const page = await (await browser.newContext({ offline: true })).newPage();
page.on("pageerror", (error) => {
  throw error;
});

await page.goto(pathToFileURL(file).href + address);
await page.locator("#stack li").first().waitFor({ state: "attached" });
const source = await page.innerText("#source");
const keywords = (await page.locator("#source .keyword").allTextContents()).join(" ");
const pictures = page.locator("#images img:visible");
const widthsOfPictures = await pictures.evaluateAll((images) => images.map((image) => image.clientWidth));
const stack = await page.innerText("#stack");
await page.keyboard.press("d");
const diagram = (await page.locator("#diagram text:visible").allTextContents()).join("\n");
await page.keyboard.press("T");
const calls = await page.innerText("#calls");
await page.locator("#calls .call").first().click();
const stepOfFirstCall = Number(await page.inputValue("#slider"));
const planted = (await page.locator("#planted").count()) > 0;
console.log(JSON.stringify({ source, keywords, stack, widthsOfPictures, diagram, calls, stepOfFirstCall, planted }));
await browser.close();
