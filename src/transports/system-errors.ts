export { systemReason } from "../util/system-errors.js";
