// In a course page, the frame takes only the scrolling that it has a use for.

/** The areas that want an upright swipe, as left, top, right, bottom, and whether they want one up and one down. */
let keptSwipes = new Float32Array();

/** Whether the program has a use for a swipe from this touch. @param {Touch} from @param {Touch} to */
function isKept({ clientX: x, clientY: y }, to) {
  if (Math.abs(to.clientX - x) > Math.abs(to.clientY - y)) return true;
  for (let index = 0; index < keptSwipes.length; index += 6) {
    const [left, top, right, bottom, up, down] = keptSwipes.subarray(index, index + 6);
    if (left <= x && x <= right && top <= y && y <= bottom && (to.clientY < y ? up : down)) return true;
  }
  return false;
}

if (isEmbedded) {
  // Until the frame is clicked or tapped, the course page scrolls past it.
  const shield = element("shield");
  const cover = () => (shield.hidden = !coarsePointer.matches);
  cover();
  shield.onclick = () => {
    shield.hidden = true;
    canvas.focus({ preventScroll: true });
  };
  addEventListener("blur", cover);
  addEventListener("wheel", (event) => document.hasFocus() || event.stopPropagation(), true);

  // After that, a swipe's first move decides whose it is. The browser scrolls unless that move is prevented.
  canvas.style.touchAction = "pan-y";
  /** @type {{from: Touch, isKept?: boolean} | undefined} */
  let swipe;
  addEventListener("touchstart", (event) => (swipe = { from: event.touches[0] }), true);
  addEventListener(
    "touchmove",
    (event) => {
      if (!swipe || event.target !== canvas) return;
      swipe.isKept ??= event.touches.length > 1 || isKept(swipe.from, event.touches[0]);
      if (swipe.isKept) event.preventDefault();
    },
    { capture: true, passive: false }
  );
  // eframe tries to prevent the end of any touch, which the browser reports as an error once it is scrolling.
  addEventListener("touchend", (event) => event.cancelable || (event.preventDefault = () => {}), true);
}
