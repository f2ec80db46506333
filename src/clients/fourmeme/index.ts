export { GantryError } from "../../errors.js";
export {
  type FourMemeClient,
  type FourMemeOptions,
  type SignedCreation,
  type TokenQuery,
  buildLoginMessage,
  createFourMemeClient,
} from "./client.js";
export { type CreateTokenOptions, type CreatedToken, createTokenFlow } from "./launch.js";
export type { NewToken } from "./token.js";
