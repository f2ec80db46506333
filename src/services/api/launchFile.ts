// Gantry's own launch file, for either chain. The service's account is the creator.
import { randomUUID } from "node:crypto";
import { planLaunchOnChain } from "../../evm/plan.js";
import { draftLaunch } from "../../launch/parse.js";
import type { Problem } from "../../launch/problems.js";
import { chainOf } from "../../launch/read.js";
import type { LaunchInput } from "../../launch/schema.js";
import { draftSolanaLaunch } from "../../launch/solana/parse.js";
import type { SolanaInput } from "../../launch/solana/schema.js";
import { NATIVE } from "../../launch/terms.js";
import { formatAmount } from "../../math/decimal.js";
import { unit } from "../../math/integers.js";
import { saleAddresses } from "../../solana/addresses.js";
import { planLaunchOnChain as planOnSolana } from "../../solana/launch.js";
import { post } from "../outbox/solana.js";
import { refusal } from "../rest/errors.js";
import { type Api, evmChainOf, solanaOf } from "./context.js";
import type { Launched } from "./doppler/results.js";
import type { Keep } from "./idempotency.js";
import { launchOnEvm } from "./launchEvm.js";
import { buildOwnLaunch } from "./launchSolana.js";

/** A longer one would keep the replica mining. */
const MAX_SUFFIX = 4;
const DEVNET_FIRST_BUY = 1000n * unit(9);

/** Checks what needs no chain, and returns what launches the file. */
export function acceptLaunchFile(
  api: Api,
  file: object,
  chainId: number | undefined,
): (keep: Keep<Launched>) => Promise<Launched> {
  const isSolana = chainOf(file) === "solana";
  const { problems } = isSolana ? draftSolanaLaunch(file as SolanaInput) : draftLaunch(file as LaunchInput);
  if (problems.length > 0) throw refusal(400, "INVALID_REQUEST", problems);
  return (keep) =>
    isSolana ? onSolana(api, file as SolanaInput, keep) : onEvm(api, file as LaunchInput, chainId, keep);
}

async function onEvm(
  api: Api,
  file: LaunchInput,
  chainId: number | undefined,
  keep: Keep<Launched>,
): Promise<Launched> {
  const chain = evmChainOf(api, chainId);
  const plan = await planLaunchOnChain(chain.gantry, file);
  if (plan.file.addressSuffix.length > MAX_SUFFIX)
    refuse({ field: "addressSuffix", message: `Can have ${MAX_SUFFIX} digits at most here.` });
  const firstBuy = { amount: plan.firstBuy?.maxAmountIn ?? 0n, decimals: 18, isNative: plan.quote.address === NATIVE };
  const own = checkCreator(api, chain, firstBuy, plan.file.fees.recipients);
  return launchOnEvm(chain, plan, keep, () => ({ warnings: [...plan.warnings, ...own] }));
}

async function onSolana(api: Api, file: SolanaInput, keep: Keep<Launched>): Promise<Launched> {
  const solana = solanaOf(api);
  const { outbox } = solana;
  const plan = await planOnSolana(outbox.gantry, file);
  const firstBuy = { amount: plan.firstBuyAmount, decimals: 9, isNative: plan.quote.address === null };
  const warnings = [...plan.warnings, ...checkCreator(api, solana, firstBuy, plan.file.fees.recipients)];
  const [bundle, key] = [await buildOwnLaunch(api, plan), `api:${randomUUID()}`];
  const sale = String(saleAddresses(outbox.gantry.programId, bundle.mint).sale);
  let answer: Launched | undefined;
  await post(outbox, {
    ...bundle,
    key,
    async alongside(trx, txHash) {
      await trx
        .insertInto("api_launches")
        .values({ chain: outbox.chain, tx_hash: txHash, outbox_key: key, token: bundle.mint, pool: sale })
        .execute();
      const launchId = `solana:${txHash}`;
      const predicted = { tokenAddress: bundle.mint, poolId: null };
      const launchFile = { ...plan.file };
      answer = await keep(trx, {
        launchId,
        chainId: "solana",
        txHash,
        statusUrl: `/v1/launches/${launchId}`,
        predicted,
        launchFile,
        warnings,
      });
    },
  });
  return answer as Launched;
}

/** Holds a first buy to the service's limit, and warns of what goes to the service's account. */
function checkCreator(
  { settings }: Api,
  { onDevnet }: { onDevnet: boolean },
  { amount, decimals, isNative }: { amount: bigint; decimals: number; isNative: boolean },
  recipients: unknown,
): string[] {
  const most = settings.maxFirstBuy ?? (onDevnet ? DEVNET_FIRST_BUY : 0n);
  if (amount > 0n && (!isNative || amount > most * unit(decimals - 9))) {
    refuse({
      field: "firstBuy",
      message: `The service would pay it, and spends at most ${formatAmount(most, 9)}, of the native coin.`,
    });
  }
  return [
    ...(amount > 0n ? ["The service's account pays the first buy, and gets its tokens."] : []),
    ...(recipients ? [] : ["The file has no fees.recipients, so the creator's fees go to the service's account."]),
  ];
}

function refuse(problem: Problem): never {
  throw refusal(422, "INVALID_LAUNCH", [problem]);
}
