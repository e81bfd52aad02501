// Tracks on three threads, by the wall clock, and stops at the first output with a track.
import { startTracker } from "decitrack";

const live = await startTracker({ outputHz: 5, sensors: { camera: { period: 0.1 } } });
const camera = setInterval(() => live.push({ x: 120, y: 40, class: "van" }), 100);

live.on("tracks", function show(tracks) {
  if (tracks.length === 0) return;
  live.off("tracks", show);
  console.log(`a ${tracks[0].class} at ${Math.round(tracks[0].x)}, ${Math.round(tracks[0].y)}`);
  clearInterval(camera);
  live.stop();
});
