/** Text as a CSV cell that a spreadsheet shows as text, and never runs as a formula. */
export function textCell(text: string): string {
  const isFormula = /^\s*[=+\-@]|^[\t\r]/.test(text) && !/^-\d+$/.test(text);
  const safe = isFormula ? `'${text}` : text;
  // Semicolons and tabs part cells too, in a spreadsheet set up for another country.
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
