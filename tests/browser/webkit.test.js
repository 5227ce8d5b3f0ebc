// The built page in WebKit, the engine of Safari, as WebKitGTK has it. `.ci/browser` runs it on a display.
//
// Playwright drives only its own build of WebKit, so these tests speak WebDriver.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

import { built, desktop, folder, fragment, rows, serve } from "./harness.js";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  server.close();
  return port;
}

const [site, port] = await Promise.all([serve({ "single.html": readFileSync(join(built, "kgscope.html")) }), freePort()]);
const driver = spawn("WebKitWebDriver", [`--port=${port}`], { stdio: "ignore" });

async function command(path, body, method = "POST") {
  const { value } = await (await fetch(`http://127.0.0.1:${port}/${path}`, { method, body: JSON.stringify(body) })).json();
  if (value?.error) throw new Error(`${value.error}: ${value.message}`);
  return value;
}

/** Tries `condition` until it gives something, for up to two minutes. */
async function until(condition) {
  for (let count = 0; count < 600; count++, await sleep(200)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`it never came true: ${condition}`);
}

await until(() => command("status", undefined, "GET").catch(() => false));
const session = `session/${(await command("session", { capabilities: {} })).sessionId}`;
after(() => command(session, undefined, "DELETE").finally(() => driver.kill()));
await command(`${session}/window/rect`, { width: 1280, height: 800 });

const evaluate = (script) => command(`${session}/execute/sync`, { script: `return ${script}`, args: [] });
const KEYS = { control: "\uE009", enter: "\uE007", pageDown: "\uE00F" };

async function press(...chord) {
  const actions = [...chord.map((value) => ({ type: "keyDown", value })), ...chord.toReversed().map((value) => ({ type: "keyUp", value }))];
  await command(`${session}/actions`, { actions: [{ type: "key", id: "keyboard", actions }] });
  await sleep(400);
}

async function open(address) {
  await command(`${session}/url`, { url: "about:blank" });
  await command(`${session}/url`, { url: address });
  await until(() => evaluate('hasStopped || element("spoken").getAttribute("aria-busy") === "false"'));
  assert.equal(await evaluate('hasStopped && element("cover").textContent'), false);
}

/** Exports the first plot as a table, and returns its rows. */
async function exported() {
  await evaluate("void (page.download = (name, bytes) => (window.table = new TextDecoder().decode(bytes)))");
  await press(KEYS.control, "e");
  await press(KEYS.control, "a");
  for (const letter of "a.csv") await press(letter);
  await press(KEYS.enter);
  return rows(await until(() => evaluate("window.table")));
}

for (const [name, page, plot, scene, hasWorkers] of [
  ["a run", "", "energy", 'f = "sine"\nt_end = 20\n[view]\nplots = "energy"', false],
  ["a run between walls in 2D", "", "energy", 'data = "drum"\nt_end = 5\n[view]\nplots = "energy"', false],
  ["a study", "", "convergence", 'h_list = ["1/4", "1/8", "1/16"]\n[view]\ntab = "accuracy"\naccuracy_plots = "convergence"', true],
  ["an atlas in the single file", "single.html", "atlas", 'n = 32\nscan_t_end = 50\nvary = ["h=0.01:0.09:40", "amplitude=0.1:1:40"]\n[view]\ntab = "resonances"\nscan = "atlas"', true],
]) {
  test(`${name} has the desktop's numbers`, async () => {
    const link = site + page + fragment(`${scene}\npaused = true`);
    await open(link);
    const ours = await exported();
    desktop("figure", link, "--plot", plot, "--out", "theirs.csv");
    const theirs = rows(readFileSync(join(folder, "theirs.csv"), "utf8"));
    assert.ok(ours.length > 6);
    assert.equal(ours.length, theirs.length);
    const cells = theirs.flat();
    ours.flat().forEach((cell, index) => assert.ok(cell === cells[index] || Math.abs(cell - cells[index]) < 1e-9, `${cell} is not ${cells[index]}`));
    assert.deepEqual(await evaluate("[running.length > 0, haveWorkersFailed]"), [hasWorkers, false]);
  });
}

test("Page Down goes through a lesson", async () => {
  await open(desktop("link", "lecture", "--stage", "2", "--base", site).trim());
  for (let count = 0; count < 3; count++) await press(KEYS.pageDown);
  await until(() => evaluate('element("lesson").textContent.includes("stage 3 of")'));
});
