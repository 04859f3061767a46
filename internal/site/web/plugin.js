// The page's side of the kernel: it carries whole Jupyter messages to a worker and back.

import { Drive } from "./drive.js";

/** @import { Contents, KernelMessage } from "@jupyterlab/services" */
/** @import { IKernel, IKernelClient, IKernelSpecs } from "@jupyterlite/services" */
/** @typedef {typeof import("@lumino/signaling")} Signaling */

/**
 * Returns the plugin that registers the kernel.
 * @param {typeof import("@jupyterlite/services")} lite
 * @param {Signaling} signaling
 * @param {() => Worker} newWorker
 */
export function plugin(lite, signaling, newWorker) {
  return {
    id: "tropkernel:kernel",
    autoStart: true,
    requires: [lite.IKernelSpecs, lite.IKernelClient],
    /**
     * @param {{ serviceManager: { contents: Contents.IManager } }} app
     * @param {IKernelSpecs} specs
     * @param {IKernelClient} client
     */
    activate(app, specs, client) {
      const drive = new Drive(app.serviceManager.contents);
      const logo = new URL("logo-svg.svg", import.meta.url).href;
      specs.register({
        spec: {
          name: "tropkernel",
          display_name: "Go (tropkernel)",
          language: "go",
          argv: [],
          resources: { "logo-svg": logo, "logo-64x64": logo },
        },
        create: async (options) => new Kernel(options, drive, signaling, newWorker),
      });

      // JupyterLite's own stop button tells a kernel nothing.
      const interrupt = client.interrupt.bind(client);
      client.interrupt = async (id) => {
        const kernel = await client.getModel(id);
        return kernel instanceof Kernel ? kernel.interrupt() : interrupt(id);
      };
    },
  };
}

/** @implements {IKernel} */
class Kernel {
  ready = Promise.resolve(); // the worker keeps what arrives before it has started
  isDisposed = false;

  /** @type {Worker | undefined} */
  #worker;
  /** @type {Map<string, KernelMessage.IHeader>} the requests that the worker has not finished, by id */
  #unfinished = new Map();
  #latestClient = "";
  #deliver;
  #drive;
  #newWorker;

  /**
   * @param {IKernel.IOptions} options
   * @param {Drive} drive
   * @param {Signaling} signaling
   * @param {() => Worker} newWorker
   */
  constructor({ id, name, location, sendMessage }, drive, signaling, newWorker) {
    this.id = id;
    this.name = name;
    this.location = location;
    /** @type {import("@lumino/signaling").Signal<this, void>} */
    this.disposed = new signaling.Signal(this);
    this.#deliver = sendMessage;
    this.#drive = drive;
    this.#newWorker = newWorker;
  }

  /** @param {KernelMessage.IMessage} message */
  async handleMessage({ channel, header, parent_header, metadata, content }) {
    this.#latestClient = header.session;
    if (channel !== "stdin") {
      this.#unfinished.set(header.msg_id, header);
    }
    const parts = [header, parent_header, metadata, content].map((part) => JSON.stringify(part ?? {}));
    this.#post({ kind: "message", channel, parts });
  }

  interrupt() {
    this.#post({ kind: "interrupt" });
  }

  dispose() {
    if (!this.isDisposed) {
      this.isDisposed = true;
      this.#worker?.terminate();
      this.disposed.emit();
    }
  }

  /** @param {ToWorker} event */
  #post(event) {
    if (!this.#worker) {
      this.#worker = this.#newWorker();
      this.#worker.onmessage = ({ data }) => this.#receive(data);
      this.#worker.onerror = ({ message }) => this.#fail(message || "its scripts could not be loaded");
      this.#post({ kind: "start", folder: this.location });
    }
    this.#worker.postMessage(event);
  }

  /** @param {FromWorker} event */
  async #receive(event) {
    switch (event.kind) {
      case "message": {
        const [header, parent_header, metadata, content] = event.parts.map((part) => JSON.parse(part));
        if (header.msg_type === "status" && content.execution_state === "idle") {
          this.#unfinished.delete(parent_header.msg_id);
        }
        return this.#send({ channel: event.channel, header, parent_header, metadata, content });
      }
      case "file":
        return event.port.postMessage(await this.#drive.answer(event.request));
      case "failure":
        return this.#fail(event.cause);
    }
  }

  /**
   * JupyterLite finds the client by the session in the header, and the client takes
   * a change of that session for a restart. So they are each shown their own.
   * @param {KernelMessage.IMessage} message
   */
  #send({ header, ...message }) {
    const session = "session" in message.parent_header ? message.parent_header.session : this.#latestClient;
    const addressed = { ...header, session, toJSON: () => header };
    this.#deliver({ ...message, header: addressed });
  }

  /**
   * Ends the waiting cells with an error. The next request starts a new worker.
   * @param {string} cause
   */
  #fail(cause) {
    this.#worker?.terminate();
    this.#worker = undefined;
    const evalue = `the kernel has stopped, and its variables are gone: ${cause}`;
    const advice = /stack|recursion|memory/.test(cause)
      ? "A browser has less stack and memory than the installed program, which may manage this."
      : "If this happens again, check the connection and reload the page.";
    const traceback = [evalue, `Running a cell starts a new kernel. ${advice}`];
    const error = { ename: "KernelError", evalue, traceback };
    for (const parent_header of this.#unfinished.values()) {
      /** @type {[KernelMessage.Channel, KernelMessage.MessageType, KernelMessage.IMessage["content"]][]} */
      const answers = [["iopub", "status", { execution_state: "idle" }]];
      if (parent_header.msg_type === "execute_request") {
        answers.unshift(["iopub", "error", error], ["shell", "execute_reply", { status: "error", ...error }]);
      }
      for (const [channel, msg_type, content] of answers) {
        const header = { ...parent_header, msg_id: `${parent_header.msg_id}-${msg_type}`, msg_type, session: this.id };
        this.#send({ channel, header, parent_header, metadata: {}, content });
      }
    }
    this.#unfinished.clear();
  }
}
