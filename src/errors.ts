/** Every failure of the SDK. `message` names the cause and the cure; `code` is stable, for programs to match. */
export class GantryError extends Error {
  override name = "GantryError";
  /** A contract's own error name, such as `SlippageTooHigh`, or one of the SDK's in the same style. */
  readonly code: string;

  constructor(code: string, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}
