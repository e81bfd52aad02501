// What marks a message for a centre, and its limits. A board needs these without the schema.
export const FORMAT = "decitrack-tracks";
export const VERSION = 1;
export const MAX_NAME = 64;
export const MAX_LEVEL = 16;
