// The files of JupyterLite's file browser, read and written whole for the worker.

/** @import { Contents } from "@jupyterlab/services" */

/** JupyterLite takes a path for a URL's. */
const quoted = (/** @type {string} */ path) => path.replaceAll("%", "%25");

export class Drive {
  #contents;

  /** @param {Contents.IManager} contents */
  constructor(contents) {
    this.#contents = contents;
  }

  /**
   * @param {FileRequest} request
   * @returns {Promise<FileAnswer>}
   */
  async answer({ operation, args }) {
    try {
      return { value: await Reflect.apply(this[operation], this, args) };
    } catch (error) {
      console.error(`tropkernel: cannot ${operation} ${args[0]}:`, error);
      return { code: error instanceof Error && error.name === "QuotaExceededError" ? "ENOSPC" : "EIO" };
    }
  }

  /**
   * @param {string} path
   * @returns {Promise<Entry | undefined>}
   */
  async find(path) {
    const model = await this.#contents.get(quoted(path), { content: false }).catch(() => undefined);
    const folder = model?.type === "directory";
    return model && { folder, size: model.size ?? 0, time: Date.parse(model.last_modified) };
  }

  /** @param {string} path */
  async list(path) {
    /** @type {Contents.IModel[]} */
    const models = (await this.#contents.get(quoted(path), { content: true })).content;
    return models.map((model) => model.name);
  }

  /**
   * Reads a file as a download, byte for byte. Asked for its content, JupyterLite
   * would round the numbers of a JSON file, and take any text for UTF-8.
   * @param {string} path
   */
  async read(path) {
    const url = await this.#contents.getDownloadUrl(quoted(path));
    const response = await fetch(url).finally(() => URL.revokeObjectURL(url));
    if (!response.ok) {
      throw new Error(`the site answered ${response.status}`);
    }
    return new Uint8Array(await response.arrayBuffer());
  }

  /**
   * @param {string} path
   * @param {Uint8Array} bytes
   */
  async write(path, bytes) {
    let binary = "";
    for (let at = 0; at < bytes.length; at += 8192) {
      binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
    }
    await this.#contents.save(quoted(path), { type: "file", format: "base64", content: btoa(binary) });
  }

  /** @param {string} path */
  async mkdir(path) {
    await this.#contents.save(quoted(path), { type: "directory", format: "json" });
  }

  /** @param {string} path */
  async remove(path) {
    await this.#contents.delete(quoted(path));
  }
}
