import { CLASSES_PER_TRACK } from "../../model/records.js";
import { sum } from "../../util/statistics.js";
import type { Gaussian, Labels, Moving } from "./moving.js";

const determinant = ({ xx, xy, yy }: Gaussian): number => xx * yy - xy * xy;

/**
 * Covariance intersection: the information is a weighted mean of the parts' and not their sum, so the
 * result is consistent however their errors are correlated. Any weights give that. These go as one
 * over the standard deviation, which keeps the averaging that the least determinant would discard.
 */
export function intersect(parts: Gaussian[]): Gaussian {
  const weights = parts.map((part) => determinant(part) ** -0.25);
  const total = sum(weights);
  return combine(
    parts,
    weights.map((weight) => weight / total),
  );
}

/** Sums the parts' information. With no weights, that is the fusion of independent estimates. */
export function combine(parts: Gaussian[], weights?: number[]): Gaussian {
  const [first] = parts;
  let [xx, xy, yy, x, y] = [0, 0, 0, 0, 0];
  for (const [at, part] of parts.entries()) {
    const scale = (weights?.[at] ?? 1) / determinant(part);
    xx += scale * part.yy;
    xy -= scale * part.xy;
    yy += scale * part.xx;
    x += scale * (part.yy * (part.x - first.x) - part.xy * (part.y - first.y));
    y += scale * (part.xx * (part.y - first.y) - part.xy * (part.x - first.x));
  }
  const information = xx * yy - xy * xy;
  return {
    x: first.x + (yy * x - xy * y) / information,
    y: first.y + (xx * y - xy * x) / information,
    xx: yy / information,
    xy: -xy / information,
    yy: xx / information,
  };
}

/** Several tracks of one target, for one time, as one. */
export function merge(members: Moving[]): Moving {
  if (members.length === 1) return members[0];
  // A track that has lost its target says nothing new while another still sees it.
  const seeing = members.filter(({ labels }) => labels.status === "confirmed");
  const parts = seeing.length > 0 ? seeing : members;
  const byPrecision = members.toSorted((a, b) => determinant(a.position) - determinant(b.position));
  return {
    t: members[0].t,
    position: intersect(parts.map(({ position }) => position)),
    velocity: intersect(parts.map(({ velocity }) => velocity)),
    labels: mergeLabels(byPrecision.map(({ labels }) => labels)),
  };
}

/** Each label comes from the first that has it. */
function mergeLabels(all: Labels[]): Labels {
  const first = <Key extends keyof Labels>(key: Key): Labels[Key] =>
    (all.find((labels) => labels[key] !== undefined) ?? all[0])[key];
  return {
    track: all[0].track,
    status: all.some(({ status }) => status === "confirmed") ? "confirmed" : "coasting",
    lastSeen: Math.max(...all.map(({ lastSeen }) => lastSeen)),
    difficulty: all[0].difficulty,
    classes: meanClasses(all.map(({ classes }) => classes).filter(({ length }) => length > 0)),
    identity: first("identity"),
    name: first("name"),
    alt: first("alt"),
    count: first("count"),
    radius: first("radius"),
    boards: [...new Set(all.flatMap(({ boards }) => boards))].sort(),
  };
}

/** A product would count twice what two boards both heard. */
function meanClasses(opinions: Labels["classes"][]): Labels["classes"] {
  if (opinions.length < 2) return opinions[0] ?? [];
  const sums = new Map<string, number>();
  for (const each of opinions.flat())
    sums.set(each.class, (sums.get(each.class) ?? 0) + each.probability);
  return Array.from(sums, ([name, total]) => ({
    class: name,
    probability: total / opinions.length,
  }))
    .sort((a, b) => b.probability - a.probability)
    .slice(0, CLASSES_PER_TRACK);
}
