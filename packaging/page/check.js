// Says so if the browser cannot run kgscope. It keeps to the oldest syntax, which such a browser can still read.

/** @param {string} id */
function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

var hasStopped = false;

/**
 * Replaces the program by a message. Only the first counts, since later faults follow from it.
 * @param {string} message
 */
function stopWith(message) {
  if (hasStopped) return;
  hasStopped = true;
  element("status").textContent = message;
  element("cover").hidden = document.body.inert = false;
  element("progress").hidden = element("canvas").hidden = element("spoken").hidden = true;
}

var TOO_OLD =
  "This browser is too old for kgscope, or has WebAssembly turned off. " +
  "It needs Chrome or Edge 96, Firefox 113 or Safari 17, or a later one.";

(function () {
  // The smallest WebAssembly module with a vector instruction.
  var vectors = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 10, 1, 8, 0, 65, 0, 253, 15, 253, 98, 11];
  if (!window.WebAssembly || !window.DecompressionStream || !WebAssembly.validate(new Uint8Array(vectors))) {
    return stopWith(TOO_OLD);
  }
  // Safari 16 accepts vector instructions, and then computes some of them wrongly (WebKit's bug 258302). Every browser
  // on an iPhone or iPad has its engine.
  if (/(iPhone|CPU) OS 16_|Version\/16\..*Safari/.test(navigator.userAgent)) {
    return stopWith("Safari 16 and iOS 16 compute WebAssembly wrongly, so the results would be false. kgscope needs version 17 or later.");
  }
  // The program gets this context. It smooths its own edges, and the browser's smoothing is slow on a weak device.
  var canvas = /** @type {HTMLCanvasElement} */ (element("canvas"));
  var options = { antialias: false, alpha: false, depth: false };
  if (!canvas.getContext("webgl2", options) && !canvas.getContext("webgl", options)) {
    stopWith(
      "kgscope draws with WebGL, which this browser does not offer. " +
        "Turn on graphics acceleration in its settings, or try another browser."
    );
  }
})();
