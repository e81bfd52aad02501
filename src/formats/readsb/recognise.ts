const SIGNS = [
  // A snapshot, or a line of readsb's JSON port. The first line alone may be all that has come.
  /^[\s[]*\{\s*"now"\s*:\s*[\d.]+\s*,(\s*"(messages|aircraft|hex)"|\r?\n\s*("\w*)?$)/,
  /^[\s[]*\{.*?"(aircraft|ac)"\s*:\s*\[\s*\{[^{}]{0,2000}"hex"\s*:/s,
  /^[\s[]*\{.*?"trace"\s*:\s*\[\s*\[\s*-?\d/s,
];

export const holdsAircraft = (text: string): boolean => SIGNS.some((sign) => sign.test(text));
