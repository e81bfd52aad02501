import { type Globe, globeAt, scaleAt } from "../../../model/geodesy.js";
import type { ShownTrack } from "../../packed-tracks.js";
import { withOwnShip } from "../../trail-log.js";
import { find, setText } from "../dom.js";
import { isHazard } from "../hazards.js";
import { type Moment, sizeOf } from "../moment.js";
import type { Settings } from "../settings.js";
import { duration, exactly, roundLength } from "../units.js";
import type { Camera } from "./camera.js";
import { CoastLayer, type CoastSource } from "./coast.js";
import { Colouring } from "./colouring.js";
import { drawGraticule, drawRings, drawSquares } from "./grid.js";
import { drawLabels } from "./labels.js";
import { drawOwnShip } from "./own-ship.js";
import { drawPointers, pointedAt } from "./pointers.js";
import { drawLook, drawTruth } from "./reports.js";
import { freshSheet, type Sheet } from "./sheet.js";
import { TileLayer } from "./tiles.js";
import { CROWD, drawSelection, drawTracks, drawTrails, type TrackStyle } from "./tracks.js";

const SCALE_BAR_PIXELS = 140;
/** A track this many pixels out of sight may still reach into it. */
const MARGIN = 300;
/** In seconds. */
const LEADS = [1, 2, 5, 10, 30, 60, 120, 180, 360, 720];
const LEAD_PIXELS = 40;
const COAST_CREDIT = "Coast: Natural Earth, not for navigation";

/** Draws a moment, layer by layer. */
export class Painter {
  private readonly tiles: TileLayer;
  private readonly coast: CoastLayer;
  private readonly colouring = new Colouring();
  private suitedLead = LEADS[0];

  constructor(
    private readonly camera: Camera,
    private readonly settings: Settings,
    coast: CoastSource,
    repaint: () => void,
  ) {
    this.coast = new CoastLayer(coast, repaint);
    this.tiles = new TileLayer(repaint);
  }

  /** While the view is being moved, a crowd is drawn as bare symbols, to keep up with the hand. */
  paint(moment: Moment, selected: ShownTrack | undefined, isMoving: boolean): void {
    const sheet = freshSheet(find("#picture"), this.camera);
    const style = this.styleFor(moment);
    this.paintMap(sheet, moment);
    this.paintGrid(sheet, moment);
    this.paintReports(sheet, moment);
    this.paintTracks(sheet, moment, style, selected, isMoving);
    this.showKey(moment, style);
  }

  /** Tiles have a better coast of their own. */
  private paintMap(sheet: Sheet, { scene: { tiles, origin } }: Moment): void {
    const canvas = find<HTMLCanvasElement>("#tiles");
    const isShown = tiles !== undefined && origin !== undefined && this.settings.shows("map");
    canvas.hidden = !isShown;
    if (isShown) this.tiles.draw(freshSheet(canvas, this.camera), tiles.url, origin);
    const hasCoast =
      !isShown && origin && this.settings.shows("coast") && this.coast.draw(sheet, origin);
    setText(find("#credit"), isShown ? (tiles.credit ?? "") : hasCoast ? COAST_CREDIT : "");
  }

  /** Rings are about own ship, or else the first radar. */
  private paintGrid(sheet: Sheet, { scene, frame }: Moment): void {
    const { grid, units } = this.settings;
    if (grid === "rings") {
      const radar = frame.looks.find(({ site }, at) => site && scene.sensors[at].kind === "polar");
      const [x, y] = radar?.site ?? [0, 0];
      drawRings(sheet, frame.own ?? { x, y }, units);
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

  private styleFor(moment: Moment): TrackStyle {
    const { settings } = this;
    const { scene, tracks } = moment;
    const globe = globeAt(scene.origin);
    const lead = settings.leadSeconds ?? this.leadFor(tracks, globe);
    return {
      globe,
      origin: scene.origin,
      leadSeconds: settings.shows("vectors") ? lead : 0,
      reference: this.referenceOf(moment) ?? [0, 0],
      hasEllipses: settings.shows("ellipses"),
      inkOf: this.colouring.inksFor(tracks, settings.colourBy, settings.units),
    };
  }

  /** Vectors stay true while own ship's velocity is unknown. */
  private referenceOf({ frame }: Moment): TrackStyle["reference"] | undefined {
    return this.settings.isRelative ? frame.own?.velocity : undefined;
  }

  private paintTracks(
    sheet: Sheet,
    moment: Moment,
    style: TrackStyle,
    selected: ShownTrack | undefined,
    isMoving: boolean,
  ): void {
    const { camera, settings } = this;
    const { tracks, frame, history } = moment;
    const { t, own } = frame;
    const near = tracks.filter((track) => {
      return isHazard(track) || camera.sees(track, MARGIN + sizeOf(track) / camera.scale);
    });
    const isBare = isMoving && near.length > CROWD;
    const since = t - settings.trailSeconds;
    if (!isBare)
      drawTrails(sheet, withOwnShip(tracks, own), history.trails, { since, ink: "trail" });
    drawTracks(sheet, near, isBare ? { ...style, leadSeconds: 0, hasEllipses: false } : style);
    if (own) drawOwnShip(sheet, own, this.referenceOf(moment) ? 0 : style.leadSeconds);
    if (selected !== undefined) {
      drawTrails(sheet, [selected], history.trails, { since, ink: "selected" });
      drawSelection(sheet, selected, style);
    }
    const unseen = pointedAt(tracks, camera, selected);
    drawPointers(sheet, unseen);
    if (isBare) return;
    const labelled = settings.shows("labels") ? near : near.filter(isHazard);
    const seen = labelled.filter((track) => camera.sees(track));
    drawLabels(sheet, [...seen, ...unseen], { selected, own });
  }

  /** A round time that gives the faster tracks a readable line. It changes only when far off. */
  private leadFor(tracks: ShownTrack[], globe: Globe): number {
    const speeds = Float64Array.from(tracks, (track) => track.speed * scaleAt(globe, track)).sort();
    const fast = speeds[Math.floor(0.95 * speeds.length)] || 1;
    const pixels = LEAD_PIXELS * Math.min(1, Math.sqrt(100 / tracks.length));
    const ideal = (pixels * this.camera.scale) / fast;
    if (this.suitedLead > 1.3 * ideal || this.suitedLead < ideal / 3) {
      this.suitedLead = LEADS.findLast((lead) => lead <= ideal) ?? LEADS[0];
    }
    return this.suitedLead;
  }

  private showKey(moment: Moment, { leadSeconds }: TrackStyle): void {
    const { camera, settings } = this;
    const { step, unit } = roundLength(SCALE_BAR_PIXELS * camera.scale, settings.units);
    setText(find("#scale"), exactly(step, unit));
    find("#scale").style.width = `${step / camera.scale}px`;
    const { own } = moment.frame;
    const kind = own ? (this.referenceOf(moment) ? "relative " : "true ") : "";
    const key = [
      leadSeconds > 0 && `${kind}vectors ${duration(leadSeconds)}`,
      settings.trailSeconds > 0 && `trails ${duration(settings.trailSeconds)}`,
    ];
    setText(find("#key"), key.filter(Boolean).join(" · "));
    find("#north").hidden = !settings.isHeadingUp;
    find("#north").style.rotate = `${(own?.north ?? 0) - camera.turn}deg`;
  }
}
