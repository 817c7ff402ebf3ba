// Trunk runs this after each build. Hooks of their own would run at once, and these must run in turn.
if (process.env.TRUNK_PROFILE === "release") await import("./order-functions.mjs");
await import("./list-release.mjs");
