// What passes between the page, the worker and the Go program.

type Channel = import("@jupyterlab/services").KernelMessage.Channel;

/** A Jupyter message. Its parts are JSON texts: header, parent header, metadata and content. */
type Carried = { kind: "message"; channel: Channel; parts: string[] };

type ToWorker = Carried | { kind: "start"; folder: string } | { kind: "interrupt" };
type FromWorker =
  | Carried
  | { kind: "file"; request: FileRequest; port: MessagePort }
  | { kind: "failure"; cause: string };

/** What the Go program calls, and what it adds to the same object. */
interface Host {
  send(channel: Channel, ...parts: string[]): void;
  started(): void;
}
interface Program {
  receive(channel: Channel, ...parts: string[]): void;
  interrupt(): void;
}

type Entry = { folder: boolean; size: number; time: number };
type DriveOperations = Omit<import("./drive.js").Drive, "answer">;
type FileRequest = { operation: keyof DriveOperations; args: unknown[] };
type FileAnswer = { value: unknown } | { code: string };
type AskDrive = <K extends keyof DriveOperations>(
  operation: K,
  ...args: Parameters<DriveOperations[K]>
) => Promise<Awaited<ReturnType<DriveOperations[K]>>>;
type Transfer = (fd: number, buffer: Uint8Array, offset: 0, length: number, position: number | null) => Promise<number>;

/** The page's modules, by name and then by version. */
type SharedModules = Record<string, Record<string, { get(): Promise<() => unknown> }>>;
interface Window {
  _JUPYTERLAB?: Record<string, unknown>;
}

// From Go's wasm_exec.js.
declare module "*/wasm_exec.js";
declare const process: object;
declare class Go {
  env: Record<string, string>;
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}
