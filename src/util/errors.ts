/** A mistake in what the user gave. Its message names the place and the cause. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}
