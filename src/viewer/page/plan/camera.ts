import { RADIANS } from "../../../model/geodesy.js";

export interface Place {
  x: number;
  y: number;
}

export type Pixel = [left: number, top: number];

/** West, south, east, north, in metres. */
export type Bounds = [number, number, number, number];

/** Metres to a pixel. */
const FINEST = 0.002;
const COARSEST = 30_000;
/** Around a lone track, the view is this many metres wide. */
const LONE_SPAN = 2000;
/** The rest is room for labels and controls. */
const FILL = 0.8;
/** A place this many spans from the bulk of the others is a wild report, and is not fitted. */
const WILD_SPANS = 5;
/** Pixels along the edges, which the buttons and the key may cover. */
const BORDER = { side: 20, top: 72, bottom: 52 };

function rangeOf(values: number[]): [number, number] {
  const sorted = values.toSorted((a, b) => a - b);
  const trim = Math.floor(sorted.length / 20);
  return [sorted[trim], sorted[sorted.length - 1 - trim]];
}

export function boundsOf(places: Place[]): Bounds | undefined {
  if (places.length === 0) return undefined;
  const [west, east] = rangeOf(places.map(({ x }) => x));
  const [south, north] = rangeOf(places.map(({ y }) => y));
  const reach = WILD_SPANS * Math.max(east - west, north - south);
  return places
    .filter(({ x, y }) => Math.max(west - x, x - east, south - y, y - north) <= reach)
    .reduce<Bounds>(
      ([w, s, e, n], { x, y }) => [Math.min(w, x), Math.min(s, y), Math.max(e, x), Math.max(n, y)],
      [west, south, east, north],
    );
}

/** Which part of the plane is in sight. Pixels are CSS pixels. */
export class Camera {
  x = 0;
  y = 0;
  /** Metres to a pixel. */
  scale = 100;
  width = 1;
  height = 1;
  /** Which way y grows: up on the ground, where it is north, and down in an image. */
  up: 1 | -1 = 1;
  private rotation = { turn: 0, sin: 0, cos: 1 };

  /** The azimuth on the plane that points up, in degrees. */
  get turn(): number {
    return this.rotation.turn;
  }

  set turn(turn: number) {
    this.rotation = { turn, sin: Math.sin(turn * RADIANS), cos: Math.cos(turn * RADIANS) };
  }

  /** A place or a vector along the view's own axes. */
  turned({ x, y }: Place): Place {
    const { sin, cos } = this.rotation;
    return { x: x * cos - y * sin, y: x * sin + y * cos };
  }

  pixelOf({ x, y }: Place): Pixel {
    const offset = this.turned({ x: x - this.x, y: y - this.y });
    return [
      this.width / 2 + offset.x / this.scale,
      this.height / 2 - (this.up * offset.y) / this.scale,
    ];
  }

  placeAt(left: number, top: number): Place {
    const offset = this.turnedBack({
      x: (left - this.width / 2) * this.scale,
      y: -this.up * (top - this.height / 2) * this.scale,
    });
    return { x: this.x + offset.x, y: this.y + offset.y };
  }

  /** `margin` is in pixels. */
  sees(place: Place, margin = 0): boolean {
    const [left, top] = this.pixelOf(place);
    return Math.max(-left, left - this.width, -top, top - this.height) <= margin;
  }

  /** The share of the way from the centre to a place that is clear of the border, up to 1. */
  clearShare(place: Place): number {
    const [left, top] = this.pixelOf(place);
    const shareOf = (offset: number, half: number, border: number): number =>
      Math.max(half - border, half / 2) / Math.abs(offset);
    const [across, down] = [this.width / 2, this.height / 2];
    return Math.min(
      shareOf(left - across, across, BORDER.side),
      shareOf(top - down, down, top < down ? BORDER.top : BORDER.bottom),
      1,
    );
  }

  /** Whether a place is in sight and clear of the border. */
  frames(place: Place): boolean {
    return this.clearShare(place) === 1;
  }

  /** The corners and the middles of the edges. */
  rim(): Place[] {
    const shares = [0, 0.5, 1];
    return shares.flatMap((across) =>
      shares
        .filter((down) => across !== 0.5 || down !== 0.5)
        .map((down) => this.placeAt(across * this.width, down * this.height)),
    );
  }

  centreOn({ x, y }: Place): void {
    this.x = x;
    this.y = y;
  }

  /** Moves the picture by some pixels. */
  pan(right: number, down: number): void {
    this.centreOn(this.placeAt(this.width / 2 - right, this.height / 2 - down));
  }

  /** Magnifies about a pixel, which keeps its place. */
  zoom(factor: number, [left, top]: Pixel = [this.width / 2, this.height / 2]): void {
    const place = this.placeAt(left, top);
    this.scale = Math.min(Math.max(this.scale / factor, FINEST), COARSEST);
    const [movedLeft, movedTop] = this.pixelOf(place);
    this.pan(left - movedLeft, top - movedTop);
  }

  /** The bounds are along the view's own axes. */
  fit(bounds: Bounds): void {
    const [west, south, east, north] = bounds;
    this.centreOn(this.turnedBack({ x: (west + east) / 2, y: (south + north) / 2 }));
    this.scale = this.scaleFor(bounds);
  }

  holds([west, south, east, north]: Bounds): boolean {
    const sees = (x: number, y: number): boolean => this.sees(this.turnedBack({ x, y }));
    return sees(west, south) && sees(east, north);
  }

  /** Whether the scale is near to what `fit` would give. */
  isNear(bounds: Bounds): boolean {
    return this.scale < 2 * this.scaleFor(bounds);
  }

  private turnedBack({ x, y }: Place): Place {
    const { sin, cos } = this.rotation;
    return { x: x * cos + y * sin, y: y * cos - x * sin };
  }

  private scaleFor([west, south, east, north]: Bounds): number {
    const tight = Math.max((east - west) / this.width, (north - south) / this.height);
    return Math.min(Math.max((tight || LONE_SPAN / this.width) / FILL, FINEST), COARSEST);
  }
}
