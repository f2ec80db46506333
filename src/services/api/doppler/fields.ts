import type { Problem } from "../../../launch/problems.js";
import type { DopplerRequest } from "./request.js";

const CONFIG = "auction.curveConfig";

/** From a launch file's field to the request's, step by step. */
const RENAMES: [RegExp, string][] = [
  [/^(name|symbol)$/, "tokenMetadata.$1"],
  [/^metadata$/, "tokenMetadata.tokenURI"],
  [/^supply$/, "economics.totalSupply"],
  [/^quote$/, "pairing.numeraireAddress"],
  [/^allocations\[\d+\]\.(cliff|vesting)$/, "economics.allocations.durationSeconds"],
  [/^allocations(?=\[)/, "economics.allocations.recipients"],
  [/^allocations$/, "economics.tokensForSale"],
  [/^fees\.recipients/, "feeBeneficiaries"],
  [/^fees\.referrer$/, "integrationAddress"],
  [/^fees\.floor$/, `${CONFIG}.fee`],
  [/^fees\.schedule\.peak$/, "auction.initializer.startFee"],
  [/^fees\.schedule.*/, "auction.initializer.durationSeconds"],
  [/^fees\.rehype\.fee$/, "auction.initializer.config.customFee"],
  [/^fees\.rehype\.buybackTo$/, "auction.initializer.config.buybackDestination"],
  [/^sale\.startTime$/, "auction.initializer.startTime"],
  [/^sale\.(venue|graduateTo)$/, "auction.type"],
  [/^sale\.(duration|epochLength)$/, `${CONFIG}.$1Seconds`],
  [/^sale\.lookahead$/, `${CONFIG}.numPdSlugs`],
  [/^sale/, CONFIG],
  [/(marketCap\w+)$/, "$1Usd"],
  [/\.positions$/, ".numPositions"],
];

/** A problem of the translated file, under the name that its cause has in the request. */
export function inRequest({ auction, feeBeneficiaries }: DopplerRequest, { field, message }: Problem): Problem {
  let name = RENAMES.reduce((result, [from, to]) => result.replace(from, to), field);
  if (auction.type === "static") name = name.replace(/\.curves(\[\d\])?/, "");
  if (!feeBeneficiaries?.length) name = name.replace(/^feeBeneficiaries.*/, "userAddress");
  return { field: name, message };
}
