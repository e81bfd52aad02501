// Bundles the viewer's page, with its script and styles, into one file that needs no network.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

const PAGE = "src/viewer/page";

/** @type {(entry: string) => string} */
const bundle = (entry) =>
  buildSync({
    entryPoints: [`${PAGE}/${entry}`],
    bundle: true,
    minify: true,
    write: false,
    target: ["chrome110", "firefox115", "safari16.4"],
  }).outputFiles[0].text;

const licences = ["uplot", "world-atlas"].map(
  (name) => `/* This page uses ${name}.\n\n${readFileSync(`node_modules/${name}/LICENSE`)}*/\n`,
);
const script = licences.join("") + bundle("main.ts");
// Only this script may run, so markup that came in with a name could do nothing.
const policy = [
  "default-src 'none'",
  `script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'`,
  "style-src 'unsafe-inline'",
  "img-src data: http: https:",
  "connect-src 'self'",
  "base-uri 'none'",
].join("; ");

const head = [
  `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
  `<style>${bundle("styles/index.css")}</style>`,
].join("\n");
const page = readFileSync(`${PAGE}/index.html`, "utf8")
  .replace("</head>", () => `${head}\n</head>`)
  .replace("</body>", () => `<script>${script}</script>\n</body>`);
writeFileSync("dist/viewer/page.html", page);
