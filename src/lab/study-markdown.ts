import type { Column, StudyResult, Table } from "./study-result.js";

type Cell = Table["rows"][number][number];

export function formatCell(cell: Cell, { digits }: Column): string {
  if (typeof cell === "string") return cell;
  if (cell === null || !Number.isFinite(cell)) return "–";
  if (digits !== undefined) return cell.toFixed(digits);
  return String(Number.isInteger(cell) ? cell : Number(cell.toPrecision(4)));
}

/** Combining marks, such as the bar of a mean, take no room. */
const widthOf = (text: string): number => text.replace(/\p{M}/gu, "").length;

function tableLines({ columns, rows }: Table): string[] {
  const body = rows.map((row) => row.map((cell, index) => formatCell(cell, columns[index])));
  const head = columns.map(({ title }) => title);
  const widths = head.map((_, index) =>
    Math.max(3, ...[head, ...body].map((row) => widthOf(row[index]))),
  );
  const isNumeric = head.map((_, index) => rows.some((row) => typeof row[index] === "number"));
  const pad = (text: string, index: number): string => {
    const space = " ".repeat(widths[index] - widthOf(text));
    return isNumeric[index] ? space + text : text + space;
  };
  const rule = widths.map((width, index) => "-".repeat(width - 1) + (isNumeric[index] ? ":" : "-"));
  return [head, rule, ...body].map((row) => `| ${row.map(pad).join(" | ")} |`);
}

/** The study's tables, aligned so that they read well on a terminal too. */
export function toMarkdown({ title, description, tables }: StudyResult): string {
  const sections = tables.flatMap((table) =>
    [`## ${table.title}`, table.note ?? [], tableLines(table).join("\n")].flat(),
  );
  return `${[`# ${title}`, description, ...sections].join("\n\n")}\n`;
}
