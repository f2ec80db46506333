// Who gets the supply and the fees.
import { getAddress } from "ethers";
import type { AllocationInput } from "../../../launch/extraFields.js";
import type { Recipient } from "../../../launch/fields.js";
import { formatAmount } from "../../../math/decimal.js";
import { WAD, sum } from "../../../math/integers.js";
import type { ApiError } from "../../rest/errors.js";
import type { DopplerRequest } from "./request.js";
import type { EffectiveConfig } from "./results.js";
import { broken, percentsOf, positive } from "./units.js";

const DEFAULT_LOCK = 90 * 86_400;
const PROTOCOL_SHARE = WAD / 20n;
const MAX_BENEFICIARIES = 10;

export interface Supply {
  supply: string;
  allocations: AllocationInput[];
  effective: Pick<EffectiveConfig, "tokensForSale" | Extract<keyof EffectiveConfig, `allocation${string}`>>;
}

export function supplyOf({ economics, userAddress }: DopplerRequest): Supply {
  const wrong = (field: string, message: string): ApiError =>
    broken(`economics.${field}`, message, "INVALID_ECONOMICS");
  const {
    recipients = [],
    recipientAddress,
    mode = "vest",
    cliffDurationSeconds: cliff = 0,
    ...lock
  } = economics.allocations ?? {};
  const total = positive("economics.totalSupply", economics.totalSupply);
  const amounts = recipients.map(({ amount }, i) => positive(`economics.allocations.recipients[${i}].amount`, amount));
  const repeated = indexOfRepeat(recipients);
  if (repeated >= 0) throw wrong(`allocations.recipients[${repeated}].address`, "Is a duplicate");

  const forSale = economics.tokensForSale
    ? positive("economics.tokensForSale", economics.tokensForSale)
    : total - sum(amounts);
  const allocated = total - forSale;
  if (allocated < 0n) throw wrong("tokensForSale", "Cannot exceed totalSupply");
  if (forSale * 5n < total) throw wrong("tokensForSale", "Has to be at least 20% of totalSupply");
  if (recipients.length > 0 && sum(amounts) !== allocated)
    throw wrong(
      "allocations.recipients",
      `The amounts have to sum to totalSupply - tokensForSale, which is ${allocated}`,
    );
  if (allocated === 0n && economics.allocations)
    throw wrong("allocations", "Needs tokensForSale to be less than totalSupply");
  if (recipients.length > 0 && recipientAddress)
    throw wrong("allocations.recipientAddress", "Cannot go with recipients");
  const duration = lock.durationSeconds ?? (mode === "unlock" ? 0 : DEFAULT_LOCK);
  if ((mode === "unlock") !== (duration === 0))
    throw wrong("allocations.durationSeconds", `Has to be ${duration ? "" : "above "}zero in the mode ${mode}`);
  if (cliff > duration) throw wrong("allocations.cliffDurationSeconds", "Cannot exceed durationSeconds");

  const only = { address: recipientAddress ?? userAddress, amount: String(allocated) };
  const all = recipients.length > 0 || allocated === 0n ? recipients : [only];
  // Doppler's duration includes the cliff. A vault pays nothing until its end.
  const times = mode === "vault" ? { cliff: duration } : { cliff, vesting: duration - cliff };
  return {
    supply: formatAmount(total, 18),
    allocations: all.map(({ address, amount }) => ({ address, amount: formatAmount(BigInt(amount), 18), ...times })),
    effective: {
      tokensForSale: String(forSale),
      allocationAmount: String(allocated),
      allocationRecipient: (all[0] ?? only).address,
      allocationRecipients: all,
      allocationLockMode: allocated === 0n ? "none" : mode,
      allocationLockDurationSeconds: allocated === 0n ? 0 : duration,
    },
  };
}

/** The protocol's owner has at least 5%, and is added with that where the request leaves it out. */
export function recipientsOf(
  { feeBeneficiaries = [], userAddress }: DopplerRequest,
  protocolOwner: string,
): Recipient[] {
  const code = "INVALID_FEE_BENEFICIARIES";
  const isOwner = ({ address }: { address: string }): boolean => getAddress(address.toLowerCase()) === protocolOwner;
  const repeated = indexOfRepeat(feeBeneficiaries);
  if (repeated >= 0) throw broken(`feeBeneficiaries[${repeated}].address`, "Is a duplicate", code);
  const given = feeBeneficiaries.map(({ address, sharesWad }, i) => ({
    address,
    share: positive(`feeBeneficiaries[${i}].sharesWad`, sharesWad),
  }));
  if (given.length === 0)
    given.push({ address: userAddress, share: isOwner({ address: userAddress }) ? WAD : WAD - PROTOCOL_SHARE });

  const own = given.find(isOwner);
  if (own && own.share < PROTOCOL_SHARE)
    throw broken("feeBeneficiaries", `The protocol owner, ${protocolOwner}, needs at least 5%`, code);
  if (!own && sum(given.map(({ share }) => share)) !== WAD - PROTOCOL_SHARE) {
    const message = `Without the protocol owner, ${protocolOwner}, the shares have to sum to ${WAD - PROTOCOL_SHARE}, which is 95%`;
    throw broken("feeBeneficiaries", message, code);
  }
  const all = own ? given : [...given, { address: protocolOwner, share: PROTOCOL_SHARE }];
  if (all.length > MAX_BENEFICIARIES)
    throw broken("feeBeneficiaries", `Can be ${MAX_BENEFICIARIES} at most, with the protocol owner`, code);
  const shares = percentsOf(
    "feeBeneficiaries",
    all.map(({ share }) => share),
    code,
  );
  return all.map(({ address }, i) => ({ address, share: shares[i] as string }));
}

export function isGoverned({ governance = false }: DopplerRequest): boolean {
  const { enabled, mode } = typeof governance === "boolean" ? { enabled: governance, mode: undefined } : governance;
  if (mode === undefined || (mode === "default") === enabled) return enabled;
  throw broken(
    "governance.mode",
    'Has to be "default" when enabled, and "noOp" when not',
    "GOVERNANCE_MODE_UNSUPPORTED",
  );
}

function indexOfRepeat(entries: { address: string }[]): number {
  return entries.map(({ address }) => address.toLowerCase()).findIndex((address, i, all) => all.indexOf(address) < i);
}
