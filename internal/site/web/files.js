// Go's package syscall expects the file functions of Node.js. These are the ones
// that make sense for the page's drive, which has only whole files and folders.

const constants = { O_WRONLY: 1, O_RDWR: 2, O_CREAT: 4, O_EXCL: 8, O_TRUNC: 16, O_APPEND: 32, O_DIRECTORY: 64 };
const nullDevice = "/dev/null";
const maxFileSize = 128 << 20; // the drive keeps a file as one string
const saveDelay = 200; // ms until a file that is left open shows in the file browser

/** @type {(code: string) => never} */
const fail = (code) => {
  throw Object.assign(new Error(code), { code });
};

const parent = (/** @type {string} */ path) => path.slice(0, path.lastIndexOf("/"));

/** @param {Entry} entry */
const statOf = ({ folder, size, time }) => ({
  ...{ dev: 0, ino: 0, nlink: 1, uid: 0, gid: 0, rdev: 0, blksize: 4096, blocks: 0 },
  ...{ size, mode: folder ? 0o40755 : 0o100644, atimeMs: time, mtimeMs: time, ctimeMs: time },
  isDirectory: () => folder,
});

/** The content of an open file, which all its descriptors share. */
class Content {
  unsaved = false;

  /**
   * @param {string} path "" once the file is removed
   * @param {Entry} entry
   * @param {Uint8Array} bytes
   */
  constructor(path, entry, bytes) {
    this.path = path;
    this.entry = { ...entry, size: bytes.length };
    this.bytes = bytes; // with zeros after entry.size, as room to grow
  }

  /** @param {number} size */
  resize(size) {
    if (size > maxFileSize) {
      fail("EFBIG");
    }
    if (size > this.bytes.length) {
      const grown = new Uint8Array(2 * size);
      grown.set(this.bytes);
      this.bytes = grown;
    }
    this.bytes.fill(0, size, this.entry.size);
    this.entry = { folder: false, size, time: Date.now() };
    this.unsaved = true;
  }
}

export class FileSystem {
  folder = "/";
  lastWords = ""; // why the Go runtime gave up, if it did

  /** @type {Map<number, { content: Content, flags: number, at: number, sink?: (bytes: Uint8Array) => void }>} */
  #open = new Map();
  #nextDescriptor = 3;
  #latest = Promise.resolve();
  #saveDue = false;
  #drive;

  /** @param {AskDrive} drive */
  constructor(drive) {
    this.#drive = drive;
  }

  /** @param {string} path */
  resolve(path) {
    const names = [];
    for (const name of (path.startsWith("/") ? path : `${this.folder}/${path}`).split("/")) {
      if (name === "..") {
        names.pop();
      } else if (name !== "" && name !== ".") {
        names.push(name);
      }
    }
    return "/" + names.join("/");
  }

  /** @param {string} path */
  chdir(path) {
    this.folder = this.resolve(path);
  }

  /** Returns the object "fs". Its functions take a callback last, and run one at a time. */
  forGo() {
    const ignored = async () => {};
    const unsupported = async () => fail("ENOSYS");
    const operations = {
      ...this.#onDescriptors(),
      ...this.#onPaths(),
      ...{ chmod: ignored, fchmod: ignored, utimes: ignored, chown: unsupported, fchown: unsupported },
      ...{ link: unsupported, symlink: unsupported, readlink: unsupported },
    };
    const withCallback = Object.entries(operations).map(([name, operation]) => [
      name,
      (/** @type {unknown[]} */ ...args) => {
        const done = /** @type {(error: unknown, result?: unknown) => void} */ (args.pop());
        this.#inTurn(() => Reflect.apply(operation, undefined, args))
          .then((result) => done(null, result), ({ code }) => done({ code: typeof code === "string" ? code : "EIO" }))
          .catch(reportError); // Go goes on inside done, and may crash there
      },
    ]);
    return {
      ...Object.fromEntries(withCallback),
      constants,
      writeSync: (/** @type {number} */ _, /** @type {Uint8Array} */ bytes) => this.#log(bytes),
      // This one is ours: see the kernel's package console.
      divert: (/** @type {number} */ fd, /** @type {(bytes: Uint8Array) => void} */ sink) => {
        this.#file(fd).sink = sink;
      },
    };
  }

  #onDescriptors() {
    return {
      close: async (/** @type {number} */ fd) => this.#save().finally(() => this.#open.delete(fd)),
      fsync: async () => this.#save(),
      fstat: async (/** @type {number} */ fd) => statOf(this.#file(fd).content.entry),
      ftruncate: async (/** @type {number} */ fd, /** @type {number} */ size) => this.#change(fd).content.resize(size),
      /** @type {Transfer} */
      read: async (fd, buffer, _offset, length, position) => {
        const file = this.#file(fd);
        const { bytes, entry } = file.content;
        if (entry.folder || file.flags & constants.O_WRONLY) {
          fail(entry.folder ? "EISDIR" : "EBADF");
        }
        const at = position ?? file.at;
        const piece = bytes.subarray(at, Math.min(at + length, entry.size));
        buffer.set(piece);
        file.at += position === null ? piece.length : 0;
        return piece.length;
      },
      /** @type {Transfer} */
      write: async (fd, buffer, _offset, length, position) => {
        if (fd <= 2) {
          return this.#log(buffer);
        }
        const file = this.#change(fd);
        const { content } = file;
        if (content.path === nullDevice) {
          file.sink?.(buffer);
          return length;
        }
        const at = file.flags & constants.O_APPEND ? content.entry.size : (position ?? file.at);
        content.resize(Math.max(content.entry.size, at + length));
        content.bytes.set(buffer, at);
        file.at = position === null ? at + length : file.at;
        return length;
      },
    };
  }

  #onPaths() {
    const stat = async (/** @type {string} */ path) => statOf(await this.#existing(this.resolve(path)));
    return {
      stat,
      lstat: stat,
      open: async (/** @type {string} */ path, /** @type {number} */ flags) => {
        const content = await this.#load(this.resolve(path), flags);
        this.#open.set(this.#nextDescriptor, { content, flags, at: 0 });
        return this.#nextDescriptor++;
      },
      truncate: async (/** @type {string} */ path, /** @type {number} */ size) => {
        const content = await this.#load(this.resolve(path), constants.O_WRONLY);
        content.resize(size);
        await this.#save([content]);
      },
      readdir: async (/** @type {string} */ path) => this.#drive("list", this.resolve(path)),
      mkdir: async (/** @type {string} */ name) => {
        const path = this.resolve(name);
        await ((await this.#find(path)) ? fail("EEXIST") : this.#needFolder(parent(path)));
        await this.#drive("mkdir", path);
      },
      unlink: async (/** @type {string} */ name) => {
        const path = this.resolve(name);
        await ((await this.#existing(path)).folder ? fail("EISDIR") : this.#remove(path));
      },
      rmdir: async (/** @type {string} */ name) => {
        const path = this.resolve(name);
        await this.#needFolder(path);
        await ((await this.#drive("list", path)).length > 0 ? fail("ENOTEMPTY") : this.#remove(path));
      },
      rename: async (/** @type {string} */ from, /** @type {string} */ to) => {
        await this.#needFolder(parent(this.resolve(to)));
        await this.#move(this.resolve(from), this.resolve(to));
      },
    };
  }

  /**
   * @template T
   * @param {() => Promise<T>} work
   */
  #inTurn(work) {
    const result = this.#latest.then(work);
    this.#latest = result.then(() => {}, () => {});
    return result;
  }

  /** @param {Uint8Array} bytes */
  #log(bytes) {
    const text = new TextDecoder().decode(bytes);
    // The runtime writes "fatal error: " and the cause apart.
    if (text === "fatal error: " || this.lastWords === "fatal error: ") {
      this.lastWords += text;
    }
    console.log(text);
    return bytes.length;
  }

  /** @param {number} fd */
  #file(fd) {
    return this.#open.get(fd) ?? fail("EBADF");
  }

  /** @param {number} fd a descriptor that is about to be written to */
  #change(fd) {
    const file = this.#file(fd);
    if (!(file.flags & (constants.O_WRONLY | constants.O_RDWR))) {
      fail("EBADF");
    }
    if (!this.#saveDue) {
      this.#saveDue = true;
      setTimeout(() => {
        this.#saveDue = false;
        this.#inTurn(() => this.#save()).catch(() => {}); // close tries again, and tells
      }, saveDelay);
    }
    return file;
  }

  #contents() {
    return [...this.#open.values()].map((file) => file.content);
  }

  async #save(contents = this.#contents()) {
    for (const content of contents) {
      if (content.unsaved && content.path !== "" && content.path !== nullDevice) {
        await this.#drive("write", content.path, content.bytes.slice(0, content.entry.size));
        content.unsaved = false;
      }
    }
  }

  /** @param {string} path */
  async #find(path) {
    await this.#save();
    return this.#drive("find", path);
  }

  /** @param {string} path */
  async #existing(path) {
    return (await this.#find(path)) ?? fail("ENOENT");
  }

  /** @param {string} path */
  async #needFolder(path) {
    if (!(await this.#existing(path)).folder) {
      fail("ENOTDIR");
    }
  }

  /**
   * @param {string} path
   * @param {number} flags
   */
  async #load(path, flags) {
    const empty = new Content(path, { folder: false, size: 0, time: Date.now() }, new Uint8Array());
    if (path === nullDevice) {
      return empty;
    }
    const entry = await (flags & constants.O_CREAT ? this.#find(path) : this.#existing(path));
    if (!entry) {
      await this.#needFolder(parent(path));
      await this.#drive("write", path, empty.bytes);
      return empty;
    }
    if (flags & constants.O_EXCL) {
      fail("EEXIST");
    }
    if (entry.folder) {
      return flags & (constants.O_WRONLY | constants.O_RDWR) ? fail("EISDIR") : new Content(path, entry, empty.bytes);
    }
    if (flags & constants.O_DIRECTORY) {
      fail("ENOTDIR");
    }
    // The user may have changed the file since another descriptor was opened on it.
    const fresh = flags & constants.O_TRUNC ? empty : new Content(path, entry, await this.#drive("read", path));
    const shared = this.#contents().find((content) => content.path === path) ?? fresh;
    return Object.assign(shared, fresh, { unsaved: fresh === empty });
  }

  /**
   * @param {string} path
   * @param {string} successor where its descriptors write from now on
   */
  async #remove(path, successor = "") {
    await this.#drive("remove", path);
    for (const content of this.#contents().filter((content) => content.path === path)) {
      content.path = successor;
    }
    if (await this.#find(path)) {
      fail("EROFS"); // the site's own copy cannot be removed
    }
  }

  /**
   * Copies and removes, since the drive's own renaming does not keep every byte.
   * @param {string} from
   * @param {string} to
   */
  async #move(from, to) {
    const entry = await this.#existing(from);
    if (from === to) {
      return;
    }
    if (!entry.folder) {
      await this.#drive("write", to, await this.#drive("read", from));
    } else if (to.startsWith(from + "/") || from === "/" || (await this.#find(to))) {
      fail("EINVAL");
    } else {
      await this.#drive("mkdir", to);
      for (const name of await this.#drive("list", from)) {
        await this.#move(`${from}/${name}`, `${to}/${name}`);
      }
    }
    await this.#remove(from, to);
  }
}
