// JupyterLite loads this script as a prebuilt extension. Such an extension is a
// container of webpack's module federation: init gets the modules that the page
// shares, and get returns ours. That is so little that it needs no build step.
{
  const here = /** @type {HTMLScriptElement} */ (document.currentScript).src;
  const url = (/** @type {string} */ name) => new URL(name, here).href;
  const newWorker = () => new Worker(url("worker.js"), { type: "module", name: "tropkernel" });

  // The first kernel starts now, while the rest of the page is still loading.
  const spare = [newWorker()];
  spare[0].onerror = () => spare.pop();
  /** @type {Promise<typeof import("./plugin.js")>} */
  const loading = import(url("plugin.js"));

  /** @type {SharedModules} */
  let shared;
  const borrow = async (/** @type {string} */ name) => (await Object.values(shared[name])[0].get())();

  (window._JUPYTERLAB ??= {}).tropkernel = {
    init(/** @type {SharedModules} */ modules) {
      shared = modules;
    },
    async get() {
      const plugin = (await loading).plugin(
        /** @type {typeof import("@jupyterlite/services")} */ (await borrow("@jupyterlite/services")),
        /** @type {typeof import("@lumino/signaling")} */ (await borrow("@lumino/signaling")),
        () => spare.pop() ?? newWorker(),
      );
      return () => ({ __esModule: true, default: plugin });
    },
  };
}
