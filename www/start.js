// Fetches and compiles the one module that the page and its workers run. A worker that replaces a cancelled or
// crashed one then starts at once, with no network, and is of the same release.
(() => {
  const WORKER_BOOT = `
    onmessage = ({ data }) => wasm_bindgen({ module_or_path: data }).catch(reportError);`;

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
   * Trunk.toml has the page call this with the addresses of wasm-bindgen's two files.
   * @param {string} glueAddress
   * @param {string} moduleAddress
   * @returns {Promise<void>}
   */
  globalThis.startPage = async (glueAddress, moduleAddress) => {
    try {
      const [glue, module] = await Promise.all([
        fetchFile(glueAddress).then((response) => response.text()),
        fetchFile(moduleAddress).then(compile),
      ]);
      await runScript(scriptAddress(glue));
      const workerScript = scriptAddress(glue + WORKER_BOOT);
      globalThis.startWorker = () => {
        const worker = new Worker(workerScript, { name: "gwm" });
        worker.postMessage(module);
        return worker;
      };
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
