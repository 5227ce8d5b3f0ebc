// Shares the page's one thread between the program's slices of work and its frames, and lets a paused page sleep.
// eframe asks for every frame of the screen, so its requests are held here until a frame is worth having.

/** However slow drawing is, a frame comes after at most this many milliseconds of work. */
const MAX_TURN = 150;

const requestFrame = window.requestAnimationFrame.bind(window);
const cancelFrame = window.cancelAnimationFrame.bind(window);
/** @type {Map<number, {callback: FrameRequestCallback, frame?: number}>} */
const wantedFrames = new Map();
/** @type {(() => void)[]} */
const slices = [];
// A timer would wait 4 ms between two slices. A message does not.
const channel = new MessageChannel();
let [lastId, lastEvent, turnEnds] = [0, 0, 0];
/** When the last frame began, until the first slice after it. @type {number | undefined} */
let frameBegan;

function grantFrames() {
  for (const [id, wanted] of wantedFrames) {
    wanted.frame ??= requestFrame((time) => {
      frameBegan = performance.now();
      if (wantedFrames.delete(id) && !hasStopped) wanted.callback(time);
    });
  }
}

/** Runs the frames that are wanted, without waiting for the screen. */
function drawNow() {
  for (const [id, { callback }] of [...wantedFrames]) {
    window.cancelAnimationFrame(id);
    if (!hasStopped) callback(performance.now());
  }
}

/** Something has happened that the next frame should show. */
function hurry() {
  lastEvent = performance.now();
  grantFrames();
}

/** @param {() => void} slice */
function putOff(slice) {
  slices.push(slice);
  channel.port2.postMessage(null);
}

channel.port1.onmessage = () => {
  // A browser prefers frames to messages. Where they are slow, the work would get one slice for each.
  const now = performance.now();
  if (frameBegan !== undefined) turnEnds = now + Math.min(4 * (now - frameBegan), MAX_TURN);
  frameBegan = undefined;
  if (!hasStopped) slices.shift()?.();
  if (slices.length === 0 || performance.now() >= turnEnds) hurry();
};

window.requestAnimationFrame = (callback) => {
  wantedFrames.set(++lastId, { callback });
  // After a quiet second, two frames a second are enough to find what the program has planned for later.
  if (performance.now() - lastEvent > 1000) setTimeout(grantFrames, 500);
  else if (slices.length === 0) grantFrames();
  return lastId;
};
window.cancelAnimationFrame = (id) => {
  cancelFrame(wantedFrames.get(id)?.frame ?? 0);
  wantedFrames.delete(id);
};
for (const kind of ["pointerdown", "pointermove", "pointerup", "wheel", "keydown", "input", "paste", "focus", "resize"]) {
  addEventListener(kind, hurry, { capture: true, passive: true });
}
