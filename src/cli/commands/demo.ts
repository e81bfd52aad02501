import { Argument, type Command } from "commander";
import { SimulatedFeed } from "../../lab/soak/simulated-feed.js";
import type { FullProfile } from "../../model/profile.js";
import { InputError } from "../../util/errors.js";
import { addLiveOptions, type LiveFlags, runFromFlags } from "../live-options.js";
import {
  addScenarioOptions,
  addSeedOption,
  type ScenarioFlags,
  scenarioOf,
} from "../scenario-options.js";
import { note } from "../terminal.js";
import { addReportOptions, addViewOptions } from "../view-options.js";

interface Demo {
  subject: string;
  profile: FullProfile;
  scenario: SimulatedFeed;
}

function traffic(flags: ScenarioFlags): Demo {
  const { profile, targets, seed } = scenarioOf(flags);
  const scenario = new SimulatedFeed(profile, { targets, seed });
  return { subject: `${targets} simulated targets`, profile, scenario };
}

async function harbour(flags: ScenarioFlags): Promise<Demo> {
  if ((flags.profile ?? flags.targets) !== undefined) {
    throw new InputError(
      "the harbour has its own sensors and craft: leave out --profile and --targets",
    );
  }
  const { HARBOUR_PROFILE: profile, Harbour } = await import("../../lab/harbour/index.js");
  const scenario = new SimulatedFeed(profile, { world: new Harbour(flags.seed) });
  return { subject: "simulated radar and AIS off Portsmouth", profile, scenario };
}

export function register(program: Command): void {
  const command = program
    .command("demo")
    .description('track 200 simulated targets live, or with "harbour", the traffic round a boat')
    .addArgument(
      new Argument("[scene]", "a boat with radar and AIS, in place of the 200 targets").choices([
        "harbour",
      ]),
    );
  addReportOptions(addViewOptions(command, { isOn: true }));
  addLiveOptions(addSeedOption(addScenarioOptions(command))).action(
    async (scene: string | undefined, flags: LiveFlags & ScenarioFlags) => {
      const { subject, profile, scenario } = scene ? await harbour(flags) : traffic(flags);
      // On a terminal, hundreds of rows a second would hide everything else.
      const out = flags.out ?? (process.stdout.isTTY ? [] : ["-"]);
      const hint = out.length === 0 ? '"--out -" prints the tracks, and ' : "";
      note(`tracking ${subject}; ${hint}Ctrl-C stops`);
      flags.title = `Demo: ${subject}`;
      flags.showsTiming = true;
      await runFromFlags(flags, {
        profile,
        feeds: () => [scenario.feed()],
        truthAt: (t) => scenario.truthAt(t),
        out,
      });
    },
  );
}
