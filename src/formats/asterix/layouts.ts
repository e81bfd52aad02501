// The items of each category in the order of its presence bits, from EUROCONTROL's specifications:
// category 001 edition 1.4, 002 edition 1.1, 010 edition 1.1, 020 edition 1.10, 021 edition 2.6,
// 034 edition 1.29, 048 edition 1.31 and 062 edition 1.19.

export type Shape =
  /** So many bytes. */
  | number
  /** Parts of this size, each of which ends in a bit that says whether another follows. */
  | { extended: number; mostParts?: number }
  /** A count, then so many parts of this size. */
  | { repeated: number }
  /** A length that counts itself. */
  | "explicit"
  /** Presence bits of its own, then the subitems that they name. */
  | Layout;

/** Null stands for a spare bit. */
export type Layout = (readonly [name: string, shape: Shape] | null)[];

/**
 * Reads a list such as `010:2 - 020:1+ 250:8* 130`: two bytes, a spare bit, an extended item, a
 * repeated one, and a compound one whose layout is among `compounds`. `271:1+2` is an
 * extended item of at most two parts.
 */
function layout(items: string, compounds: Record<string, string> = {}): Layout {
  return items
    .trim()
    .split(/\s+/)
    .map((item) => {
      if (item === "-") return null;
      const [name, size] = item.split(":");
      if (size === undefined)
        return [name, name in compounds ? layout(compounds[name]) : "explicit"];
      const bytes = Number.parseInt(size, 10);
      const [, mostParts] = size.split("+");
      if (mostParts !== undefined)
        return [name, { extended: bytes, mostParts: Number(mostParts) || undefined }];
      return [name, size.endsWith("*") ? { repeated: bytes } : bytes];
    });
}

const oneByteEach = (names: string): string => names.replace(/\S+/g, "$&:1");

// Categories 001 and 002 have a bit for items in random order, which is not read.
const OLD_RADAR_PLOTS = layout(
  `010:2 020:1+ 040:4 070:2 090:2 130:1+ 141:2
   050:2 120:1 131:1 080:2 100:4 060:2 030:1+
   150:1 - - - - SP`,
);

/** Category 001 has a second layout, which the first bit of a record's item 020 calls for. */
export const OLD_RADAR_TRACKS = layout(
  `010:2 020:1+ 161:2 040:4 042:4 200:4 070:2
   090:2 141:2 130:1+ 131:1 120:1 170:1+ 210:1+
   050:2 080:2 100:4 060:2 030:1+ SP -
   150:1`,
);

const OLD_SERVICE_MESSAGES = layout(
  `010:2 000:1 020:1 030:3 041:2 050:1+ 060:1+
   070:2* 100:8 090:2 080:1+ - SP`,
);

const SURFACE_REPORTS = layout(
  `010:2 000:1 020:1+ 140:3 041:8 040:4 042:4
   200:4 202:4 161:2 170:1+ 060:2 220:3 245:7
   250:8* 300:1 090:2 091:2 270:1+ 550:1 310:1
   500:4 280:2* 131:1 210:2 - SP RE`,
);

const MULTILATERATION_REPORTS = layout(
  `010:2 020:1+ 140:3 041:8 042:6 161:2 170:1+
   070:2 202:4 090:2 100:4 220:3 245:7 110:2
   105:2 210:2 300:1 310:1 500 400:1* 250:8*
   230:2 260:7 030:1+ 055:1 050:2 RE SP`,
  { 500: "DOP:6 SDP:6 SDH:2" },
);

// In edition 2.1, the last bit of item 271's second byte is data, and promises no third.
const ADSB_REPORTS = layout(
  `010:2 040:1+ 161:2 015:1 071:3 130:6 131:8
   072:3 150:2 151:2 080:3 073:3 074:4 075:3
   076:4 140:2 090:1+ 210:1 070:2 230:2 145:2
   152:2 200:1 155:2 157:2 160:4 165:2 077:3
   170:6 020:1 220 146:2 148:2 110 016:1
   008:1 271:1+2 132:1 250:8* 260:7 400:1 295
   - - - - - RE SP`,
  {
    220: "WS:2 WD:2 TMP:2 TRB:1",
    110: "TIS:1+ TID:15*",
    295: oneByteEach(`AOS TRD M3A QI TI1 MAM GH FL SAL FSA AS TAS MH BVR GVR GV TAR TI2 TS MET ROA
                      ARA SCC`),
  },
);

const SERVICE_MESSAGES = layout(
  `010:2 000:1 030:3 020:1 041:2 050 060
   070:2* 100:8 110:1 120:8 090:2 RE SP`,
  { "050": "COM:1 - - PSR:1 SSR:1 MDS:2", "060": "COM:1 - - PSR:1 SSR:1 MDS:1" },
);

const RADAR_PLOTS = layout(
  `010:2 140:3 020:1+ 040:4 070:2 090:2 130
   220:3 240:6 250:8* 161:2 042:4 200:4 170:1+
   210:4 030:1+ 080:2 100:4 110:2 120 230:2
   260:7 055:1 050:2 065:1 060:2 SP RE`,
  { 130: oneByteEach("SRL SRR SAM PRL PAM RPD APD"), 120: "CAL:2 RDS:6*" },
);

const MODE_5 = "SUM:1 PMN:4 POS:6 GA:2 EM1:2 TOS:1 XP:1";

/** Item RE of category 048, as far as the extended range. */
export const PLOT_EXPANSION = layout("MD5 M5N M4E:1+ RPC ERR:3", {
  MD5: MODE_5,
  M5N: `${MODE_5} FOM:1`,
  RPC: "SCO:1 SCR:2 RW:2 AR:2",
});

const SYSTEM_TRACKS = layout(
  `010:2 - 015:1 070:3 105:8 100:6 185:4
   210:2 060:2 245:7 380 040:2 080:1+ 290
   200:1 295 136:2 130:2 135:2 220:2 390
   270:1+ 300:1 110 120:2 510:3+ 500 340
   - - - - - RE SP`,
  {
    380: `ADR:3 ID:6 MHG:2 IAS:2 TAS:2 SAL:2 FSS:2 TIS:1+ TID:15* COM:2 SAB:2 ACS:7 BVR:2 GVR:2
          RAN:2 TAR:2 TAN:2 GS:2 VUN:1 MET:8 EMC:1 POS:6 GAL:2 PUN:1 MB:8* IAR:2 MAC:2 BPS:2`,
    290: "TRK:1 PSR:1 SSR:1 MDS:1 ADS:2 ES:1 VDL:1 UAT:1 LOP:1 MLT:1",
    295: oneByteEach(`MFL MD1 MD2 MDA MD4 MD5 MHG IAS TAS SAL FSS TID COM SAB ACS BVR GVR RAN TAR
                      TAN GSP VUN MET EMC POS GAL PUN MB IAR MAC BPS`),
    390: `TAG:2 CS:7 IFI:4 FCT:1 TAC:4 WTC:1 DEP:4 DST:4 RDS:3 CFL:2 CTL:2 TOD:4* AST:6 STS:1
          STD:7 STA:7 PEM:2 PEC:7`,
    110: MODE_5,
    500: "APC:4 COV:2 APW:4 AGA:1 ABA:1 ATV:2 AA:2 ARC:1",
    340: "SID:2 POS:4 HEIGHT:2 MDC:2 MDA:2 TYP:1",
  },
);

export const LAYOUTS = new Map([
  [1, OLD_RADAR_PLOTS],
  [2, OLD_SERVICE_MESSAGES],
  [10, SURFACE_REPORTS],
  [20, MULTILATERATION_REPORTS],
  [21, ADSB_REPORTS],
  [34, SERVICE_MESSAGES],
  [48, RADAR_PLOTS],
  [62, SYSTEM_TRACKS],
]);
