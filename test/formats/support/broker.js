import { connect } from "node:net";
import { userInfo } from "node:os";
import { LOOPBACK, start, tcpServer, until } from "./network.js";
import { file } from "./reading.js";
import { pathOf, run } from "./tools.js";

/** Mosquitto behind a port that stays ours while the broker is down. `settings` are that port's. */
export async function broker(t, settings = ["allow_anonymous true"]) {
  const [outer, inner] = [file("outer"), file("inner")];
  const lines = [
    ...[`user ${userInfo().username}`, "per_listener_settings true", "log_type all"],
    ...[`listener 0 ${outer}`, ...settings, `listener 0 ${inner}`, "allow_anonymous true"],
  ];
  const configuration = file("mosquitto.conf", `${lines.join("\n")}\n`);
  const { port } = await tcpServer(t, (socket) => {
    const far = connect(outer).on("error", () => socket.destroy());
    socket.pipe(far).pipe(socket);
  });
  let child;
  const self = {
    at: `${LOOPBACK}:${port}`,
    async start() {
      child = start(t, pathOf("mosquitto"), ["-c", configuration]);
      await until(() => child.stderr.text.includes(" running"));
      return self;
    },
    stop: () => child.stop(),
    publish: (topic, message, ...flags) =>
      run("mosquitto_pub", ["--unix", inner, "-q", "1", "-t", topic, "-m", message, ...flags]),
    async subscribe() {
      const { stdout } = start(t, "mosquitto_sub", ["--unix", inner, "-i", "ear", "-v", "-t", "#"]);
      await until(() => child.stderr.text.includes("SUBACK to ear"));
      return stdout;
    },
  };
  return self.start();
}
