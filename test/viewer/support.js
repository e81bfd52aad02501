import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { inflateRawSync } from "node:zlib";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const BROWSERS = ["/usr/bin/chromium", "/usr/bin/chromium-browser", "/usr/bin/google-chrome"];

export const MARKUP = "<img src=x onerror=alert(1)></script><!--";

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "decitrack-viewer-"));
  after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts the command. `address` is the page's, once it is printed. */
export function start(args, env = {}) {
  const child = spawn(process.execPath, [MAIN, ...args], { env: { ...process.env, ...env } });
  const output = { stdout: "", stderr: "" };
  const ended = once(child, "close").then(([status]) => ({ status, ...output }));
  child.stdout.on("data", (text) => {
    output.stdout += text;
  });
  const address = new Promise((resolve) => {
    child.stderr.on("data", (text) => {
      output.stderr += text;
      const printed = /live page is at (\S+)\n/.exec(output.stderr);
      if (printed) resolve(printed[1]);
    });
    ended.then(() => resolve(undefined));
  });
  const stopWith = (signal) => child.kill(signal) && ended;
  return { address, ended, stop: () => stopWith("SIGTERM"), kill: () => stopWith("SIGKILL") };
}

export const decitrack = (...args) => start(args).ended;

/** What a report holds, with its frames unpacked. */
export function contentsOf(html) {
  const contents = JSON.parse(/<script id="report"[^>]*>(.*?)<\/script>/s.exec(html)[1]);
  return { ...contents, frames: contents.recording?.frames.map(unpackFrame) };
}

export const unpackFrame = (text) => JSON.parse(inflateRawSync(Buffer.from(text, "base64")));

export const browserPath = [process.env.DECITRACK_BROWSER ?? BROWSERS].flat().find(existsSync);

export async function launchBrowser() {
  if (!browserPath) throw new Error("no Chromium found; install it or set DECITRACK_BROWSER");
  const { chromium } = await import("playwright-core");
  return chromium.launch({ executablePath: browserPath });
}
