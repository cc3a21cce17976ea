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
export async function open({ args = "", files = {}, width = 1280, prepare = () => {} } = {}) {
  cwd = scratch(files);
  prepare(cwd);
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

/** If the page asks first, as it does of a draft with a warning or a failing fixture, the answer is yes. */
export async function download(by, name) {
  let file;
  const arrival = page.waitForEvent("download").then((each) => {
    file = each;
  });
  await press(by);
  while (!file) {
    if (by === "Download" && (await button("Download anyway").isVisible())) await press("Download anyway");
    await Promise.race([arrival, page.waitForTimeout(100)]);
  }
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

export async function setParameter(name, value) {
  await editEntry(`parameter ${name}`);
  await field("Value").fill(String(value));
  await field("Source of the value").fill("A test");
  await press("Save to the draft");
}

export const openChange = (name) => field("Open a change").setInputFiles(join(cwd, name));

/** What the page's question says that this answer would do. */
export const consequenceOf = (answer) =>
  page
    .getByRole("alert")
    .locator(".explained")
    .filter({ has: button(answer) })
    .textContent();

export async function saveAsFixture(title) {
  await field("Title: the policy that this case pins").fill(title);
  await press("Save as fixture");
  await page.getByText(`"${title}" is in your draft.`).waitFor();
}

export const setNoticeDays = (days) => setParameter("noticeDays", days);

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
