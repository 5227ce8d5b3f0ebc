// Loads the program, from beside the page or from within it, and starts it.

/** To a sandboxed frame, even its own server is another origin. */
const SANDBOXED =
  "This frame's sandbox does not let kgscope load its program. The author of the page around it must add allow-same-origin " +
  "to that sandbox, or embed the single file kgscope.html instead.";

/** @param {string} source @param {number} size */
async function fetchProgram(source, size) {
  const response = await fetch(source);
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  const [reader, bytes] = [response.body.getReader(), new Uint8Array(size)];
  const progress = /** @type {HTMLProgressElement} */ (element("progress"));
  let count = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    if (count + part.value.length <= size) bytes.set(part.value, count);
    count += part.value.length;
    progress.value = count / size;
  }
  if (count !== size) throw new Error("it is not the one that was built with this page");
  return bytes;
}

/** @param {string} base64 */
async function unpackProgram(base64) {
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) packed[index] = text.charCodeAt(index);
  return new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

async function load() {
  const { dataset, textContent } = element("program");
  if (dataset.source && location.protocol === "file:") {
    return stopWith("This page needs a web server. From a disk, open kgscope.html instead.");
  }
  let bytes;
  try {
    bytes = await (dataset.source ? fetchProgram(dataset.source, Number(dataset.size)) : unpackProgram(textContent ?? ""));
  } catch (error) {
    if (dataset.source && origin === "null") return stopWith(SANDBOXED);
    return stopWith(`The program could not be loaded (${error}). Reload the page to try again.`);
  }
  const module = await WebAssembly.compile(bytes).catch(() => stopWith(TOO_OLD));
  if (!module) return;
  workers.program = module;
  // A tab in the background draws nothing, so its start would look like one that has crashed.
  do await new Promise(requestFrame);
  while (document.hidden);
  // eframe takes the keys as it starts. In another page, they are the reader's.
  document.body.inert = window.top !== window;
  await wasm_bindgen({ module_or_path: module });
}

if (!hasStopped) load();
