const NAUTICAL_MILE = 1852;

export interface Settings {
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
    miles: {
      type: "number",
      title: "Warn of a target that may come within (nautical miles)",
      description: "Half a mile suits open water. In a harbour or a river, try 0.05.",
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
      title: "Collision alarms",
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
  const choices = properties.alarms.oneOf.map((choice) => choice.const);
  const takes = given("takesRadarVessels");
  return {
    miles: number("miles"),
    minutes: number("minutes"),
    alarms:
      choices.find((choice) => choice === given("alarms")) ?? refuse("alarms", choices.join(", ")),
    takesRadarVessels:
      typeof takes === "boolean" ? takes : refuse("takesRadarVessels", "true or false"),
  };
}

/** The profile's limits, in metres and seconds. */
export const closestApproachOf = ({ miles, minutes }: Settings): object => ({
  distance: miles * NAUTICAL_MILE,
  time: 60 * minutes,
});
