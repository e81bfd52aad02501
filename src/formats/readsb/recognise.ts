const SIGNS = [
  // A snapshot, or a line of readsb's JSON port. The first line alone may be all that has come.
  /^[\s[]*\{\s*"now"\s*:\s*[\d.]+\s*,(\s*"(messages|aircraft|hex)"|\r?\n\s*("\w*)?$)/,
  /^[\s[]*\{.*?"(aircraft|ac)"\s*:\s*\[\s*\{[^{}]{0,2000}"hex"\s*:/s,
  /^[\s[]*\{.*?"(aircraft|ac)"\s*:\s*\[\s*\]/s,
  /^[\s[]*\{.*?"trace"\s*:\s*\[\s*\[\s*-?\d/s,
];

export function holdsAircraft(text: string): boolean {
  const uncommented = text.replace(/^[ \t]*(#|\/\/).*/gm, "");
  return SIGNS.some((sign) => sign.test(uncommented));
}
