// Sign-in with a Solana wallet: a nonce, its signature, and then a short-lived JWT.
import { createPublicKey, hkdfSync, randomBytes, verify } from "node:crypto";
import { utils } from "@coral-xyz/anchor";
import { PublicKey } from "@solana/web3.js";
import { SignJWT, jwtVerify } from "jose";
import { z } from "zod";
import { BASE58_ADDRESS, isSolanaAddress } from "../../launch/solana/address.js";
import { type Store, fromNow } from "../store/store.js";
import { bearerOf } from "./auth.js";
import { ApiError } from "./errors.js";
import { type Auth, type Route, route } from "./route.js";

const NONCE_MS = 5 * 60_000;
const TOKEN_LIFE = "15m";

export const solanaAddress = z
  .string()
  .regex(BASE58_ADDRESS, { error: "Has to be a Solana address, in base58", abort: true })
  .refine(isSolanaAddress, "Is not 32 bytes long");

export interface SignInOptions {
  store: Store;
  secret: string | Uint8Array;
  /** The service. Its tokens are worth nothing to another that has the same secret. */
  audience: string;
  /** What the wallet signs. */
  message(nonce: string): string;
  flatErrors: boolean;
}

export function isSignedBy(wallet: PublicKey, message: Uint8Array, signature: Uint8Array): boolean {
  const key = createPublicKey({
    format: "jwk",
    key: { kty: "OKP", crv: "Ed25519", x: wallet.toBuffer().toString("base64url") },
  });
  return verify(null, message, key, signature);
}

/** The two routes under `/api/auth`, and the `auth` of those that need their token. The caller's id is the wallet. */
export function walletSignIn({ store, secret, audience, message, flatErrors }: SignInOptions): {
  auth: Auth;
  routes: Route[];
  tokenFor(wallet: string): Promise<string>;
} {
  const key = new Uint8Array(hkdfSync("sha256", secret, "", `Gantry sign-in: ${audience}`, 32));
  const refused = (why: string): ApiError => new ApiError(401, "UNAUTHORIZED", why);
  const open = { method: "POST", tag: "Wallet sign-in", auth: null, flatErrors } as const;
  const tokenFor = (wallet: string): Promise<string> =>
    new SignJWT()
      .setProtectedHeader({ alg: "HS256", typ: "JWT" })
      .setSubject(wallet)
      .setAudience(audience)
      .setIssuedAt()
      .setExpirationTime(TOKEN_LIFE)
      .sign(key);

  const challenge = route({
    ...open,
    path: "/api/auth/challenge",
    summary: "A nonce to sign, good once and for 5 minutes",
    body: z.object({ wallet: solanaAddress }),
    result: z.object({ nonce: z.string(), message: z.string() }),
    async handle({ body: { wallet } }) {
      const nonce = randomBytes(24).toString("hex");
      await store.deleteFrom("sign_in_nonces").where("expires_at", "<", fromNow(0)).execute();
      await store
        .insertInto("sign_in_nonces")
        .values({ nonce, wallet, expires_at: fromNow(NONCE_MS) })
        .execute();
      return { nonce, message: message(nonce) };
    },
  });

  const verification = route({
    ...open,
    path: "/api/auth/verify",
    summary: "A token for 15 minutes, in return for the signed message",
    body: z.object({
      wallet: solanaAddress,
      nonce: z.string().regex(/^[\w-]{1,128}$/, "Has to be the challenge's nonce"),
      signature: z.string().regex(/^[1-9A-HJ-NP-Za-km-z]{1,90}$/, "Has to be a signature, in base58"),
    }),
    result: z.object({ token: z.string() }),
    async handle({ body: { wallet, nonce, signature } }) {
      // Checked first, so that a stranger cannot use the nonce up.
      if (!isSignedBy(new PublicKey(wallet), Buffer.from(message(nonce)), utils.bytes.bs58.decode(signature)))
        throw refused("Invalid signature");
      const used = await store
        .deleteFrom("sign_in_nonces")
        .where((eb) => eb.and({ nonce, wallet }))
        .where("expires_at", ">", fromNow(0))
        .returning("nonce")
        .executeTakeFirst();
      if (!used) throw refused("Invalid or expired nonce");
      return { token: await tokenFor(wallet) };
    },
    errors: { 401: "The signature or the nonce is not valid." },
  });

  const auth: Auth = {
    name: "wallet",
    scheme: { type: "http", scheme: "bearer", bearerFormat: "JWT" },
    // Wallets are free.
    ownLimit: false,
    async identify(request) {
      const token = bearerOf(request);
      if (!token) throw refused("Missing or invalid authorization header");
      const { payload } = await jwtVerify(token, key, { audience, algorithms: ["HS256"] }).catch(() =>
        Promise.reject(refused("Invalid or expired token")),
      );
      return String(payload.sub);
    },
  };
  return { auth, routes: [challenge, verification], tokenFor };
}
