// The worker: it starts the Go program, and passes messages between it and the page.

import "./wasm_exec.js"; // Go's own, which defines the class Go
import { FileSystem } from "./files.js";
import { unpack } from "./unpack.js";

/** @type {(event: FromWorker, transfer?: Transferable[]) => void} */
const tell = (event, transfer = []) => self.postMessage(event, { transfer });

/** @type {AskDrive} */
const askDrive = (operation, ...args) =>
  new Promise((resolve, reject) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data }) => {
      port1.close();
      return data.code ? reject(data) : resolve(data.value);
    };
    tell({ kind: "file", request: { operation, args }, port: port2 }, [port2]);
  });

const files = new FileSystem(askDrive);

async function download() {
  const response = await fetch(new URL("kernel.bin", import.meta.url));
  if (!response.ok || !response.body) {
    throw new Error(`the site answered ${response.status} for ${response.url}`);
  }
  return unpack(response.body);
}

/** @type {Promise<Program>} */
const program = new Promise((resolve, reject) => {
  const go = new Go();
  go.env = { HOME: "/", TMPDIR: "/" };
  /** @type {Partial<Program> & Host} */
  const tropkernel = {
    send: (channel, ...parts) => tell({ kind: "message", channel, parts }),
    started: () => resolve(/** @type {Program} */ (tropkernel)),
  };
  Object.assign(self, { tropkernel, fs: files.forGo(), path: { resolve: files.resolve.bind(files) } });
  Object.assign(process, { cwd: () => files.folder, chdir: files.chdir.bind(files) });
  download()
    .then((bytes) => WebAssembly.instantiate(bytes, go.importObject))
    .then(({ instance }) => go.run(instance))
    .then(() => tell({ kind: "failure", cause: files.lastWords || "it was shut down" }), reject);
});

self.onmessage = async (/** @type {MessageEvent<ToWorker>} */ { data }) => {
  try {
    const kernel = await program;
    switch (data.kind) {
      case "start":
        return files.chdir("/" + data.folder);
      case "message":
        return kernel.receive(data.channel, ...data.parts);
      case "interrupt":
        return kernel.interrupt();
    }
  } catch (error) {
    tell({ kind: "failure", cause: String(error) });
  }
};
