// Fetches and compiles the solver once, while the page's own code still loads. A worker that replaces a
// cancelled or crashed one then starts at once, with no network, and is of the same release.
(() => {
  const BOOT = `
    onmessage = ({ data }) => wasm_bindgen({ module_or_path: data }).catch(reportError);`;

  /** @type {Promise<[string, WebAssembly.Module]> | undefined} */
  let loaded;

  /**
   * Trunk does not hash the worker's file names, so a cached copy is checked with the host.
   * @param {string} name
   * @returns {Promise<Response>}
   */
  async function fetchCurrent(name) {
    const response = await fetch(name, { cache: "no-cache" });
    if (!response.ok) throw new Error(`${name}: HTTP ${response.status}`);
    return response;
  }

  /**
   * @param {Response} response
   * @returns {Promise<WebAssembly.Module>}
   */
  async function compile(response) {
    const canStream = response.headers.get("content-type") === "application/wasm";
    return canStream
      ? WebAssembly.compileStreaming(response)
      : WebAssembly.compile(await response.arrayBuffer());
  }

  /**
   * @param {Response} response
   * @returns {Promise<string>}
   */
  async function scriptAddress(response) {
    return URL.createObjectURL(new Blob([await response.text(), BOOT], { type: "text/javascript" }));
  }

  /** @returns {Promise<[string, WebAssembly.Module]>} */
  function load() {
    if (!loaded) {
      loaded = Promise.all([
        fetchCurrent("worker.js").then(scriptAddress),
        fetchCurrent("worker_bg.wasm").then(compile),
      ]);
      // After a failure, the next start tries again.
      loaded.catch(() => {
        loaded = undefined;
      });
    }
    return loaded;
  }

  /** @returns {Promise<Worker>} */
  globalThis.startWorker = async () => {
    const [script, module] = await load();
    const worker = new Worker(script, { name: "gwm" });
    worker.postMessage(module);
    return worker;
  };

  load();
})();
