// The `decitrack` command, which here ends with the server even if that is killed.
import { createRequire } from "node:module";

process.on("disconnect", () => process.kill(process.pid, "SIGTERM"));
if (!process.connected) process.exit();
process.channel?.unref();

const { bin } = createRequire(import.meta.url)("decitrack/package.json");
await import(new URL(bin.decitrack, import.meta.resolve("decitrack/package.json")).href);
