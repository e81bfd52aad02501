const NAUTICAL_MILE = 1852;

export interface Settings {
  waters: string;
  miles: number;
  minutes: number;
  alarms: string;
  takesRadarVessels: boolean;
}

/** The server draws the settings form from this. */
export const SCHEMA = {
  type: "object",
  description:
    "An aid to a lookout, and no approved navigation equipment. To see the targets, open decitrack under Webapps.",
  properties: {
    waters: {
      type: "string",
      title: "Waters",
      // The form fills this into settings that lack it, whose own limits must go on counting.
      default: "custom",
      oneOf: [
        { const: "custom", title: "Use the distance and the time below" },
        { const: "harbour", title: "Harbour: 0.05 NM, 3 minutes" },
        { const: "coastal", title: "Coastal: 0.5 NM, 12 minutes" },
        { const: "offshore", title: "Offshore: 2 NM, 24 minutes" },
      ],
    },
    miles: {
      type: "number",
      title: "Warn of a target that may come within (nautical miles)",
      description: "This and the time count unless you have chosen waters by name.",
      default: 0.5,
      minimum: 0.01,
      maximum: 20,
    },
    minutes: {
      type: "number",
      title: "Look this far ahead (minutes)",
      default: 12,
      minimum: 1,
      maximum: 120,
    },
    alarms: {
      type: "string",
      title: "Alarms",
      default: "sound",
      oneOf: [
        { const: "sound", title: "Shown and sounded" },
        { const: "visual", title: "Shown only" },
        { const: "no", title: "Off" },
      ],
    },
    takesRadarVessels: {
      type: "boolean",
      title: "Vessels with no MMSI are radar targets",
      description:
        "Some radar plug-ins show their targets as vessels with no MMSI. These are fused with AIS, and replaced by the tracks. Turn this off if yours are something else, such as friends' boats from the internet.",
      default: true,
    },
  },
} as const;

/** The server checks nothing that is saved by other means than the form. */
export function settingsFrom(saved: Partial<Record<keyof Settings, unknown>>): Settings {
  const { properties } = SCHEMA;
  const given = (key: keyof Settings): unknown => saved[key] ?? properties[key].default;
  const refuse = (key: keyof Settings, expected: string): never => {
    const found = JSON.stringify(saved[key]);
    throw new Error(`"${properties[key].title}": expected ${expected}, found ${found}`);
  };
  const number = (key: "miles" | "minutes"): number => {
    const { minimum, maximum } = properties[key];
    const value = given(key);
    const isSound = typeof value === "number" && value >= minimum && value <= maximum;
    return isSound ? value : refuse(key, `a number from ${minimum} to ${maximum}`);
  };
  const choice = (key: "waters" | "alarms"): string => {
    const choices = properties[key].oneOf.map((each) => each.const);
    return choices.find((each) => each === given(key)) ?? refuse(key, choices.join(", "));
  };
  const takes = given("takesRadarVessels");
  return {
    waters: choice("waters"),
    miles: number("miles"),
    minutes: number("minutes"),
    alarms: choice("alarms"),
    takesRadarVessels:
      typeof takes === "boolean" ? takes : refuse("takesRadarVessels", "true or false"),
  };
}

/** The profile's limits, by name or in metres and seconds. */
export const closestApproachOf = ({ waters, miles, minutes }: Settings): object | string =>
  waters === "custom" ? { distance: miles * NAUTICAL_MILE, time: 60 * minutes } : waters;
