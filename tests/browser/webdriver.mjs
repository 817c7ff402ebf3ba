// Runs tests against the built page in Firefox and in WebKit, by WebDriver.
// FIREFOX, GECKODRIVER, WEBKIT_DRIVER and XVFB name the programs, which are otherwise found on PATH.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { Builder, By, error as errors, Key } from "selenium-webdriver";
import firefox from "selenium-webdriver/firefox.js";
import portprober from "selenium-webdriver/net/portprober.js";
import remote from "selenium-webdriver/remote/index.js";
import { DIST, LAPTOP, PATIENCE, scratchFolder } from "./harness.mjs";
import { findProgram, serve } from "./server.mjs";

// Selenium would otherwise look for drivers to download, and report its use.
Object.assign(process.env, { SE_OFFLINE: "true", SE_AVOID_STATS: "true" });

const QUIET_FIREFOX = {
  "app.normandy.enabled": false,
  "app.update.auto": false,
  "browser.newtabpage.enabled": false,
  "browser.region.network.url": "",
  "browser.safebrowsing.downloads.enabled": false,
  "browser.safebrowsing.malware.enabled": false,
  "browser.safebrowsing.phishing.enabled": false,
  "browser.search.update": false,
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "datareporting.usage.uploadEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.getAddons.cache.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "extensions.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disablePrefetch": true,
  "network.proxy.allow_bypass": false,
  "network.proxy.failover_direct": false,
  "network.trr.mode": 5,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
  "toolkit.telemetry.enabled": false,
};

async function startDriver(program, env, atEnd) {
  const hostname = "127.0.0.1";
  const port = await portprober.findFreePort(hostname);
  const args = [`--port=${port}`, `--host=${hostname}`];
  const service = new remote.DriverService(program, { hostname, port, args, env });
  atEnd(() => service.kill());
  return new Builder().disableEnvironmentOverrides().usingServer(await service.start(PATIENCE));
}

async function startFirefox({ home, downloads, proxy, atEnd }) {
  const options = new firefox.Options()
    .setBinary(findProgram("FIREFOX", "firefox-esr", "firefox"))
    .addArguments("-headless")
    .setProxy({ proxyType: "manual", httpProxy: proxy, sslProxy: proxy })
    .setPreference("browser.download.folderList", 2)
    .setPreference("browser.download.dir", downloads)
    .setPreference("browser.download.alwaysOpenPanel", false);
  for (const [name, value] of Object.entries(QUIET_FIREFOX)) options.setPreference(name, value);
  // Without this variable, a released Firefox ignores services.settings.server.
  const environment = { PATH: process.env.PATH, HOME: home, MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" };
  const builder = await startDriver(findProgram("GECKODRIVER", "geckodriver"), environment, atEnd);
  return builder.withCapabilities(options).build();
}

/** Starts an X server on a free display, and returns its name. */
async function startDisplay(atEnd) {
  const flags = ["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1600x1000x24"];
  const display = spawn(findProgram("XVFB", "Xvfb"), flags, { stdio: ["ignore", "pipe", "ignore"] });
  atEnd(() => display.kill());
  const [number] = await once(display.stdout, "data", { signal: AbortSignal.timeout(PATIENCE) });
  return `:${String(number).trim()}`;
}

/** The driver starts its own MiniBrowser, which makes no requests of its own. */
async function startWebKit({ home, downloads, atEnd }) {
  mkdirSync(join(home, ".config"));
  writeFileSync(join(home, ".config/user-dirs.dirs"), `XDG_DOWNLOAD_DIR="${downloads}"\n`);
  const environment = {
    PATH: process.env.PATH,
    HOME: home,
    DISPLAY: await startDisplay(atEnd),
    NO_AT_BRIDGE: "1",
    WEBKIT_DISABLE_COMPOSITING_MODE: "1",
  };
  const builder = await startDriver(findProgram("WEBKIT_DRIVER", "WebKitWebDriver"), environment, atEnd);
  return builder.withCapabilities({ browserName: "MiniBrowser" }).build();
}

/** The page in one browser. Whatever takes a selector waits for its element. */
class Page {
  constructor(driver, url, downloads) {
    Object.assign(this, { driver, url, downloads });
  }

  /** Asks until `look` returns something. An element may be absent, hidden or covered for a moment. */
  until(what, look) {
    const passing = [
      errors.NoSuchElementError,
      errors.StaleElementReferenceError,
      errors.ElementNotInteractableError,
      errors.ElementClickInterceptedError,
    ];
    const attempt = async () => {
      try {
        return await look();
      } catch (error) {
        if (!passing.some((kind) => error instanceof kind)) throw error;
      }
    };
    return this.driver.wait(attempt, PATIENCE, `waiting for ${what}`, 100);
  }

  /** A selector is CSS, or XPath if it starts with a slash. */
  find(selector) {
    return this.driver.findElement(selector.startsWith("/") ? By.xpath(selector) : By.css(selector));
  }

  async open(fragment = "") {
    await this.driver.get(this.url + fragment);
    await this.#started();
  }

  async reload() {
    await this.assertNoFaults();
    await this.driver.navigate().refresh();
    await this.#started();
  }

  async #started() {
    await this.driver.executeScript(() => {
      window.faults = [];
      addEventListener("error", (event) => window.faults.push(event.message));
      addEventListener("unhandledrejection", (event) => window.faults.push(String(event.reason)));
      console.error = (...parts) => window.faults.push(parts.join(" "));
    });
    await this.until("the page to start", () => this.find(".app:not(.starting)"));
  }

  async assertNoFaults() {
    assert.deepEqual(await this.driver.executeScript(() => window.faults), []);
    assert.equal(await this.find("#stopped").isDisplayed(), false);
  }

  click(selector) {
    return this.until(selector, async () => {
      await this.find(selector).click();
      return true;
    });
  }

  /** Clicks the button of this text. */
  press(text) {
    return this.click(`//button[.//text()[normalize-space()="${text}"]]`);
  }

  shows(selector, text) {
    const holds = async () => (await this.find(selector).getProperty("textContent")).includes(text);
    return this.until(`"${text}" in ${selector}`, holds);
  }

  control(letter) {
    return this.driver.actions().keyDown(Key.CONTROL).sendKeys(letter).keyUp(Key.CONTROL).perform();
  }

  type(...keys) {
    return this.driver
      .actions()
      .sendKeys(...keys)
      .perform();
  }

  /** Replaces the text of a field. */
  async fill(selector, text) {
    await this.click(selector);
    await this.control("a");
    await this.type(text, Key.ENTER);
  }

  /** Presses on the first `{x, y}`, moves through the others and releases. */
  drag(first, ...others) {
    const to = ({ x, y }) => ({ x: Math.round(x), y: Math.round(y), duration: 0 });
    const actions = this.driver.actions().move(to(first)).press();
    for (const point of others) actions.move(to(point));
    return actions.release().perform();
  }

  /** Puts `text` on the clipboard as another program would, by copying it from a field. */
  async copy(text) {
    const field = await this.driver.executeScript((value) => {
      const area = Object.assign(document.createElement("textarea"), { value });
      area.style = "position: fixed; inset: 0; z-index: 99";
      area.oncopy = () => Object.assign(area.dataset, { copied: true });
      return document.body.appendChild(area);
    }, text);
    await field.click();
    await this.control("a");
    await this.control("c");
    await this.until("the copy", () => field.getDomAttribute("data-copied"));
    await this.driver.executeScript((area) => area.remove(), field);
  }

  /** The path of the download whose name ends so, once it is whole. */
  downloaded(ending) {
    return this.until(`a ${ending} file`, () => {
      const names = readdirSync(this.downloads);
      const name = names.find((name) => name.endsWith(ending));
      const isWhole = name && !names.some((name) => /\.(part|wkdownload)$/.test(name));
      return isWhole && statSync(join(this.downloads, name)).size > 0 && join(this.downloads, name);
    });
  }
}

/** A driver that never answers must fail its test, and not hold up the rest. */
function within(milliseconds, work) {
  const late = sleep(milliseconds, null, { ref: false }).then(() => assert.fail("the browser hangs"));
  return Promise.race([work, late]);
}

/** A test in each browser, with a fresh profile. It fails on any uncaught error or console error. */
export function otherBrowsersTest(name, body) {
  for (const [browser, start] of Object.entries({ Firefox: startFirefox, WebKit: startWebKit })) {
    test(`${browser}: ${name}`, async () => {
      const [home, downloads, server] = [scratchFolder(), scratchFolder(), await serve(DIST)];
      const endings = [server.close];
      const run = async () => {
        // As a proxy, the page's own host refuses whatever Firefox still asks of another.
        const proxy = new URL(server.url).host;
        const driver = await start({ home, downloads, proxy, atEnd: (end) => endings.unshift(end) });
        endings.unshift(() => driver.quit());
        await driver.manage().setTimeouts({ script: PATIENCE, pageLoad: PATIENCE });
        await driver
          .manage()
          .window()
          .setRect({ width: LAPTOP.width, height: LAPTOP.height + 100 });
        const page = new Page(driver, server.url, downloads);
        await body(page);
        await page.assertNoFaults();
      };
      try {
        await within(4 * PATIENCE, run());
      } finally {
        for (const end of endings) await Promise.allSettled([within(PATIENCE, end())]);
      }
    });
  }
}
