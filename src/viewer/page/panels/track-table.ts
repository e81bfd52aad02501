import type { ShownTrack } from "../../packed-tracks.js";
import { element, find, setText } from "../dom.js";
import { isHazard } from "../hazards.js";
import { nameOf } from "../moment.js";
import { matching } from "../search.js";
import { onKeys } from "../shortcuts.js";
import { decimal, UNITS, type Units } from "../units.js";
import {
  cellText,
  RANGE_COLUMN,
  sortedBy,
  TRACK_COLUMNS,
  type TrackColumn,
} from "./track-columns.js";

interface Order {
  column: TrackColumn;
  sign: number;
}

const SPARE_ROWS = 4;
const PAGE_ROWS = 10;

/** A sortable, searchable table. Only the rows in sight exist, and they are used again. */
export class TrackTable {
  private readonly scroller = find("#tracks .scroller");
  private readonly table = find<HTMLTableElement>("#tracks table");
  private readonly body = find<HTMLTableSectionElement>("#tracks tbody");
  private readonly search = find<HTMLInputElement>("#search");
  private readonly headings = TRACK_COLUMNS.map((column) => this.headingOf(column));
  private chosenOrder: Order | undefined;
  private tracks: ShownTrack[] = [];
  private listed: ShownTrack[] = [];
  private selected: number | undefined;
  private units: Units = UNITS.si;

  constructor(private readonly select: (track: number) => void) {
    const { scroller, search, table } = this;
    find("#tracks thead tr").append(...this.headings);
    scroller.addEventListener("scroll", () => this.renderRows());
    new ResizeObserver(() => this.renderRows()).observe(scroller);
    search.addEventListener("input", () => this.relist());
    this.body.addEventListener("click", ({ target }) => {
      const row = (target as Element).closest("tr");
      if (row !== null) select(Number(row.dataset.track));
    });
    const enter = (): void => {
      table.focus({ preventScroll: true });
      this.step(Number.NEGATIVE_INFINITY);
    };
    onKeys(search, { enter, arrowdown: enter });
    onKeys(table, {
      arrowdown: () => this.step(1),
      arrowup: () => this.step(-1),
      pagedown: () => this.step(PAGE_ROWS),
      pageup: () => this.step(-PAGE_ROWS),
      home: () => this.step(Number.NEGATIVE_INFINITY),
      end: () => this.step(Number.POSITIVE_INFINITY),
    });
  }

  show(tracks: ShownTrack[], selected: number | undefined, units: Units): void {
    this.tracks = tracks;
    this.selected = selected;
    this.units = units;
    this.list();
  }

  /** Moves the selection by some rows. */
  step(rows: number): void {
    const index = Math.min(Math.max(this.selectedIndex + rows, 0), this.listed.length - 1);
    if (index >= 0) this.select(this.listed[index].track);
  }

  /** Scrolls to the selected track. */
  reveal(): void {
    const { scroller, rowHeight, selectedIndex } = this;
    if (selectedIndex < 0) return;
    const top = selectedIndex * rowHeight;
    const room = scroller.clientHeight - (this.table.tHead?.offsetHeight ?? 0) - rowHeight;
    scroller.scrollTop = Math.min(Math.max(scroller.scrollTop, top - room), top);
  }

  /** Until the user chooses, the nearest come first, where ranges are known. */
  private get order(): Order {
    const hasRanges = this.tracks.some(({ range }) => range !== undefined);
    return this.chosenOrder ?? { column: hasRanges ? RANGE_COLUMN : TRACK_COLUMNS[0], sign: 1 };
  }

  private get selectedIndex(): number {
    return this.listed.findIndex(({ track }) => track === this.selected);
  }

  private get rowHeight(): number {
    return Number.parseFloat(getComputedStyle(this.table).getPropertyValue("--row"));
  }

  private headingOf(column: TrackColumn): HTMLElement {
    const button = element("button", {}, element("span", {}, column.title), element("small"));
    button.addEventListener("click", () => {
      this.chosenOrder = { column, sign: this.order.column === column ? -this.order.sign : 1 };
      this.relist();
    });
    return element("th", { className: column.isText ? "text" : "number" }, button);
  }

  private relist(): void {
    this.scroller.scrollTop = 0;
    this.list();
  }

  private list(): void {
    const { tracks, order } = this;
    this.listed = sortedBy(matching(tracks, this.search.value), order.column, order.sign);
    const coasting = tracks.filter(({ isCoasting }) => isCoasting).length;
    const share = this.listed.length < tracks.length ? `${decimal(this.listed.length)} of ` : "";
    const noun = tracks.length === 1 ? "track" : "tracks";
    setText(find("#count"), `${share}${decimal(tracks.length)} ${noun}`);
    setText(find("#coasting"), coasting > 0 ? `${decimal(coasting)} coasting` : "");
    TRACK_COLUMNS.forEach((column, index) => {
      const heading = this.headings[index];
      const direction = order.sign > 0 ? "ascending" : "descending";
      heading.hidden =
        column.isOptional === true && tracks.every((track) => column.value(track) === undefined);
      heading.setAttribute("aria-sort", column === order.column ? direction : "none");
      setText(heading.querySelector("small") as Node, column.unit?.(this.units) ?? "");
    });
    this.table.classList.toggle(
      "named",
      tracks.some((track) => nameOf(track) !== undefined),
    );
    this.renderRows();
  }

  private renderRows(): void {
    const { scroller, body, listed, rowHeight } = this;
    const room = Math.ceil(scroller.clientHeight / rowHeight) + 2 * SPARE_ROWS;
    const above = Math.floor(scroller.scrollTop / rowHeight) - SPARE_ROWS;
    const first = Math.max(Math.min(above, listed.length - room), 0);
    const shown = listed.slice(first, first + room);
    body.style.setProperty("--above", `${first * rowHeight}px`);
    body.style.setProperty("--below", `${(listed.length - first - shown.length) * rowHeight}px`);
    while (body.rows.length > shown.length) body.deleteRow(-1);
    while (body.rows.length < shown.length) {
      body
        .insertRow()
        .append(...this.headings.map(({ className }) => element("td", { className })));
    }
    for (const [index, track] of shown.entries()) this.fill(body.rows[index], track);
  }

  private fill(row: HTMLTableRowElement, track: ShownTrack): void {
    row.dataset.track = String(track.track);
    row.style.setProperty("--track-name", `"Track ${track.track}"`);
    row.classList.toggle("coasting", track.isCoasting);
    row.classList.toggle("hazard", isHazard(track));
    row.setAttribute("aria-current", String(track.track === this.selected));
    TRACK_COLUMNS.forEach((column, index) => {
      row.cells[index].hidden = this.headings[index].hidden;
      setText(row.cells[index], cellText(column, track, this.units));
    });
  }
}
