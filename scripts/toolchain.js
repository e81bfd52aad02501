import { spawnSync } from "node:child_process";

/** Ends the process with one line of advice if the addon cannot be compiled here. */
export function requireToolchain() {
  const { CXX, MAKE, PYTHON, npm_config_python } = process.env;
  const compiler = CXX ?? (process.platform === "linux" ? "g++" : "c++");
  const missing = [compiler, MAKE ?? "make", npm_config_python ?? PYTHON ?? "python3"].filter(
    // A shell, since CXX may be a command with arguments, such as "ccache g++".
    (tool) => spawnSync(`${tool} --version`, { shell: true }).status !== 0,
  );
  if (missing.length === 0) return;
  console.error(
    `decitrack: compiling its addon needs ${missing.join(", ")}; on Debian, run "sudo apt install g++ make python3" and try again`,
  );
  process.exit(1);
}
