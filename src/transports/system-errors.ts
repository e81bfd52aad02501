export { systemReason } from "../model/system-errors.js";
