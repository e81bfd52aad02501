import { Estimate, type Estimates, Gaussian as G, Manoeuvre as M } from "../tables/estimates.js";
import { rowAt } from "../tables/rows.js";
import type { MotionModel } from "./model.js";

/**
 * The acceleration of the turning mode, which fades as in Singer's model and swings round with the
 * velocity. Only that mode has one, so its rows of the covariance are kept up here, beside the
 * arithmetic that all the modes share. Each method takes where an estimate begins.
 */
export class Acceleration {
  /** For `correct`: one scalar's row h, p = P h, and the factors of p in the two updates. */
  hx = Number.NaN;
  hy = Number.NaN;
  hu = Number.NaN;
  hv = Number.NaN;
  px = Number.NaN;
  py = Number.NaN;
  pu = Number.NaN;
  pv = Number.NaN;
  step = Number.NaN;
  shrink = Number.NaN;
  /** For `mix`: the share of the mode that is a manoeuvre just begun. */
  share = Number.NaN;
  /** For `move`, which sets `noise` to the white acceleration that a changing one amounts to. */
  dt = Number.NaN;
  noise = Number.NaN;
  private readonly data: Float64Array;

  constructor(
    private readonly model: MotionModel,
    estimates: Estimates,
  ) {
    this.data = estimates.data;
  }

  start(estimate: number): void {
    const at = rowAt(estimate) + Estimate.Manoeuvre;
    for (let field = 0; field < M.Width; field++) this.data[at + field] = 0;
    this.data[at + M.AA] = this.data[at + M.BB] = this.model.accelerationVariance;
  }

  /** Comes before the mode's own Gaussian is blended with the one at `entering`. */
  mix(estimate: number, entering: number): void {
    const { data, share } = this;
    const turn = rowAt(estimate) + Estimate.Turn;
    const at = rowAt(estimate) + Estimate.Manoeuvre;
    const kept = 1 - share;
    const fresh = share * this.model.accelerationVariance;
    const a = data[at + M.A];
    const b = data[at + M.B];
    const x = share * (data[turn + G.X] - data[entering + G.X]);
    const y = share * (data[turn + G.Y] - data[entering + G.Y]);
    const u = share * (data[turn + G.U] - data[entering + G.U]);
    const v = share * (data[turn + G.V] - data[entering + G.V]);
    data[at + M.A] = kept * a;
    data[at + M.B] = kept * b;
    data[at + M.XA] = kept * (data[at + M.XA] + x * a);
    data[at + M.XB] = kept * (data[at + M.XB] + x * b);
    data[at + M.YA] = kept * (data[at + M.YA] + y * a);
    data[at + M.YB] = kept * (data[at + M.YB] + y * b);
    data[at + M.UA] = kept * (data[at + M.UA] + u * a);
    data[at + M.UB] = kept * (data[at + M.UB] + u * b);
    data[at + M.VA] = kept * (data[at + M.VA] + v * a);
    data[at + M.VB] = kept * (data[at + M.VB] + v * b);
    data[at + M.AA] = kept * (data[at + M.AA] + share * a * a) + fresh;
    data[at + M.AB] = kept * (data[at + M.AB] + share * a * b);
    data[at + M.BB] = kept * (data[at + M.BB] + share * b * b) + fresh;
  }

  /**
   * Comes before the mode coasts for `dt`. It adds to the velocity all that the acceleration will,
   * and takes from the position what coasting at that velocity will overshoot.
   */
  move(estimate: number): void {
    const { data, dt, model } = this;
    const turn = rowAt(estimate) + Estimate.Turn;
    const at = rowAt(estimate) + Estimate.Manoeuvre;
    const kept = model.manoeuvreSeconds / (model.manoeuvreSeconds + dt);
    const gain = dt * kept;
    const back = (-gain * gain) / 2;
    const a = data[at + M.A];
    const b = data[at + M.B];
    const aa = data[at + M.AA];
    const ab = data[at + M.AB];
    const bb = data[at + M.BB];
    // The cross terms are taken half way through the change, which makes the squares come out.
    const xa = data[at + M.XA] + (back * aa) / 2;
    const xb = data[at + M.XB] + (back * ab) / 2;
    const ya = data[at + M.YA] + (back * ab) / 2;
    const yb = data[at + M.YB] + (back * bb) / 2;
    const ua = data[at + M.UA] + (gain * aa) / 2;
    const ub = data[at + M.UB] + (gain * ab) / 2;
    const va = data[at + M.VA] + (gain * ab) / 2;
    const vb = data[at + M.VB] + (gain * bb) / 2;
    const u = data[turn + G.U];
    const v = data[turn + G.V];
    const uu = data[turn + G.UU];
    const vv = data[turn + G.VV];
    data[turn + G.X] += back * a;
    data[turn + G.Y] += back * b;
    data[turn + G.U] = u + gain * a;
    data[turn + G.V] = v + gain * b;
    data[turn + G.XX] += 2 * back * xa;
    data[turn + G.XY] += back * (xb + ya);
    data[turn + G.YY] += 2 * back * yb;
    data[turn + G.XU] += gain * xa + back * ua;
    data[turn + G.XV] += gain * xb + back * va;
    data[turn + G.YU] += gain * ya + back * ub;
    data[turn + G.YV] += gain * yb + back * vb;
    data[turn + G.UU] = uu + 2 * gain * ua;
    data[turn + G.UV] += gain * (ub + va);
    data[turn + G.VV] = vv + 2 * gain * vb;

    // The tangent of half the angle turned gives its sine and cosine with no call.
    const half = (gain * (u * b - v * a)) / (2 * (u * u + v * v + uu + vv));
    const cos = (kept * (1 - half * half)) / (1 + half * half);
    const sin = (kept * 2 * half) / (1 + half * half);
    const ua1 = ua + (gain * aa) / 2;
    const ub1 = ub + (gain * ab) / 2;
    const va1 = va + (gain * ab) / 2;
    const vb1 = vb + (gain * bb) / 2;
    const xa1 = xa + (back * aa) / 2 + dt * ua1;
    const xb1 = xb + (back * ab) / 2 + dt * ub1;
    const ya1 = ya + (back * ab) / 2 + dt * va1;
    const yb1 = yb + (back * bb) / 2 + dt * vb1;
    const fresh = (1 - kept * kept) * model.accelerationVariance;
    data[at + M.A] = cos * a - sin * b;
    data[at + M.B] = sin * a + cos * b;
    data[at + M.XA] = cos * xa1 - sin * xb1;
    data[at + M.XB] = sin * xa1 + cos * xb1;
    data[at + M.YA] = cos * ya1 - sin * yb1;
    data[at + M.YB] = sin * ya1 + cos * yb1;
    data[at + M.UA] = cos * ua1 - sin * ub1;
    data[at + M.UB] = sin * ua1 + cos * ub1;
    data[at + M.VA] = cos * va1 - sin * vb1;
    data[at + M.VB] = sin * va1 + cos * vb1;
    data[at + M.AA] = cos * cos * aa - 2 * cos * sin * ab + sin * sin * bb + fresh;
    data[at + M.AB] = cos * sin * (aa - bb) + (cos * cos - sin * sin) * ab;
    data[at + M.BB] = sin * sin * aa + 2 * cos * sin * ab + cos * cos * bb + fresh;
    this.noise = (model.accelerationVariance * gain * gain) / model.manoeuvreSeconds;
  }

  correct(estimate: number): void {
    const { data, hx, hy, hu, hv, px, py, pu, pv } = this;
    const at = rowAt(estimate) + Estimate.Manoeuvre;
    const xa = data[at + M.XA];
    const xb = data[at + M.XB];
    const ya = data[at + M.YA];
    const yb = data[at + M.YB];
    const ua = data[at + M.UA];
    const ub = data[at + M.UB];
    const va = data[at + M.VA];
    const vb = data[at + M.VB];
    const pa = xa * hx + ya * hy + ua * hu + va * hv;
    const pb = xb * hx + yb * hy + ub * hu + vb * hv;
    const ka = pa * this.shrink;
    const kb = pb * this.shrink;
    data[at + M.A] += pa * this.step;
    data[at + M.B] += pb * this.step;
    data[at + M.XA] = xa - ka * px;
    data[at + M.XB] = xb - kb * px;
    data[at + M.YA] = ya - ka * py;
    data[at + M.YB] = yb - kb * py;
    data[at + M.UA] = ua - ka * pu;
    data[at + M.UB] = ub - kb * pu;
    data[at + M.VA] = va - ka * pv;
    data[at + M.VB] = vb - kb * pv;
    data[at + M.AA] -= ka * pa;
    data[at + M.AB] -= ka * pb;
    data[at + M.BB] -= kb * pb;
  }
}
