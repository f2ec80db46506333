export { GantryError } from "../../errors.js";
export {
  ApiRequestError,
  type ClientOptions,
  type GantryClient,
  LaunchSubmissionFailedError,
  type LaunchWallet,
  createGantryClient,
} from "./client.js";
export { type PinOptions, pinMetadata } from "./pinMetadata.js";
export type { BuiltLaunch, LaunchCreateInput, Submission, SubmittedLaunch } from "./types.js";
