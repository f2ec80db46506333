import { getAddress } from "ethers";
import { readAsset } from "../../../evm/assets.js";
import { ledgerOf } from "../../../evm/connect.js";
import { findLaunchpad } from "../../../evm/launchpads.js";
import { planLaunchOnChain } from "../../../evm/plan.js";
import { VENUE_ADDRESSES } from "../../../evm/venues.js";
import { findNetwork } from "../../../launch/networks.js";
import { LaunchFileError } from "../../../launch/problems.js";
import type { LaunchInput } from "../../../launch/schema.js";
import { type Asset, NATIVE } from "../../../launch/terms.js";
import { refusal } from "../../rest/errors.js";
import { type Api, type EvmChain, evmChainOf } from "../context.js";
import type { Keep } from "../idempotency.js";
import { launchOnEvm } from "../launchEvm.js";
import { isGoverned, recipientsOf, supplyOf } from "./economics.js";
import { inRequest } from "./fields.js";
import type { Prices } from "./prices.js";
import type { DopplerRequest } from "./request.js";
import type { Launched } from "./results.js";
import { checkMigration, saleOf } from "./sale.js";
import { broken, inQuote } from "./units.js";

/** Translates Doppler's request into a launch file, and launches that. */
export async function createLaunch(
  api: Api,
  prices: Prices,
  request: DopplerRequest,
  keep: Keep<Launched>,
): Promise<Launched> {
  const chain = evmChainOf(api, request.chainId);
  const { gantry, settings } = chain;
  const [{ supply, allocations, effective }, governance] = [supplyOf(request), isGoverned(request)];
  checkMigration(request);
  const recipients = recipientsOf(request, settings.protocolOwner ?? (await ledgerOf(gantry, "launch").treasury()));
  const quote = await quoteOf(chain, request);
  const price = request.pricing?.numerairePriceUsd ?? (await prices.of(chain, quote));
  const { sale, fees, unused, initializer } = saleOf(request, {
    cap: (usd) => inQuote(usd, price, quote.decimals),
    v3Venue: findNetwork(gantry.chainId)?.v3Venue ?? "uniswapV3",
  });
  const { name, symbol, tokenURI: metadata } = request.tokenMetadata;
  const file: LaunchInput = {
    name,
    symbol,
    metadata,
    supply,
    quote: quote.address === NATIVE ? "native" : quote.address,
    sale,
    fees: { ...fees, recipients, referrer: request.integrationAddress },
    allocations,
    governance,
    addressSuffix: "",
  };
  const plan = await planLaunchOnChain(gantry, JSON.stringify(file)).catch((error: unknown) => {
    if (!(error instanceof LaunchFileError)) throw error;
    throw refusal(
      422,
      "INVALID_REQUEST",
      error.problems.map((problem) => inRequest(request, problem)),
    );
  });
  return launchOnEvm(chain, plan, keep, (numeraireAddress) => ({
    effectiveConfig: {
      ...effective,
      numeraireAddress,
      numerairePriceUsd: price,
      feeBeneficiariesSource: request.feeBeneficiaries?.length ? "request" : "default",
      initializer,
    },
    warnings: [...plan.warnings, ...unused.map((field) => `${field} has no effect on Gantry.`)],
  }));
}

/** Doppler names the native coin by its wrapped token. Only the network's table gives a symbol that a price can rest on. */
async function quoteOf({ gantry, settings }: EvmChain, { pairing }: DopplerRequest): Promise<Asset> {
  const network = findNetwork(gantry.chainId);
  const named = getAddress((pairing?.numeraireAddress ?? settings.defaultNumeraireAddress ?? NATIVE).toLowerCase());
  if (named === NATIVE || (network && named === VENUE_ADDRESSES[network.name].WETH))
    return { address: NATIVE, symbol: gantry.nativeSymbol, decimals: 18 };
  const listed = network?.markets.find(({ address }) => address === named);
  if (listed) return listed;
  const { r } = await (await findLaunchpad(gantry, "MulticurveLaunchpad")).getMarket(named);
  if (r === 0n) throw broken("pairing.numeraireAddress", "Is not a quote asset of this deployment");
  return { ...(await readAsset(gantry, named)), symbol: "" };
}
