import { type Globe, globeAt, scaleAt } from "../../../model/geodesy.js";
import type { ShownTrack } from "../../packed-tracks.js";
import { find, setText } from "../dom.js";
import type { Moment } from "../moment.js";
import type { Settings } from "../settings.js";
import { duration, exactly, roundLength } from "../units.js";
import type { Camera } from "./camera.js";
import { drawGraticule, drawRings, drawSquares } from "./grid.js";
import { drawLabels } from "./labels.js";
import { drawLook, drawTruth } from "./reports.js";
import { freshSheet, type Sheet } from "./sheet.js";
import { TileLayer } from "./tiles.js";
import { CROWD, drawSelection, drawTracks, drawTrails } from "./tracks.js";

const SCALE_BAR_PIXELS = 140;
/** A track this many pixels out of sight may still reach into it. */
const MARGIN = 300;
/** In seconds. */
const LEADS = [1, 2, 5, 10, 30, 60, 120, 180, 360, 720];
const LEAD_PIXELS = 40;

/** Draws a moment, layer by layer. */
export class Painter {
  private readonly tiles: TileLayer;
  private leadSeconds = LEADS[0];

  constructor(
    private readonly camera: Camera,
    private readonly settings: Settings,
    repaint: () => void,
  ) {
    this.tiles = new TileLayer(repaint);
  }

  /** While the view is being moved, a crowd is drawn as bare symbols, to keep up with the hand. */
  paint(moment: Moment, selected: ShownTrack | undefined, isMoving: boolean): void {
    const sheet = freshSheet(find("#picture"), this.camera);
    this.paintMap(moment);
    this.paintGrid(sheet, moment);
    this.paintReports(sheet, moment);
    this.paintTracks(sheet, moment, selected, isMoving);
    this.showScale();
  }

  private paintMap({ scene: { tiles, origin } }: Moment): void {
    const canvas = find<HTMLCanvasElement>("#tiles");
    const isShown = tiles !== undefined && origin !== undefined && this.settings.shows("map");
    canvas.hidden = !isShown;
    setText(find("#credit"), isShown ? (tiles.credit ?? "") : "");
    if (isShown) this.tiles.draw(freshSheet(canvas, this.camera), tiles.url, origin);
  }

  /** Rings are about the first radar, which on a ship is the ship. */
  private paintGrid(sheet: Sheet, { scene, frame }: Moment): void {
    const { grid, units } = this.settings;
    if (grid === "rings") {
      const radar = frame.looks.find(({ site }, at) => site && scene.sensors[at].kind === "polar");
      const [x, y] = radar?.site ?? [0, 0];
      drawRings(sheet, { x, y }, units);
    } else if (grid === "graticule") {
      if (scene.origin === undefined) drawSquares(sheet, units);
      else drawGraticule(sheet, scene.origin);
    }
  }

  private paintReports(sheet: Sheet, { scene, frame }: Moment): void {
    const { settings } = this;
    if (frame.truth !== undefined && settings.shows("truth")) drawTruth(sheet, frame.truth);
    if (!settings.shows("reports")) return;
    frame.looks.forEach((look, index) => {
      const { name, kind } = scene.sensors[index];
      if (!settings.hiddenSensors.has(name)) drawLook(sheet, look, kind, index);
    });
  }

  private paintTracks(
    sheet: Sheet,
    moment: Moment,
    selected: ShownTrack | undefined,
    isMoving: boolean,
  ): void {
    const { camera, settings } = this;
    const { trails } = moment.history;
    const near = moment.tracks.filter(({ x, y, width = 0, height = 0 }) =>
      camera.sees(x, y, MARGIN + Math.max(width, height) / camera.scale),
    );
    const isBare = isMoving && near.length > CROWD;
    const since = moment.frame.t - settings.trailSeconds;
    const globe = globeAt(moment.scene.origin);
    const style = {
      globe,
      leadSeconds: !isBare && settings.shows("vectors") ? this.leadFor(moment.tracks, globe) : 0,
      hasEllipses: !isBare && settings.shows("ellipses"),
    };
    if (!isBare) drawTrails(sheet, moment.tracks, trails, { since, ink: "trail" });
    drawTracks(sheet, near, style);
    if (selected !== undefined) {
      drawTrails(sheet, [selected], trails, { since, ink: "selected" });
      drawTracks(sheet, [selected], style, "selected");
      drawSelection(sheet, selected);
    }
    if (isBare) return;
    const labelled = settings.shows("labels") ? near.filter(({ x, y }) => camera.sees(x, y)) : [];
    drawLabels(sheet, labelled, selected);
  }

  /** A round time that gives the faster tracks a readable line. It changes only when far off. */
  private leadFor(tracks: ShownTrack[], globe: Globe): number {
    const speeds = Float64Array.from(tracks, (track) => track.speed * scaleAt(globe, track)).sort();
    const fast = speeds[Math.floor(0.95 * speeds.length)] || 1;
    const pixels = LEAD_PIXELS * Math.min(1, Math.sqrt(100 / tracks.length));
    const ideal = (pixels * this.camera.scale) / fast;
    if (this.leadSeconds > 1.3 * ideal || this.leadSeconds < ideal / 3) {
      this.leadSeconds = LEADS.findLast((lead) => lead <= ideal) ?? LEADS[0];
    }
    return this.leadSeconds;
  }

  private showScale(): void {
    const { camera, settings } = this;
    const { step, unit } = roundLength(SCALE_BAR_PIXELS * camera.scale, settings.units);
    setText(find("#scale"), exactly(step, unit));
    find("#scale").style.width = `${step / camera.scale}px`;
    const key = [
      settings.shows("vectors") && `vectors ${duration(this.leadSeconds)}`,
      settings.trailSeconds > 0 && `trails ${duration(settings.trailSeconds)}`,
    ];
    setText(find("#key"), key.filter(Boolean).join(" · "));
  }
}
