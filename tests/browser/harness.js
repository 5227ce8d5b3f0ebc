// Serves target/web on this machine, and opens it in Chromium.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { deflateSync } from "node:zlib";

import { chromium } from "playwright-core";

const target = resolve(import.meta.dirname, "../..", process.env.CARGO_TARGET_DIR ?? "target");
export const built = join(target, "web");
export const folder = mkdtempSync(join(tmpdir(), "kgscope-"));

/** Runs the desktop's program in `folder`. */
export function desktop(...words) {
  const program = process.env.KGSCOPE ?? join(target, "debug/kgscope");
  const env = { ...process.env, KGSCOPE_HOME: folder };
  return execFileSync(program, words, { cwd: folder, env, encoding: "utf8", stdio: "pipe" });
}

/** A link's fragment, made as the manual says. */
export const fragment = (text) => `#kg1.${deflateSync(text).toString("base64url")}`;

/** The rows of a CSV table that has no quoted commas, less its comments. */
export const rows = (table) => table.trim().split("\n").filter((line) => !line.startsWith("#")).map((line) => line.split(","));

/** A server with no special headers. `pages` adds to the files. */
export async function serve(pages = {}) {
  const server = createServer((request, response) => {
    const name = new URL(request.url, "http://localhost").pathname.slice(1) || "index.html";
    const body = pages[name] ?? (["index.html", "kgscope.wasm"].includes(name) ? readFileSync(join(built, name)) : undefined);
    response.writeHead(body ? 200 : 404, name.endsWith(".html") ? { "content-type": "text/html" } : {}).end(body);
  });
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  server.unref();
  return `http://127.0.0.1:${server.address().port}/`;
}

export function launch() {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-quic", "--enable-unsafe-swiftshader"] });
}

/** A tab in a new profile. It notes each request, and each error in the console. */
export async function newTab(browser, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options });
  context.setDefaultTimeout(120_000);
  const [page, requests, errors] = [await context.newPage(), [], []];
  context.on("request", (request) => /^(blob|data):/.test(request.url()) || requests.push(request.url().split(/[?#]/)[0]));
  context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  context.on("weberror", (error) => errors.push(String(error.error())));
  return { page, requests, errors };
}

/** Lets a few frames pass, in which the program sees what was just done. */
export const frames = (page, count = 4) =>
  page.evaluate(async (count) => {
    while (count--) await new Promise((done) => (hurry(), requestAnimationFrame(done)));
  }, count);

/** Waits until the plots are complete. */
export async function settled(page) {
  await page.waitForSelector("#cover", { state: "hidden" });
  await frames(page);
  await page.waitForSelector("#spoken[aria-busy=false]", { state: "attached" });
}

export async function open(page, address) {
  await page.goto(address);
  await settled(page);
}

export async function press(page, ...keys) {
  for (const key of keys) {
    await page.keyboard.press(key);
    await frames(page);
  }
}

/** Waits until a part of what a screen reader gets has this text. */
export const says = (page, part, text) => page.locator(`#${part}`, { hasText: text }).waitFor({ state: "attached" });

/** Gives a name to the dialog that `key` opens, and returns the download's bytes. */
export async function download(page, key, name) {
  await press(page, key, "Control+a");
  await page.keyboard.insertText(name);
  await frames(page);
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, "Enter")]);
  await press(page, "Escape");
  if (file.suggestedFilename() !== name) throw new Error(`it is called ${file.suggestedFilename()}`);
  return readFileSync(await file.path());
}

export const PHONE = { viewport: { width: 390, height: 664 }, hasTouch: true, isMobile: true };

/** Draws a finger through the `points`, and lifts it. */
export async function swipe(page, ...points) {
  const touch = await page.context().newCDPSession(page);
  for (const [index, point] of [...points, undefined].entries()) {
    const type = index === 0 ? "touchStart" : point ? "touchMove" : "touchEnd";
    await touch.send("Input.dispatchTouchEvent", { type, touchPoints: point ? [{ x: point[0], y: point[1] }] : [] });
    await frames(page.frames().at(-1));
  }
}
