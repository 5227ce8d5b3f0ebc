// The speed of the page in Chromium, beside the desktop's. Build both first:
//
//     packaging/web && cargo build --release && KGSCOPE=$PWD/target/release/kgscope node tests/browser/bench.js

import { readFileSync } from "node:fs";
import { join } from "node:path";

import { desktop, download, folder, fragment, launch, newTab, open, press, rows, serve, settled } from "./harness.js";

const [site, browser] = await Promise.all([serve(), launch()]);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const report = (what, value, target) => console.log(`${what.padEnd(58)} ${value.padEnd(12)} ${target}`);

async function inATab(body, options) {
  const { page } = await newTab(browser, options);
  return body(page).finally(() => page.context().close());
}

const seconds = (table) => rows(String(table)).slice(1).reduce((sum, row) => sum + Number(row[1]), 0);

// The accuracy study times bare steps on one thread, in both. Noise only adds time, so each side's best round counts.
for (const [name, scene] of [
  ["SLR, N = 128", 'method = ["slr"]'],
  ["LR23, N = 128", 'method = ["lr23"]'],
  ["SLR, N = 1024", 'method = ["slr"]\nn = 1024'],
  ["SLR, N = 128, cubic", 'method = ["slr"]\nf = "cubic"'],
  ["SLR, 32 × 32", 'method = ["slr"]\ndim = 2\nn = 32'],
]) {
  const link = site + fragment(`${scene}\nconverge_t_end = 50\nh_list = ["2^-8", "2^-9"]\n[view]\ntab = "accuracy"\naccuracy_plots = "cost"`);
  const [ours, desktops] = [[], []];
  for (let round = 0; round < 5; round++) {
    ours.push(seconds(await inATab(async (page) => (await open(page, link), download(page, "Control+e", "cost.csv")))));
    desktop("figure", link, "--plot", "cost", "--out", "cost.csv");
    desktops.push(seconds(readFileSync(join(folder, "cost.csv"))));
  }
  report(`a step ÷ the desktop's: ${name}`, (Math.min(...ours) / Math.min(...desktops)).toFixed(2), "at most 4");
}

/** The seconds from the first frame until the curves are complete, and from the request for the page until that frame. */
async function opening(page) {
  await page.addInitScript(() => {
    window.times = {};
    new MutationObserver(() => {
      if (document.getElementById("cover")?.hidden) times.drawn ??= performance.now();
      if (document.getElementById("spoken")?.ariaBusy === "false") times.complete ??= performance.now();
    }).observe(document, { attributes: true, subtree: true });
  });
  await page.goto(site);
  await page.waitForFunction(() => times.complete, null, { polling: 500 });
  return page.evaluate(() => [(times.complete - times.drawn) / 1e3, times.drawn / 1e3]);
}
const openings = [];
for (let count = 0; count < 5; count++) openings.push(await inATab(opening));
report("the first frame, from a server on this machine", `${median(openings.map((times) => times[1])).toFixed(2)} s`, "");
report("the default curves, from the first frame", `${median(openings.map((times) => times[0])).toFixed(2)} s`, "at most 1.5 s");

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

const lessons = process.argv.length > 2 ? process.argv.slice(2) : desktop("list", "lessons").match(/^[a-z-]+(?=\s)/gm);
for (const lesson of lessons) {
  await inATab(async (page) => {
    await open(page, site + fragment("t_end = 100\n[view]\npaused = true"));
    await page.evaluate(() => {
      window.spent = [];
      const soon = page.soon;
      page.soon = (slice) =>
        soon(() => {
          const start = performance.now();
          slice();
          spent.push([performance.now() - start, document.getElementById("lesson").textContent.match(/stage \d+/)?.[0]]);
        });
    });
    await open(page, desktop("link", lesson, "--base", site).trim());
    for (let address; address !== page.url(); ) {
      address = page.url();
      await press(page, "PageDown");
      await page.waitForTimeout(500);
      await settled(page);
    }
    const spent = (await page.evaluate(() => spent)).sort(([a], [b]) => b - a);
    const long = spent.filter(([time]) => time > 50);
    report(`the longest of ${spent.length} slices in ${lesson}`, `${spent[0][0].toFixed(0)} ms`, `at most 50 ms ${long.map(([time, stage]) => `(${stage}: ${time.toFixed(0)})`).slice(0, 8).join(" ")}`);
  });
}
await browser.close();
