// The built page, used in headless Chromium as a student would. `.ci/browser` runs it.

import assert from "node:assert/strict";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";

import { PHONE, built, desktop, download, folder, fragment, frames, launch, newTab, open, press, rows, says, serve, settled, swipe } from "./harness.js";

const pages = {};
const [site, browser] = await Promise.all([serve(pages), launch()]);
after(() => browser.close());

const PAUSED = "t_end = 20\n[view]\npaused = true\n";
const SCAN = 'n = 32\npoints = 40\nscan_t_end = 50\nt_end = 20\n[view]\ntab = "resonances"\nresonance_plots = "scan"\npaused = true\n';
/** On the rail of the h slider, in a window of 1280 × 720. */
const H_SLIDER = { x: 210, y: 298 };

/** The test gets a tab, which must show no error and ask for nothing but the `wanted` addresses. */
function inATab(name, options, body, wanted = [site, `${site}kgscope.wasm`]) {
  test(name, async (context) => {
    const { page, requests, errors } = await newTab(browser, options);
    context.after(() => page.context().close());
    await body(page);
    assert.deepEqual(errors, []);
    assert.deepEqual([...new Set(requests)].sort(), [...wanted].sort());
  });
}

/** The value of a setting in the scene of the page's address, as the desktop reads that link. */
const setting = (page, key) => desktop("scene", page.url()).match(new RegExp(`^${key} = (.*)$`, "m"))?.[1];

async function changingTheAddress(page, change) {
  const before = page.url();
  await change();
  await page.waitForURL((address) => address.href !== before);
  await settled(page);
}

/** Opens a scene from a link and moves its h, which makes it the user's own last state. */
async function makeOwn(page, text) {
  await open(page, site + fragment(text));
  await changingTheAddress(page, () => click(page, H_SLIDER));
}

async function click(page, ...places) {
  for (const { x, y } of places) {
    await page.mouse.click(x, y);
    await frames(page);
  }
}

/** The numbers of the first plot are those that the desktop finds for the page's address. */
async function assertLikeTheDesktop(page, plot) {
  const ours = rows(String(await download(page, "Control+e", "ours.csv")));
  desktop("figure", page.url(), "--plot", plot, "--out", "theirs.csv");
  const theirs = rows(readFileSync(join(folder, "theirs.csv"), "utf8"));
  assert.ok(ours.length > 16);
  assert.equal(ours.length, theirs.length);
  ours.forEach((row, line) =>
    row.forEach((cell, column) => {
      const other = theirs[line][column];
      assert.ok(cell === other || Math.abs(cell - other) < 1e-9, `${row} is not ${theirs[line]}`);
    })
  );
}

test("the program is small enough", () => {
  assert.ok(gzipSync(readFileSync(join(built, "kgscope.wasm")), { level: 9 }).length <= 4e6);
  assert.ok(statSync(join(built, "kgscope.html")).size < 8e6);
});

inATab("a slider moves the run and the address, and the numbers are the desktop's", {}, async (page) => {
  await open(page, site + fragment(PAUSED));
  const entries = await page.evaluate(() => history.length);
  await changingTheAddress(page, () => page.mouse.click(H_SLIDER.x, H_SLIDER.y));
  assert.ok(setting(page, "h") > 0.12);
  await changingTheAddress(page, () => press(page, "End"));
  await assertLikeTheDesktop(page, "wave");
  assert.equal(await page.evaluate(() => history.length), entries);
  assert.ok(String(await download(page, "Control+e", "wave.svg")).includes("<svg"));
  assert.ok(String(await download(page, "Control+e", "wave.pdf")).startsWith("%PDF"));
  assert.equal(String((await download(page, "Control+e", "wave.png")).subarray(1, 4)), "PNG");
});

inATab("other forces, grids and experiments agree with the desktop to 1e-9", {}, async (page) => {
  const atTheEnd = `${PAUSED}at = 20\n`;
  for (const [text, plot] of [
    [`f = "sine"\n${atTheEnd}`, "wave"],
    [`f = "cubic"\namplitude = 1\nn = 61\nshift = "auto"\n${atTheEnd}`, "wave"],
    [`f = "phi4"\n${atTheEnd}`, "wave"],
    [`f = "-sin(u) - 0.3 tanh(2u)"\namplitude = 3\nmethod = ["ti00", "lawson4"]\n${atTheEnd}`, "wave"],
    [`dim = 2\nn = 32\n${atTheEnd}plots = "cut"`, "cut"],
    [`n = 131072\nmethod = ["slr"]\nt_end = 0.3\n[view]\nat = 0.3\nplots = "spectrum"`, "spectrum"],
    [`n = 32\nscan_t_end = 20\nvary = ["h=0.02:0.1:12"]\n[view]\ntab = "resonances"\nscan = "sweep"`, "sweep"],
    [`n = 32\n[view]\ntab = "accuracy"`, "convergence"],
  ]) {
    await open(page, site + fragment(text));
    await assertLikeTheDesktop(page, plot);
  }
});

const single = pathToFileURL(join(built, "kgscope.html")).href;
inATab(
  "the single file works from a disk with no network, and keeps its last state",
  { offline: true },
  async (page) => {
    await open(page, single + fragment(`f = "cubic"\n${PAUSED}`));
    await changingTheAddress(page, () => page.mouse.click(H_SLIDER.x, H_SLIDER.y));
    const h = setting(page, "h");
    await page.goto("about:blank");
    await open(page, single);
    await says(page, "notices", "where you left off");
    await says(page, "plots", "−u³");
    assert.equal(setting(page, "h"), h);
  },
  [single]
);

inATab("a bad link says so and leaves the last state, and a huge one waits", {}, async (page) => {
  await makeOwn(page, `f = "cubic"\n${PAUSED}`);
  const good = fragment('f = "sine"');
  for (const [bad, words] of [
    [good.slice(0, -6), "cut short or damaged"],
    [good.replace("kg1", "kg2"), "has version 2"],
    [fragment("\n".repeat(1 << 22)), "more than 1 MiB"],
    [fragment("t_end = 1e9"), "has not been opened"],
  ]) {
    await page.goto("about:blank");
    await open(page, site + bad);
    await says(page, "notices", words);
    await says(page, "plots", "−u³");
    assert.equal(page.url(), site + bad);
  }
});

inATab("data too large for a link survive a reload, whatever another tab keeps, and the address says what it lacks", {}, async (page) => {
  const other = await page.context().newPage();
  desktop("run", "--n", "4096", "--t-end", "0.1", "--method", "slr", "--state", "large.csv");
  await open(page, site + fragment(desktop("scene", "--initial", "large.csv", "--f", "cubic", "--t-end", "1")));
  await page.mouse.click(H_SLIDER.x, H_SLIDER.y);
  await page.waitForURL(`${site}#too-large-for-a-link`);
  await page.waitForFunction(() => atob(localStorage["kgscope/last.toml"] ?? "").includes("[values]"));
  await makeOwn(other, `f = "phi4"\n${PAUSED}`);
  await other.waitForFunction(() => atob(localStorage["kgscope/last.toml"] ?? "").includes("phi4"));
  await page.reload();
  await says(page, "plots", "= −u³");
  await other.goto("about:blank");
  await open(other, page.url());
  await says(other, "notices", "too many for a link");
});

inATab("a lesson follows its link, reaches a screen reader as text, and survives a reload", {}, async (page) => {
  await open(page, desktop("link", "lecture", "--stage", "3", "--base", site).trim());
  await says(page, "lesson", "stage 3 of 21");
  await changingTheAddress(page, () => press(page, "a"));
  const answered = await page.locator("#lesson").textContent();
  await page.reload();
  await settled(page);
  assert.equal(await page.locator("#lesson").textContent(), answered);
  await page.getByRole("button", { name: "On", exact: true }).dispatchEvent("click");
  await says(page, "lesson", "stage 4 of 21");

  const title = '</p><script>console.error("ran")</script><img src=x>';
  writeFileSync(join(folder, "own.toml"), `title = '${title}'\nt_end = 20\n[[stage]]\nquestion = "Why?"\n`);
  await open(page, desktop("link", "own.toml", "--base", site).trim());
  await says(page, "lesson", title);
  await says(page, "plots", "Relative energy drift: (H − H₀)");
});

inATab("a scheme that is typed into the page travels by link, and its atlas is the desktop's", {}, async (page) => {
  const sweep = 'n = 16\nscan_t_end = 10\nvary = ["h=0.1:0.6:8", "amplitude=0.1:1:4"]\nf = "cubic"\n';
  const lie = 'method = "mine"\nscheme.mine = "q_new, p_new = lie(h, q, p)"\n';
  await open(page, site + fragment(`${sweep}${lie}[view]\nedit = "mine"\ntab = "resonances"\nscan = "atlas"`));
  await click(page, { x: 1200, y: 140 });
  await press(page, "Control+a");
  const text = "Q, P = flow(h/2, q, p); q_new, p_new = flow(h/2, Q, P + h*sinc(xi)*g(sinc(xi)*Q))".split("; ");
  await changingTheAddress(page, async () => {
    await page.keyboard.insertText(text[0]);
    await press(page, "Enter");
    await page.keyboard.insertText(text[1]);
    await frames(page);
    await press(page, "Escape");
  });
  await page.reload();
  await settled(page);
  assert.equal(desktop("properties", page.url()).trim().split("\n")[1], "mine,2,yes,yes,1");

  const { page: colleague } = await newTab(browser);
  await open(colleague, page.url());
  await assertLikeTheDesktop(colleague, "atlas");
  assert.ok(String(await download(colleague, "Control+e", "atlas.svg")).includes("mine is a typed scheme"));
  await colleague.context().close();
});

/** The places of the writer's controls. Those under the list of stages move down with each stage. */
const WRITER = {
  open: [{ x: 1130, y: 23 }, { x: 1000, y: 574 }],
  title: { x: 1230, y: 101 },
  add: { x: 1100, y: 133 },
  firstStage: { x: 1020, y: 166 },
  question: (stages) => ({ x: 1250, y: 241 + 32 * stages }),
  tryIt: { x: 1029, y: 693 },
  share: { x: 1088, y: 693 },
};

async function write(page, place, text) {
  await click(page, place);
  await page.keyboard.insertText(text);
}

const drafts = (page) =>
  page.evaluate(() => Object.keys(localStorage).filter((key) => /lesson-draft-\d+\.toml/.test(key)).sort().map((key) => atob(localStorage[key])));

inATab("a lesson that is written, edited, reloaded and shared opens elsewhere at its first question", { permissions: ["clipboard-read", "clipboard-write"] }, async (page) => {
  await open(page, site + fragment(PAUSED));
  await click(page, ...WRITER.open);
  await write(page, WRITER.title, "Mine");
  await page.reload();
  await settled(page);
  for (const [index, question] of ["One?", "Two?"].entries()) {
    await click(page, WRITER.add);
    await write(page, WRITER.question(index + 1), question);
    await frames(page);
  }
  await click(page, WRITER.tryIt, WRITER.firstStage);
  await write(page, WRITER.question(2), " Edited.");
  await page.reload();
  await says(page, "lesson", "One? Edited.");
  await write(page, WRITER.question(2), " Twice.");
  await says(page, "lesson", "One? Edited. Twice.");
  assert.equal((await drafts(page)).length, 1);

  await click(page, WRITER.share);
  await press(page, "Tab", "Tab", "Enter");
  await says(page, "notices", "Copied the link");
  const { page: student } = await newTab(browser);
  await open(student, await page.evaluate(() => navigator.clipboard.readText()));
  assert.equal(await student.locator("#lesson").textContent(), "Mine, stage 1 of 2. One? Edited. Twice.");
  await student.context().close();
});

inATab("two tabs keep both their drafts", {}, async (page) => {
  await open(page, site + fragment(PAUSED));
  await click(page, ...WRITER.open);
  await write(page, WRITER.title, "First");
  await page.waitForFunction(() => localStorage["kgscope/last.writer.toml"]?.length > 30);
  const other = await page.context().newPage();
  await open(other, site);
  await write(other, WRITER.title, " and second");
  await other.reload();
  await page.bringToFront();
  await page.reload();
  await settled(page);
  await write(page, WRITER.title, " again");
  await page.reload();
  assert.deepEqual((await drafts(page)).map((text) => text.match(/title = "(.*)"/)[1]), ["First again", "First and second"]);
});

inATab("a link, a bare # and a tab in the background leave the last state, and a reload keeps the last change", {}, async (page) => {
  await makeOwn(page, `f = "cubic"\n${PAUSED}`);
  // The second click comes before the address is due again.
  await changingTheAddress(page, () => click(page, { ...H_SLIDER, x: 120 }));
  await page.mouse.click(60, H_SLIDER.y);
  await page.reload();
  await settled(page);
  const h = setting(page, "h");
  assert.ok(h < 0.01, h);

  await page.goto("about:blank");
  await open(page, `${site}?mail${fragment(`f = "phi4"\n${PAUSED}`).replace("#", "%23")}`);
  await says(page, "plots", "u − u³");
  await says(page, "notices", "Your own last state is kept");
  await page.evaluate(() => (location.hash = ""));
  await says(page, "plots", "= −u³");

  const behind = await page.context().newPage();
  await behind.addInitScript(() => Object.defineProperty(document, "hidden", { value: true }));
  await behind.goto(site, { waitUntil: "networkidle" });
  await frames(behind, 30);
  const next = await page.context().newPage();
  await open(next, `${site}#`);
  await says(next, "notices", "where you left off");
  assert.equal(setting(next, "h"), h);
});

inATab("files are chosen, dropped and downloaded, and a run beyond the memory is refused", { permissions: ["clipboard-read", "clipboard-write"] }, async (page) => {
  await open(page, site + fragment(PAUSED));
  desktop("run", "--n", "24", "--t-end", "1", "--method", "slr", "--state", "start.csv");
  writeFileSync(join(folder, "mine.toml"), `initial = "start.csv"\nf = "cubic"\n${PAUSED}`);
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Control+o", "Enter")]);
  await changingTheAddress(page, () => chooser.setFiles(["start.csv", "mine.toml"].map((name) => join(folder, name))));
  assert.equal(String(await download(page, "Control+s", "saved.toml")).split("[values]")[1], desktop("scene", "mine.toml").split("[values]")[1]);

  await page.mouse.click(1022, 23);
  await frames(page);
  await page.mouse.click(1060, 213);
  await says(page, "notices", "Copied the link");
  assert.equal(desktop("scene", await page.evaluate(() => navigator.clipboard.readText())), desktop("scene", page.url()));

  const drop = async (name, text) => {
    const dataTransfer = await page.evaluateHandle(
      ([name, text]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], name));
        return transfer;
      },
      [name, text]
    );
    await page.dispatchEvent("canvas", "drop", { dataTransfer });
  };
  await drop("huge.toml", "dim = 2\nn = 2048");
  await says(page, "notices", "GB");
  await drop("data.csv", "u\n" + [1, 2, 3, 5, 3, 2, 1, 0].join("\n"));
  await frames(page, 20);
  await changingTheAddress(page, () => press(page, "Enter"));
  assert.equal(setting(page, "n"), "8");
});

inATab("a drag on the drum plucks it, and the link then holds that wave", {}, async (page) => {
  await open(page, site + fragment(`data = "drum"\nn = 24\n${PAUSED}`));
  await page.mouse.move(520, 240);
  await page.mouse.down();
  for (const y of [225, 205, 185]) {
    await page.mouse.move(520, y);
    await frames(page);
  }
  const before = page.url();
  await page.mouse.up();
  await page.waitForURL((address) => address.href !== before);
  assert.equal(setting(page, "name"), '"a plucked wave"');
  assert.equal(setting(page, "boundary"), '"fixed"');
});

inATab("on a phone, fingers move a slider and go through a lesson", PHONE, async (page) => {
  await open(page, site + fragment(PAUSED));
  // A swipe upwards from the slider of θ leaves that alone.
  await swipe(page, [200, 562], [202, 530], [205, 400]);
  await changingTheAddress(page, () => swipe(page, [190, 597], [220, 597], [250, 597]));
  assert.ok(setting(page, "h") > 0.15);
  assert.equal(setting(page, "theta"), "1.5");
  await open(page, desktop("link", "lecture", "--stage", "2", "--base", site).trim());
  // One tap is one step: play, answer, next.
  for (let taps = 0; taps < 3; taps++) await changingTheAddress(page, () => page.touchscreen.tap(146, 60));
  await says(page, "lesson", "stage 3 of 21");
});

inATab(
  "in a course page it lets that scroll, and keeps nothing",
  {},
  async (page) => {
    const frame = `<iframe src="${site}?embed${fragment(PAUSED)}" width="900" height="560"></iframe>`;
    pages["course.html"] = `<link rel="icon" href="data:,"><body style="height: 3000px">${frame}`;
    await page.goto(`${site}course.html`);
    const inner = page.frames()[1];
    await settled(inner);
    assert.equal(await page.evaluate(() => document.activeElement.tagName), "BODY");
    await page.mouse.move(400, 300);
    await page.mouse.wheel(0, 100);
    await page.waitForFunction(() => scrollY === 100);
    await changingTheAddress(inner, () => page.mouse.click(480, 448));
    assert.notEqual(setting(inner, "h"), "0.1");
    assert.equal(await inner.evaluate(() => localStorage.length), 0);
  },
  [site, `${site}kgscope.wasm`, `${site}course.html`]
);

inATab(
  "in a course page on a phone, the frame asks for a tap, and passes on the swipes that it has no use for",
  { ...PHONE, viewport: { width: 664, height: 340 } },
  async (page) => {
    const frame = `<iframe src="${site}?embed${fragment(PAUSED)}" width="100%" height="560" style="border: 0"></iframe>`;
    pages["phone.html"] = `<link rel="icon" href="data:,"><meta name="viewport" content="width=device-width"><body style="margin: 0; height: 3000px">${frame}`;
    await page.goto(`${site}phone.html`);
    const inner = page.frames()[1];
    await settled(inner);
    await inner.getByText("Tap to use").tap();
    await inner.waitForSelector("#shield", { state: "hidden" });
    const address = inner.url();
    // This starts on the spectrum, where a drag means nothing.
    await swipe(page, [560, 200], [560, 170], [560, 120], [560, 60]);
    await page.waitForFunction(() => scrollY > 50);
    assert.equal(inner.url(), address);
    // The wave keeps its drags.
    await page.waitForTimeout(1000);
    await page.evaluate(() => scrollTo(0, 0));
    await changingTheAddress(inner, () => swipe(page, [200, 140], [200, 110], [200, 80], [200, 60]));
    assert.equal(setting(inner, "name"), '"a plucked wave"');
    assert.equal(await page.evaluate(() => scrollY), 0);
  },
  [site, `${site}kgscope.wasm`, `${site}phone.html`]
);

test("a sandboxed frame starts from the single file, and the site says what its author must allow", async () => {
  pages["single.html"] = readFileSync(join(built, "kgscope.html"));
  pages["sandbox.html"] = ["", "single.html"].map((name) => `<iframe sandbox="allow-scripts" src="${site}${name}?embed${fragment(SCAN)}" width="900" height="340"></iframe>`).join("");
  const { page } = await newTab(browser);
  await page.goto(`${site}sandbox.html`);
  const [, ofTheSite, ofTheFile] = page.frames();
  await says(ofTheSite, "status", "allow-same-origin");
  await settled(ofTheFile);
  await says(ofTheFile, "plots", "SLR");
  await page.context().close();
});

test("a scan is the same with one worker, with three, and where none can start or one dies", async () => {
  const cores = (count) => `Object.defineProperty(navigator, "hardwareConcurrency", { value: ${count} })`;
  const tables = [];
  for (const [script, started] of [
    [cores(1), 1],
    [cores(3), 3],
    ["window.Worker = undefined", 0],
    ["window.Worker = class extends Worker { constructor(url) { super(url); setTimeout(() => this.postMessage(null), 30) } }", 0],
  ]) {
    const { page, errors } = await newTab(browser);
    await page.addInitScript(script);
    // A worker starts only when there is work for it, and one would take all of a short scan.
    await open(page, site + fragment(SCAN.replace("scan_t_end = 50", "scan_t_end = 10000")));
    tables.push(String(await download(page, "Control+e", "scan.csv")));
    assert.equal(await page.evaluate(() => running.length), started);
    assert.deepEqual(errors, []);
    await page.context().close();
  }
  assert.ok(tables[0].length > 1000);
  assert.equal(new Set(tables).size, 1);
});

inATab("a lost WebGL context comes back with its scene", {}, async (page) => {
  await makeOwn(page, `f = "cubic"\n${PAUSED}`);
  const h = setting(page, "h");
  await page.evaluate(() => (window.loss = canvas.getContext("webgl2").getExtension("WEBGL_lose_context")).loseContext());
  await says(page, "status", "Click or tap here");
  await Promise.all([page.waitForEvent("load"), page.evaluate(() => loss.restoreContext())]);
  await settled(page);
  await says(page, "plots", "−u³");
  assert.equal(setting(page, "h"), h);
});

inATab("keys copy and choose files during their own events, a refusal is reported, and Alt+D is the browser's", {}, async (page) => {
  await open(page, site + fragment(PAUSED));
  await page.evaluate(() => {
    window.during = [];
    const note = () => during.push(window.event?.type);
    chooser.click = note;
    navigator.clipboard.writeText = () => (note(), Promise.reject(new Error("refused")));
    document.execCommand = () => false;
  });
  await press(page, "Control+o", "Enter", "Escape", "Control+c");
  await says(page, "notices", "Not copied");
  assert.deepEqual(await page.evaluate(() => during), ["keydown", "copy"]);
  await press(page, "Alt+d");
  await changingTheAddress(page, () => press(page, "l"));
  assert.equal(setting(page, "drift"), undefined);
});

test("no WebGL, an old browser and a panic each give a plain message", async () => {
  for (const [lack, words] of [
    [() => (HTMLCanvasElement.prototype.getContext = () => null), "WebGL"],
    [() => (WebAssembly.validate = () => false), "too old"],
    [() => Object.defineProperty(navigator, "userAgent", { value: "Mozilla/5.0 (iPhone; CPU iPhone OS 16_6 like Mac OS X) CriOS/120" }), "version 17"],
  ]) {
    const { page, errors } = await newTab(browser);
    await page.addInitScript(lack);
    await page.goto(site);
    await says(page, "status", words);
    assert.deepEqual(errors, []);
  }
  const { page } = await newTab(browser);
  await open(page, site + fragment(`f = "cubic"\n${PAUSED}`));
  // egui panics if it cannot have a texture, which a colour map needs.
  await page.evaluate(() => (WebGL2RenderingContext.prototype.createTexture = () => null));
  await page.goto(site + fragment(`f = "cubic"\ndim = 2\nn = 16\n${PAUSED}`));
  await says(page, "cause", "panicked");
  await Promise.all([page.waitForEvent("load"), page.getByText("Reopen the scene").click()]);
  await settled(page);
  await says(page, "plots", "−u³");
});
