/** Opens the workbench in Chromium, and finds things in it as a user would: by role and label. */
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { cli, scratch } from "./cli";

const onPath = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
  process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
);
const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));

let browser;
let surprises;
export let page;
export let cwd;

beforeAll(async () => {
  if (!executablePath) throw new Error("No Chromium was found. Put it on PATH, or set CHROMIUM to its path.");
  browser = await chromium.launch({ executablePath });
});
afterAll(() => browser?.close());
afterEach(async () => {
  await page.context().close();
  expect(surprises).toEqual([]);
});

/** Any request but the page's own, any script error and any refusal by its security policy fails the test. */
export async function open({ args = "", files = {}, width = 1280 } = {}) {
  cwd = scratch(files);
  expect(cli(`workbench -o page.html ${args}`.trim(), { cwd }).status).toBe(0);
  const url = pathToFileURL(join(cwd, "page.html")).href;
  surprises = [];
  page = await browser.newPage({ viewport: { width, height: 800 } });
  page.setDefaultTimeout(60_000);
  page.on("request", (request) => request.url() === url || surprises.push(request.url()));
  page.on("pageerror", (error) => surprises.push(error.stack));
  page.on("console", (message) => message.type() === "error" && surprises.push(message.text()));
  await page.goto(url);
}

export const card = (name) => page.getByRole("region", { name, exact: true });
export const shows = (name, text) => card(name).getByText(text).first().waitFor();
export const button = (name) => page.getByRole("button", { name, exact: true });
export const press = (name) => button(name).click();
export const field = (name) => page.getByLabel(name, { exact: true }).filter({ visible: true });

export async function download(by, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(by)]);
  await file.saveAs(join(cwd, name));
  return readFileSync(join(cwd, name), "utf8");
}

export async function editEntry(entry) {
  await press("Rulebook");
  await press(entry.startsWith("New ") ? entry : `Edit the ${entry}`);
}

const codeInEditor = async () => (await field("JSON").locator(".cm-line").allTextContents()).join("\n");

export async function typeJson(json) {
  await field("JSON").press("ControlOrMeta+a");
  await page.keyboard.insertText(typeof json === "string" ? json : JSON.stringify(json));
}

export async function replaceInJson(from, to) {
  const code = await codeInEditor();
  expect(code).toMatch(from);
  await typeJson(code.replace(from, to));
}

export async function setNoticeDays(days) {
  await editEntry("parameter noticeDays");
  await field("Value").fill(String(days));
  await field("Source of the value").fill("A test");
  await press("Save to the draft");
}

/** Types a record's fields into the form, and gives the page's result. */
export async function resultOf(typed = {}) {
  await press("Try a case");
  for (const [name, text] of Object.entries(typed)) {
    const input = page.locator(`#field-${name}`);
    if (!(await input.isVisible())) await page.getByText("More fields").click();
    await ((await input.evaluate(({ tagName }) => tagName)) === "SELECT" ? input.selectOption(text) : input.fill(text));
  }
  return JSON.parse(await page.locator('[aria-busy="false"] #result-json').textContent());
}
