// Does all that `track` does to a file short of tracking it, for valgrind to count: both readings,
// the checks, and the encoding of each report. It prints how many could be used.
import { hasReports, rowsIn } from "../dist/formats/event-rows.js";
import { Encoder } from "../dist/intake/encoder.js";
import { parseProfile } from "../dist/intake/parse-profile.js";
import { Learner } from "../dist/learn/learner.js";
import { Intake } from "../dist/session/intake.js";
import { readRecordings } from "../dist/session/recordings.js";

const profile = parseProfile({ learn: false });
const encoder = new Encoder(profile, () => {});
const intake = new Intake({ profile, encoder, learner: new Learner(profile, encoder) }, () => {});

/** @param {import("../dist/formats/input.js").InputEvent} event */
function take(event) {
  if (!hasReports(event)) intake.aside(event);
  else for (let row = 0; row < rowsIn(event); row++) intake.report(event, row);
}

for await (const batch of readRecordings([process.argv[2]])) batch.forEach(take);
console.log(intake.accepted);
