// A real Signal K server with the packed plug-in, in a folder of its own.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { networkInterfaces, tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
export const ORIGIN = "http://127.0.0.1:3000";
export const SELF = "urn:mrn:signalk:uuid:5f0c2a9e-7b1d-4c3a-9e55-0a1b2c3d4e5f";
const PATIENCE_MS = 90_000;

/** Tries `check` until it no longer throws. */
export async function eventually(check) {
  for (const deadline = performance.now() + PATIENCE_MS; ; await sleep(200)) {
    try {
      return await check();
    } catch (error) {
      if (performance.now() > deadline) throw error;
    }
  }
}

export async function get(path) {
  const response = await fetch(ORIGIN + path);
  assert.equal(response.status, 200, path);
  return response.json();
}

/** Saves the plug-in's settings as the form does. */
export async function configure(enabled, configuration = {}) {
  const response = await fetch(`${ORIGIN}/skServer/plugins/signalk-decitrack/config`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ enabled, configuration }),
  });
  assert.equal(response.status, 200);
}

/** A data connection, as the server's own form writes it. */
export const connection = (type, port) => ({
  id: `${type}-${port}`,
  enabled: true,
  pipeElements: [
    {
      type: "providers/simple",
      options: { type, subOptions: { type: "tcp", host: "127.0.0.1", port } },
    },
  ],
});

/** @param files More of the server's configuration, by file name. */
export async function startServer(pipedProviders, files = {}) {
  const { SIGNALK_SERVER, SIGNALK_PLUGIN, PATH } = process.env;
  const isIsolated = Object.keys(networkInterfaces()).join() === "lo";
  assert.ok(isIsolated && SIGNALK_SERVER && SIGNALK_PLUGIN, "run scripts/test-signal-k.sh");
  const home = mkdtempSync(join(tmpdir(), "signalk-"));
  const installed = join(home, "node_modules/signalk-decitrack");
  mkdirSync(installed, { recursive: true });
  execFileSync("tar", ["-xzf", SIGNALK_PLUGIN, "-C", installed, "--strip-components=1"]);
  symlinkSync(ROOT, join(home, "node_modules/decitrack"));
  const write = (name, contents) => writeFileSync(join(home, name), JSON.stringify(contents));
  const settings = { port: 3000, mdns: false, interfaces: { wasm: false }, pipedProviders };
  for (const [name, contents] of Object.entries(files)) write(name, contents);
  write("settings.json", { ...settings, ...files["settings.json"] });
  const values = [{ path: "", value: { uuid: SELF } }];
  write("baseDeltas.json", [{ context: "vessels.self", updates: [{ values }] }]);

  const main = join(SIGNALK_SERVER, "node_modules/signalk-server/bin/signalk-server");
  const child = spawn(process.execPath, [main, "-c", home], {
    env: { PATH, HOME: home, SIGNALK_DISABLE_SERVER_UPDATES: "1" },
    stdio: ["ignore", "ignore", "inherit"],
  });
  const exited = once(child, "exit");
  return {
    pid: child.pid,
    async kill() {
      child.kill("SIGKILL");
      await exited;
      rmSync(home, { recursive: true, force: true });
    },
  };
}
