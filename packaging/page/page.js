// What the program asks of its page. src/platform/browser/page.rs is the other side.

const canvas = /** @type {HTMLCanvasElement} */ (element("canvas"));
// A mail program may have escaped the link's #.
if (!location.hash) history.replaceState(null, "", location.href.replace(/%(25)*23(?=kg\d)/, "#"));
const isEmbedded = new URLSearchParams(location.search).has("embed");
/** Other pages of the same site share its storage. */
const PREFIX = "kgscope/";
/** A larger file is refused by its size, and never read. */
const MAX_BYTES = 400e6;
/** A link to the default scene. */
const DEFAULTS = "{{defaults}}";

/** @type {string[][]} */
const news = [];
/** @type {Map<string, {size: number, bytes?: Uint8Array}>} */
let given = new Map();
let wake = () => {};
let [isLeaving, hasUnsavedWork, isPresenting] = [false, false, false];
/** @type {Promise<WakeLockSentinel | undefined> | undefined} */
let wakeLock;
/** The keys of the locks that this tab holds. @type {Set<string>} */
const locks = new Set();
/** A lock holds the name of its tab, and the time at which that last renewed it. */
const TAB = Math.random().toString(36).slice(2);
/** In milliseconds. A tab that a phone ends, or that crashes, does not release its locks. */
const LOCK_LIFETIME = 180_000;
/** Its entry holds the address that the tab had when it was left, and the one that was due. */
const LATE_ADDRESS = `${PREFIX}late address`;

/** @param {string} key */
const isOurs = (key) => localStorage.getItem(key)?.split(" ")[0] === TAB;

/** Stores what the page can do without if the storage is full.
 * @param {Storage} storage @param {string} key @param {string} text */
function tryToStore(storage, key, text) {
  try {
    storage.setItem(key, text);
  } catch (error) {
    console.warn(error);
  }
}

/** @param {string} kind */
function tell(kind, text = "") {
  news.push([kind, text]);
  wake();
  hurry();
}

/** A scene may come with the files of data that it names. @param {FileList | null | undefined} list */
async function receive(list) {
  const files = Array.from(list ?? []);
  if (files.length === 0) return;
  const read = async (/** @type {File} */ file) => {
    const buffer = file.size > MAX_BYTES ? undefined : await file.arrayBuffer().catch(() => undefined);
    return /** @type {const} */ ([file.name, { size: file.size, bytes: buffer && new Uint8Array(buffer) }]);
  };
  given = new Map(await Promise.all(files.map(read)));
  tell("file", (files.find((file) => /\.toml$/i.test(file.name)) ?? files[0]).name);
}

/** It must not be called during the browser's own copying, as for Ctrl+C. @param {string} text */
function copyByCommand(text) {
  const fill = (/** @type {ClipboardEvent} */ event) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener("copy", fill, true);
  if (!document.execCommand("copy")) tell("not copied");
  removeEventListener("copy", fill, true);
}

/** Keeps the screen on while presenting. The browser drops the lock whenever the tab is hidden. */
function keepAwake() {
  wakeLock?.then((lock) => lock?.release());
  wakeLock = isPresenting && !document.hidden ? navigator.wakeLock?.request("screen").catch(() => undefined) : undefined;
}
document.addEventListener("visibilitychange", keepAwake);

/** Lets the program take in the last input now, and not at the next frame. */
function catchUp() {
  // The first frame may only paint what an event has already prepared.
  for (let count = 0; count < 2; count++) {
    wake();
    drawNow();
  }
}

const chooser = Object.assign(document.createElement("input"), { type: "file", multiple: true });
chooser.onchange = () => receive(chooser.files).then(() => (chooser.value = ""));

const page = {
  canvas: () => canvas,

  /** After a panic the program cannot go on, but its address still holds the scene. @param {string} cause */
  fail(cause) {
    if (hasStopped) return;
    stopWith("kgscope has met an internal error, and has stopped. Your scene is not lost.");
    element("cause").textContent = cause;
    element("crash").hidden = false;
    for (const [id, fragment] of [["reopen", location.hash], ["afresh", DEFAULTS]]) {
      const link = /** @type {HTMLAnchorElement} */ (element(id));
      link.href = location.href.split("#")[0] + fragment;
      // A browser does not reload for a link that differs only in its fragment.
      link.onclick = (event) => {
        event.preventDefault();
        page.showFragment(fragment);
        location.reload();
      };
    }
  },

  refuse: stopWith,

  /** @param {string} line */
  warn: (line) => console.warn(line),

  /** Called after each frame. A screen reader waits while the plots or their words are incomplete.
   * @param {boolean} isComputing @param {boolean} isDescribed */
  drew(isComputing, isDescribed) {
    lastEvent = performance.now();
    if (isComputing || isDescribed) element("spoken").setAttribute("aria-busy", String(isComputing));
    if (hasStopped || element("cover").hidden) return;
    element("cover").hidden = true;
    document.body.inert = false;
    if (window.top === window) canvas.focus();
    // A key may copy or open the file chooser, which Safari allows only during its event. This follows eframe's listener.
    canvas.addEventListener("keydown", (event) => ["Enter", " "].includes(event.key) && !event.repeat && catchUp());
  },

  soon: putOff,

  address: () => location.href,
  /** It replaces the history's present entry, and adds none. @param {string} fragment */
  showFragment(fragment) {
    const address = location.href.split("#")[0] + fragment;
    if (page.canKeep() && !isEmbedded) {
      // A reload that has begun asks for the old address, whatever the bar shows now.
      sessionStorage.removeItem(LATE_ADDRESS);
      if (isLeaving) tryToStore(sessionStorage, LATE_ADDRESS, JSON.stringify([location.href, address]));
    }
    history.replaceState(null, "", address);
  },
  isEmbedded: () => isEmbedded,
  isTouched: () => coarsePointer.matches,
  /** In bytes, if the browser says. */
  deviceMemory: () => ("deviceMemory" in navigator ? Number(navigator.deviceMemory) * 2 ** 30 : undefined),

  /** Where the browser refuses, as on an iPhone, the presentation fills the page. @param {boolean} isOn */
  setFullScreen(isOn) {
    isPresenting = isOn;
    keepAwake();
    if (isOn && document.fullscreenEnabled) document.documentElement.requestFullscreen().catch(() => {});
    else if (!isOn && document.fullscreenElement) document.exitFullscreen();
  },

  /** Safari allows it only during the user's gesture, so the program must have handled that at once.
   * @param {string} text */
  copy(text) {
    // The clipboard API needs HTTPS, and in a frame the leave of its page. The older way needs neither.
    if (navigator.clipboard) navigator.clipboard.writeText(text).catch(() => copyByCommand(text));
    else setTimeout(copyByCommand, 0, text);
  },

  /** @param {Float32Array} areas */
  keepSwipes: (areas) => (keptSwipes = areas.slice()),

  /** Fills one part of what a screen reader reads. It is always text, and never markup.
   * @param {string} part @param {string[]} texts */
  describe(part, texts) {
    const [parent, wanted] = [element(part), texts.filter((text) => text)];
    // What has not changed is left alone, or it would be read out again.
    wanted.forEach((text, index) => {
      const child = parent.children[index] ?? parent.appendChild(document.createElement(part === "buttons" ? "button" : "p"));
      if (child.textContent !== text) child.textContent = text;
    });
    while (parent.children.length > wanted.length) parent.lastElementChild?.remove();
  },

  chooseFiles: () => chooser.click(),
  /** @param {string} name */
  given: (name) => given.get(name)?.bytes,
  /** @param {string} name */
  sizeOfGiven: (name) => given.get(name)?.size ?? 0,

  /** @param {string} name @param {Uint8Array<ArrayBuffer>} bytes */
  download(name, bytes) {
    const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  },

  canKeep() {
    try {
      return Boolean(localStorage);
    } catch {
      return false;
    }
  },
  keptKeys: () => Object.keys(localStorage).flatMap((key) => (key.startsWith(PREFIX) ? [key.slice(PREFIX.length)] : [])),
  /** @param {string} key */
  kept: (key) => sessionStorage.getItem(PREFIX + key) ?? localStorage.getItem(PREFIX + key),
  /** @param {string} key @param {string} text */
  keep(key, text) {
    localStorage.setItem(PREFIX + key, text);
    // A reload brings back this tab's last state, whatever another tab has kept since.
    if (/^last\.(toml|values|writer)/.test(key)) sessionStorage.setItem(PREFIX + key, text);
  },
  /** @param {string} key */
  forget: (key) => [localStorage, sessionStorage].forEach((storage) => storage.removeItem(PREFIX + key)),

  /** Returns whether the name was free. @param {string} name */
  claim(name) {
    const key = `${PREFIX}${name}.lock`;
    const renewedAt = Number(localStorage.getItem(key)?.split(" ")[1]);
    if (Date.now() - renewedAt < LOCK_LIFETIME) return false;
    localStorage.setItem(key, `${TAB} ${Date.now()}`);
    locks.add(key);
    return true;
  },
  /** @param {string} name */
  release(name) {
    const key = `${PREFIX}${name}.lock`;
    if (locks.delete(key) && isOurs(key)) localStorage.removeItem(key);
  },
  /** Whether this frame may be the last. */
  isLeaving: () => isLeaving,
  /** @param {boolean} isUnsaved */
  noteUnsavedWork: (isUnsaved) => (hasUnsavedWork = isUnsaved),

  /** @param {() => void} listener */
  onNews: (listener) => (wake = listener),
  takeNews: () => news.shift(),
};

const coarsePointer = matchMedia("(pointer: coarse)");

if (page.canKeep() && !isEmbedded) {
  const [asked, due] = JSON.parse(sessionStorage.getItem(LATE_ADDRESS) ?? "[]");
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  if (navigation?.type === "reload" && asked === location.href) history.replaceState(null, "", due);
  sessionStorage.removeItem(LATE_ADDRESS);
}

/** Lets the program take in the last input, and save at once. */
function leave() {
  isLeaving = true;
  catchUp();
  isLeaving = false;
}
addEventListener("beforeunload", (event) => {
  leave();
  if (hasUnsavedWork) event.preventDefault();
});
// A phone may end a hidden page with no further event.
document.addEventListener("visibilitychange", () => document.hidden && leave());
addEventListener("pagehide", () => {
  leave();
  locks.forEach((key) => isOurs(key) && localStorage.removeItem(key));
});

/** A page that has slept, or returns from the browser's cache, may have lost a lock. It then reads its draft again. */
function renewLocks() {
  if ([...locks].every(isOurs)) locks.forEach((key) => tryToStore(localStorage, key, `${TAB} ${Date.now()}`));
  else location.reload();
}
setInterval(renewLocks, LOCK_LIFETIME / 10);
addEventListener("pageshow", renewLocks);
document.addEventListener("visibilitychange", () => document.hidden || renewLocks());

addEventListener("hashchange", () => tell("link", location.href));
addEventListener("dragover", (event) => event.preventDefault());
addEventListener(
  "drop",
  (event) => {
    event.preventDefault();
    event.stopPropagation();
    const link = event.dataTransfer?.getData("text/uri-list");
    if (event.dataTransfer?.files.length) receive(event.dataTransfer.files);
    else if (link?.includes("#")) tell("link", link);
  },
  true
);
document.addEventListener("fullscreenchange", () => document.fullscreenElement || tell("left full screen"));
element("buttons").onclick = (event) => tell("button", /** @type {Element} */ (event.target).textContent ?? "");

/** Running out of memory or of stack is no panic, and ends the program just as well. The errors of other scripts,
 * which a host or a course system may add, do not. @param {unknown} error */
function failIfOurs(error) {
  if (error instanceof Error && error.stack?.includes("wasm-function")) page.fail(String(error));
}
addEventListener("error", (event) => failIfOurs(event.error));
addEventListener("unhandledrejection", (event) => failIfOurs(event.reason));
// A browser keeps only some WebGL contexts, and takes the oldest away. A reload brings the scene back from the address.
canvas.addEventListener("webglcontextlost", (event) => {
  // This asks for the context to be restored when there is room.
  event.preventDefault();
  leave();
  stopWith("The browser has paused kgscope's graphics. Click or tap here to go on.");
  // A scene that the address cannot hold may be lost by a reload, so only the user decides on that.
  element("cover").onclick = () => location.reload();
  if (location.hash === "#too-large-for-a-link") return;
  const comeBack = () => location.reload();
  canvas.addEventListener("webglcontextrestored", comeBack);
  // A frame in sight waits, or too many of them would take the contexts from each other without end.
  let wasOutOfSight = false;
  new IntersectionObserver((changes) => {
    for (const { isIntersecting } of changes) isIntersecting ? wasOutOfSight && comeBack() : (wasOutOfSight = true);
  }).observe(element("cover"));
});

// The browser would also act on these: it would scroll a course page, or open one of its own panels.
addEventListener(
  "keydown",
  (event) => {
    // Alt+D goes to the address bar, unless the program sees it and takes it for D.
    if (event.altKey && (event.key.toLowerCase() === "d" || event.code === "KeyD")) event.stopPropagation();
    const isOurs = event.ctrlKey || event.metaKey ? !event.shiftKey && /^[eiyz]$/.test(event.key) : /^(Page(Up|Down)|Home|End|F1)$/.test(event.key);
    if (isOurs && !element("spoken").contains(document.activeElement)) event.preventDefault();
  },
  true
);
