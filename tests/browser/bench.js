// The speed of the page in Chromium, beside the desktop's. Build both first:
//
//     packaging/web && cargo build --release && KGSCOPE=$PWD/target/release/kgscope node tests/browser/bench.js
//
// Words after that choose among the SECTIONS.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

import { PHONE, desktop, download, folder, fragment, frames, launch, newTab, open, press, rows, serve, settled } from "./harness.js";

const [site, browser] = await Promise.all([serve(), launch()]);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const report = (what, value, target = "") => console.log(`${what.padEnd(62)} ${value.padEnd(26)} ${target}`);
const QUIET = "t_end = 1\n[view]\npaused = true";

async function inATab(body, options) {
  const { page } = await newTab(browser, options);
  return body(page).finally(() => page.context().close());
}

async function secondsOf(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1e3;
}

/** Returns the seconds from the `change` until the page's last frame that was still computing, by the page's own clock. */
async function secondsToSettle(page, change) {
  await page.evaluate(() => {
    window.drew ??= page.drew;
    window.times = {};
    page.drew = (isComputing, isDescribed) => {
      const now = performance.now();
      if (isComputing) times.start ??= now;
      if (!isComputing && times.start) times.end ??= now;
      drew(isComputing, isDescribed);
    };
  });
  await change();
  await page.waitForFunction(() => times.end, null, { polling: 250 });
  return page.evaluate(() => (times.end - times.start) / 1e3);
}

/** The accuracy study times bare steps on one thread, in both. Noise only adds time, so each side's best round counts. */
async function steps() {
  const seconds = (table) => rows(String(table)).slice(1).reduce((sum, row) => sum + Number(row[1]), 0);
  for (const [name, scene] of [
    ["SLR, N = 128", 'method = ["slr"]'],
    ["LR23, N = 128", 'method = ["lr23"]'],
    ["SLR, N = 1024", 'method = ["slr"]\nn = 1024'],
    ["SLR, N = 128, cubic", 'method = ["slr"]\nf = "cubic"'],
    ["SLR, 32 × 32", 'method = ["slr"]\ndim = 2\nn = 32'],
  ]) {
    const link = site + fragment(`${scene}\nconverge_t_end = 50\nh_list = ["2^-8", "2^-9"]\n[view]\ntab = "accuracy"\naccuracy_plots = "cost"`);
    const [ours, desktops] = [[], []];
    for (let round = 0; round < 3; round++) {
      ours.push(seconds(await inATab(async (page) => (await open(page, link), download(page, "Control+e", "cost.csv")))));
      desktop("figure", link, "--plot", "cost", "--out", "cost.csv");
      desktops.push(seconds(readFileSync(join(folder, "cost.csv"))));
    }
    report(`a step ÷ the desktop's: ${name}`, (Math.min(...ours) / Math.min(...desktops)).toFixed(2), "at most 4");
  }
}

/** Each job in an open page, against the command that does the same and writes a table. The best of three rounds counts. */
async function jobs() {
  const view = (lines) => `[view]\npaused = true\ndetails = false\nforecast = false\n${lines}`;
  const byLink = (scene, plot) => {
    const link = site + fragment(scene);
    return [(page) => secondsToSettle(page, () => page.goto(link)), ["figure", link, "--plot", plot, "--out", "job.csv"]];
  };
  const safeStep = async (page) => {
    await open(page, site + fragment(`h = 0.2094\n${view("")}`));
    return secondsToSettle(page, () => page.keyboard.press("s"));
  };
  const picture = async (page) => {
    await open(page, site + fragment(`t_end = 100\n${view("")}`));
    return secondsOf(() => download(page, "Control+e", "job.pdf"));
  };
  const atlas = 'method = ["slr"]\nf = "cubic"\nn = 32\nscan_t_end = 200\nvary = ["h=0.15:0.7:400", "amplitude=0.02:2.5:200"]';
  for (const [name, [inThePage, command], target] of [
    ["the default curves", byLink(view(""), "energy"), "0.4 s"],
    ["a scan", byLink(`t_end = 1\n${view('tab = "resonances"')}`, "scan"), "6, and aim for 3"],
    ["an atlas", byLink(`${atlas}\n${view('tab = "resonances"\nscan = "atlas"')}`, "atlas"), "6, and aim for 3"],
    ["a study at N = 1024", byLink(`n = 1024\n${view('tab = "accuracy"')}`, "convergence")],
    ["the total error against N", byLink(view('tab = "accuracy"\nagainst = "n"'), "grids")],
    ["Safe h", [safeStep, ["safe-h", "--h", "0.2094"]]],
    ["a PDF, with its dialog", [picture, ["figure", "--t-end", "100", "--out", "job.pdf"]]],
  ]) {
    const [ours, desktops] = [[], []];
    for (let round = 0; round < 3; round++) {
      ours.push(await inATab(async (page) => (await open(page, site + fragment(QUIET)), inThePage(page))));
      desktops.push(await secondsOf(() => desktop(...command)));
    }
    const [page, other] = [ours, desktops].map((times) => Math.min(...times));
    report(`${name} ÷ the desktop's`, `${page.toFixed(2)} s ÷ ${other.toFixed(2)} s = ${(page / other).toFixed(1)}`, target);
  }
}

async function opening() {
  const untilTheFirstFrame = async (page) => {
    await page.goto(site);
    await page.waitForSelector("#cover", { state: "hidden" });
    return page.evaluate(() => performance.now() / 1e3);
  };
  const openings = [];
  for (let count = 0; count < 5; count++) openings.push(await inATab(untilTheFirstFrame));
  report("the first frame, from a server on this machine", `${median(openings).toFixed(2)} s`);
  await inATab(async (page) => {
    await open(page, site + fragment("[view]\npaused = true"));
    await page.waitForTimeout(3000);
    const session = await page.context().newCDPSession(page);
    await session.send("Performance.enable");
    const busy = async () => (await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration").value;
    const before = await busy();
    await page.waitForTimeout(5000);
    report("the page's thread while paused", `${((100 * ((await busy()) - before)) / 5).toFixed(2)} %`, "idle");
  });
}

/** The megabytes that the largest of this browser's renderers has held at once. It includes the workers. */
async function peakMemory() {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const peak = ({ id }) => Number(execFileSync("grep", ["VmHWM", `/proc/${id}/status`], { encoding: "utf8" }).match(/\d+/)[0]) / 1e3;
  return Math.max(...processInfo.filter(({ type }) => type === "renderer").map(peak));
}

/** Pages through the lecture on a phone whose page is slowed fourfold, and adds the waits for each stage's question and
 * answer. Chromium does not slow the workers, so they are kept busy instead. */
async function lecture() {
  const slowdown = 4;
  await inATab(async (page) => {
    await page.addInitScript((slowdown) => {
      const slowed = `{ const post = postMessage.bind(self); let start;
        addEventListener("message", () => (start = performance.now()));
        self.postMessage = (reply) => { const end = start + ${slowdown} * (performance.now() - start); while (performance.now() < end); post(reply); }; }\n`;
      window.Blob = class extends Blob {
        constructor(parts, options) {
          super(options?.type === "text/javascript" ? [slowed, ...parts] : parts, options);
        }
      };
    }, slowdown);
    await (await page.context().newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate: slowdown });
    await open(page, desktop("link", "lecture", "--base", site).trim());
    const waits = new Map();
    const place = async () => (await page.textContent("#lesson")).match(/stage (\d+) of (\d+)/).slice(1).map(Number);
    for (let [stage, last] = await place(); stage < last; ) {
      const wait = await secondsOf(async () => (await press(page, "PageDown"), settled(page)));
      [stage] = await place();
      waits.set(`stage ${stage}`, wait + (waits.get(`stage ${stage}`) ?? 0));
    }
    const longest = [...waits].sort(([, a], [, b]) => b - a).slice(0, 5);
    report("the lecture's longest waits", longest.map(([stage, wait]) => `${wait.toFixed(1)} s (${stage})`).join(", "), "10 s");
    report("the page's largest memory, with its workers", `${(await peakMemory()).toFixed(0)} MB`, "400 MB");
  }, PHONE);
}

const SECTIONS = { steps, jobs, opening, lecture };
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS)) await SECTIONS[name]();
await browser.close();
