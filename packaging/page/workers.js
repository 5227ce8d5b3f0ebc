// The web workers, each of which runs the program. src/platform/browser/web_workers.rs is the other side.

/** All of a worker's script but the bindings. The first message brings the program, and each later one is answered. */
function insideAWorker() {
  /** @type {(message: Uint8Array) => Uint8Array} */
  let answer;
  /** @type {Promise<unknown>} */
  let started;
  self.onmessage = async ({ data }) => {
    try {
      if (!(data instanceof Uint8Array)) {
        Object.assign(self, {
          page: { deviceMemory: () => data.deviceMemory },
          workers: { isInside: () => true, serve: (/** @type {typeof answer} */ server) => (answer = server) },
        });
        return await (started = wasm_bindgen({ module_or_path: data.program }));
      }
      await started;
      self.postMessage(answer(data));
    } catch (error) {
      self.postMessage(String(error));
    }
  };
  self.onmessageerror = () => self.postMessage("the program did not arrive");
}

/** Each worker that has been started, with the receivers of the replies that it owes.
 * @type {{worker: Worker, owed: ((reply?: Uint8Array) => void)[]}[]} */
const running = [];
/** The seconds for which a worker may owe a reply. */
const PATIENCE = 30;
let [workerScript, haveWorkersFailed] = ["", false];

/** After one failure all workers are given up, and the page does their work. @param {unknown} cause */
function giveUpWorkers(cause) {
  if (!haveWorkersFailed) console.warn(`kgscope goes on without web workers: ${cause}`);
  haveWorkersFailed = true;
  for (const { worker, owed } of running.splice(0).filter(Boolean)) {
    worker.terminate();
    // The program may be in the middle of a call.
    setTimeout(() => owed.forEach((onReply) => hasStopped || onReply()));
  }
}

function startWorker() {
  const parts = [element("bindings").textContent, `\n(${insideAWorker})();`];
  workerScript ||= URL.createObjectURL(new Blob([parts.join("")], { type: "text/javascript" }));
  /** @type {(typeof running)[0]} */
  const { worker, owed } = { worker: new Worker(workerScript), owed: [] };
  worker.onerror = (event) => {
    event.preventDefault();
    giveUpWorkers(event.message ?? "one could not start");
  };
  worker.onmessageerror = () => giveUpWorkers("a reply did not arrive");
  // A worker that is ended for lack of memory sends no event. Ticks are counted, since none pass while a tab is frozen.
  let silentTicks = 0;
  const watch = setInterval(() => {
    silentTicks = owed.length ? silentTicks + 1 : 0;
    if (silentTicks > PATIENCE) giveUpWorkers("one has stopped answering");
    if (haveWorkersFailed) clearInterval(watch);
  }, 1000);
  worker.onmessage = ({ data }) => {
    silentTicks = 0;
    if (!(data instanceof Uint8Array)) giveUpWorkers(data);
    else if (!hasStopped) owed.shift()?.(data);
  };
  worker.postMessage({ program: workers.program, deviceMemory: page.deviceMemory() });
  return { worker, owed };
}

const workers = {
  /** @type {WebAssembly.Module | undefined} */
  program: undefined,
  isInside: () => false,

  /** Each worker takes memory, of which a phone has little. */
  count: () => (haveWorkersFailed ? 0 : Math.min(navigator.hardwareConcurrency || 2, page.isTouched() ? 4 : 12)),

  /** A worker starts at its first message. `onReply` gets nothing if it fails.
   * @param {number} index @param {Uint8Array} message @param {(reply?: Uint8Array) => void} onReply */
  ask(index, message, onReply) {
    try {
      if (haveWorkersFailed) throw new Error("they have failed");
      running[index] ??= startWorker();
      // The message is a view of the program's whole memory, which must not be copied with it.
      running[index].worker.postMessage(message.slice());
      running[index].owed.push(onReply);
    } catch (error) {
      giveUpWorkers(error);
      setTimeout(() => hasStopped || onReply());
    }
  },
};
