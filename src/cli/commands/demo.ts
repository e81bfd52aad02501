import type { Command } from "commander";
import { SimulatedFeed } from "../../lab/soak/simulated-feed.js";
import { addLiveOptions, type LiveFlags, runFromFlags } from "../live-options.js";
import {
  addScenarioOptions,
  addSeedOption,
  type ScenarioFlags,
  scenarioOf,
} from "../scenario-options.js";
import { note } from "../terminal.js";
import { addReportOptions, addViewOptions } from "../view-options.js";

export function register(program: Command): void {
  const command = program.command("demo").description("track 200 simulated targets, live");
  addReportOptions(addViewOptions(command, { isOn: true }));
  addLiveOptions(addSeedOption(addScenarioOptions(command))).action(
    async (flags: LiveFlags & ScenarioFlags) => {
      const { profile, targets, seed } = scenarioOf(flags);
      const scenario = new SimulatedFeed(profile, { targets, seed });
      // On a terminal, hundreds of rows a second would hide everything else.
      const out = flags.out ?? (process.stdout.isTTY ? [] : ["-"]);
      const hint = out.length === 0 ? '"--out -" prints the tracks, and ' : "";
      note(`tracking ${targets} simulated targets; ${hint}Ctrl-C stops`);
      flags.title = `Demo: ${targets} simulated targets`;
      await runFromFlags(flags, {
        profile,
        feeds: () => [scenario.feed()],
        truthAt: (t) => scenario.truthAt(t),
        out,
      });
    },
  );
}
