import { createRequire } from "node:module";

/** The package's version. Another release may make other tracks of the same recording. */
export const RELEASE: string = createRequire(import.meta.url)("../../../package.json").version;
