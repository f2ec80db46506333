import { randomUUID } from "node:crypto";
import { GantryError } from "../../errors.js";
import { prepareLaunch } from "../../evm/launch.js";
import { predictPool } from "../../evm/predictPool.js";
import type { LaunchPlan } from "../../launch/planTypes.js";
import { deliver, requireFlowing } from "../outbox/outbox.js";
import { ApiError } from "../rest/errors.js";
import type { EvmChain } from "./context.js";
import type { Launched } from "./doppler/results.js";
import type { Keep } from "./idempotency.js";

/** After this a launch that has not been mined is called off, so that it does not turn up when nobody waits for it. */
const PATIENCE_MS = 30 * 60_000;

/** Sends a plan from the service's account. `describe` adds to the answer, given the pool's quote. */
export async function launchOnEvm(
  { gantry, outbox }: EvmChain,
  plan: LaunchPlan,
  keep: Keep<Launched>,
  describe: (currency: string) => Partial<Launched>,
): Promise<Launched> {
  const { chain, chainId, wallet } = outbox;
  const prepared = await prepareLaunch(gantry, plan, wallet.address);
  const [call, key, { token }] = [prepared.call(), `api:${randomUUID()}`, prepared];
  const unfunded = (why: string): ApiError => new ApiError(503, "SIGNER_UNFUNDED", `On chain ${chainId}: ${why}`);
  const [pool, balance] = await Promise.all([
    predictPool(gantry, plan, prepared),
    gantry.provider.getBalance(wallet.address),
    requireFlowing(outbox).catch((error: Error) =>
      Promise.reject(error instanceof GantryError ? unfunded(error.message) : error),
    ),
  ]);
  let answer: Launched | undefined;
  await deliver(outbox, {
    ...call,
    key,
    expiresInMs: PATIENCE_MS,
    async alongside(trx, { txHash, gasEstimate, maxCost }) {
      if (balance < maxCost) throw unfunded(`${wallet.address} cannot pay for the launch and its gas.`);
      const launchId = `${chainId}:${txHash}`;
      await trx
        .insertInto("api_launches")
        .values({ chain, tx_hash: txHash, outbox_key: key, token, pool: pool?.address, pool_id: pool?.id })
        .execute();
      answer = await keep(trx, {
        launchId,
        chainId,
        txHash,
        statusUrl: `/v1/launches/${launchId}`,
        predicted: { tokenAddress: token, poolId: pool?.id ?? null, gasEstimate: String(gasEstimate) },
        launchFile: { ...plan.file },
        warnings: plan.warnings,
        ...describe(pool?.currency ?? plan.quote.address),
      });
    },
  });
  return answer as Launched;
}
