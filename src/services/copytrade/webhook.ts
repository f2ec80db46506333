import { createHash, createHmac, timingSafeEqual } from "node:crypto";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { getAddress } from "ethers";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { z } from "zod";
import { fieldName } from "../../launch/problems.js";
import { ApiError } from "../rest/errors.js";
import { addJob } from "../store/jobs.js";
import { takeRate } from "../store/rateLimit.js";
import { type Hint, queueOf } from "./confirm.js";
import type { Bot } from "./context.js";

const MAX_BYTES = 2 ** 20;
/** Of one trade's logs. The rest are dropped and not refused: they only add lines to the report. */
const MAX_CLAIMS = 16;
const FAILURES_A_MINUTE = 60;
/** The replica that takes a delivery acts on it at once. Its job is for when that replica dies. */
const JOB_DELAY_MS = 1000;

const address = z
  .string()
  .regex(/^0x[0-9a-fA-F]{40}$/, "Has to be an address")
  .transform((text) => getAddress(text.toLowerCase()));
const trade = z.object({
  transactionHash: z
    .string()
    .regex(/^0x[0-9a-fA-F]{64}$/, "Has to be a hash")
    .toLowerCase(),
  buyer: address,
  // A log that the filter could not decode has no token.
  logs: z
    .array(z.object({ token: address.optional().catch(undefined) }))
    .transform((logs) => logs.slice(0, MAX_CLAIMS))
    .default([]),
});
/** QuickNode's test message has no trades. */
const payload = z.object({ trades: z.array(trade).default([]) }).nullable();

/** `act` gets each new transaction, once its delivery is stored. */
export function serveWebhook(app: FastifyInstance, bot: Bot, act: (hint: Hint, job: string) => void): void {
  const { store, scope } = bot;
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", { parseAs: "buffer" }, (_, body, done) => done(null, body));
  app.post("/webhook", { bodyLimit: MAX_BYTES }, async (request, reply) => {
    let body: Buffer, hints: Hint[];
    try {
      body = await verified(bot, request);
      hints = hintsIn(body);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      const waitMs = await takeRate(store, `copytrade:refused:${request.ip}`, FAILURES_A_MINUTE, 60_000);
      if (waitMs > 0)
        return reply
          .code(429)
          .header("retry-after", Math.ceil(waitMs / 1000))
          .send({ error: { code: "RateLimited", message: "Too many refused deliveries." } });
      bot.log.warn({ error: error.message }, "A delivery was refused");
      return reply.code(error.status).send({ error: { code: error.code, message: error.message } });
    }
    const hash = createHash("sha256").update(body).digest("hex");
    const jobOf = ({ txHash }: Hint): string => `${txHash}:${hash}`;
    const isNew = await store.transaction().execute(async (trx) => {
      const added = await trx
        .insertInto("copy_deliveries")
        .values({ scope, hash, body: body.toString() })
        .onConflict((conflict) => conflict.doNothing())
        .returning("hash")
        .executeTakeFirst();
      for (const hint of added ? hints : []) await addJob(trx, queueOf(bot), jobOf(hint), hint, JOB_DELAY_MS);
      return added !== undefined;
    });
    for (const hint of isNew ? hints : []) act(hint, jobOf(hint));
    return { status: "received" };
  });
}

/** The bytes that QuickNode has signed, which are those from before gzip. */
async function verified({ settings }: Bot, { headers, body: sent }: FastifyRequest): Promise<Buffer> {
  const [nonce, timestamp, signature] = ["nonce", "timestamp", "signature"].map((name) =>
    String(headers[`x-qn-${name}`] ?? ""),
  );
  const { quicknodeSecurityToken: token, webhookWindowSeconds } = settings;
  const invalid = new ApiError(
    401,
    "InvalidSignature",
    token ? "Invalid signature" : "This bot has no QUICKNODE_SECURITY_TOKEN, and takes no deliveries.",
  );
  if (!token || !nonce || !timestamp || !/^[0-9a-f]{64}$/i.test(signature as string)) throw invalid;
  let body = (sent as Buffer | undefined) ?? Buffer.alloc(0);
  if (/^gzip$/i.test(headers["content-encoding"] ?? "")) {
    body = await promisify(gunzip)(body, { maxOutputLength: MAX_BYTES }).catch(({ code }: NodeJS.ErrnoException) => {
      throw code === "ERR_BUFFER_TOO_LARGE"
        ? new ApiError(413, "TooLarge", `A delivery can be ${MAX_BYTES} bytes at most.`)
        : new ApiError(400, "BadRequest", "The body is not gzip.");
    });
  }
  const expected = createHmac("sha256", token).update(nonce).update(timestamp).update(body).digest();
  if (!timingSafeEqual(expected, Buffer.from(signature as string, "hex"))) throw invalid;
  const signedAt = /^\d{10}$/.test(timestamp)
    ? Number(timestamp) * 1000
    : /^\d{13}$/.test(timestamp)
      ? Number(timestamp)
      : Date.parse(timestamp);
  if (Math.abs(Date.now() - signedAt) <= webhookWindowSeconds * 1000) return body;
  throw new ApiError(
    401,
    "StaleSignature",
    `The timestamp is not within ${webhookWindowSeconds} seconds of this machine's clock.`,
  );
}

function hintsIn(body: Buffer): Hint[] {
  let json: unknown;
  try {
    json = JSON.parse(body.toString());
  } catch {
    throw new ApiError(400, "BadRequest", "The body is not JSON.");
  }
  const { data, error } = payload.safeParse(json);
  const [issue] = error?.issues ?? [];
  if (issue) throw new ApiError(400, "BadRequest", `${fieldName(issue.path) || "The body"}: ${issue.message}.`);
  const hints = new Map<string, Hint>();
  for (const { transactionHash: txHash, buyer: leader, logs } of data?.trades ?? []) {
    if (!hints.has(txHash)) hints.set(txHash, { txHash, claims: [], heardAt: Date.now() });
    hints
      .get(txHash)
      ?.claims.push(
        ...(logs.length > 0 ? logs : [{}]).map(({ token }: { token?: string }) => ({ leader, token: token ?? null })),
      );
  }
  return [...hints.values()];
}
