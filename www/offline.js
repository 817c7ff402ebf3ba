// Once the page has started, has the browser keep it for use offline. Without HTTPS, it only works online.
addEventListener("TrunkApplicationStarted", () => {
  if (location.protocol !== "file:") navigator.serviceWorker?.register("service-worker.js").catch(() => {});
});
