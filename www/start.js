// Fetches and compiles the module that the page and its workers run, and later the annex. A worker that replaces a
// cancelled or crashed one then starts at once, with no network, and is of the same release.
(() => {
  const WORKER_BOOT = `
    onmessage = ({ data }) => wasm_bindgen({ module_or_path: data }).catch(reportError);`;
  /** scripts/list-release.mjs puts each release's own names here. */
  const ANNEX = ["annex.js", "annex_bg.wasm"];

  /**
   * @param {string} address
   * @returns {Promise<Response>}
   */
  async function fetchFile(address) {
    const response = await fetch(address);
    if (!response.ok) throw new Error(`${address}: HTTP ${response.status}`);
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
   * @param {string} text
   * @returns {string}
   */
  function scriptAddress(text) {
    return URL.createObjectURL(new Blob([text], { type: "text/javascript" }));
  }

  /**
   * @param {string} src
   * @returns {Promise<Event>}
   */
  function runScript(src) {
    return new Promise((onload, onerror) => {
      document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
    });
  }

  /**
   * @param {string} glueAddress
   * @param {string} moduleAddress
   * @returns {Promise<{ glue: string, module: WebAssembly.Module, startWorker: () => Worker }>}
   */
  async function load(glueAddress, moduleAddress) {
    const [glue, module] = await Promise.all([
      fetchFile(glueAddress).then((response) => response.text()),
      fetchFile(moduleAddress).then(compile),
    ]);
    const workerScript = scriptAddress(glue + WORKER_BOOT);
    const startWorker = () => {
      const worker = new Worker(workerScript, { name: "gwm" });
      worker.postMessage(module);
      return worker;
    };
    return { glue, module, startWorker };
  }

  /** @type {ReturnType<typeof load> | undefined} */
  let annexLoading;

  /**
   * Once this is fulfilled, startAnnexWorker is there. A failed load is tried again at the next call.
   * @returns {Promise<void>}
   */
  globalThis.loadAnnex = async () => {
    annexLoading ??= load(ANNEX[0], ANNEX[1]);
    try {
      globalThis.startAnnexWorker = (await annexLoading).startWorker;
    } catch (error) {
      annexLoading = undefined;
      throw error;
    }
  };

  /**
   * Trunk.toml has the page call this with the addresses of wasm-bindgen's two files.
   * @param {string} glueAddress
   * @param {string} moduleAddress
   * @returns {Promise<void>}
   */
  globalThis.startPage = async (glueAddress, moduleAddress) => {
    // These links need it at once, and a failure is told when it is asked.
    if (/^#(lesson|assignment|open)=/.test(location.hash)) globalThis.loadAnnex().catch(() => {});
    try {
      const { glue, module, startWorker } = await load(glueAddress, moduleAddress);
      await runScript(scriptAddress(glue));
      globalThis.startWorker = startWorker;
      await wasm_bindgen({ module_or_path: module });
    } catch (error) {
      const notice = document.getElementById("loading");
      if (!notice) throw error;
      notice.textContent = `GWM could not start (${error.message ?? "a script did not load"}). Reload the page.`;
      return;
    }
    // Keeps the page for use offline. Without HTTPS, it only works online.
    if (location.protocol !== "file:") navigator.serviceWorker?.register("service-worker.js").catch(() => {});
  };
})();
