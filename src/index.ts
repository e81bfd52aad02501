export { InputError } from "./model/errors.js";
