import { requireAddress } from "../launch/address.js";
import { type Connection, ledgerOf, signerOf } from "./connect.js";
import { decoded } from "./errors.js";
import { type Sent, eventsOf, send, sentOf } from "./send.js";

export interface FeeAmounts {
  tokenAmount: bigint;
  quoteAmount: bigint;
}

export interface Claimable extends FeeAmounts {
  account: string;
  /** The account's part of every fee, out of 100,000,000. */
  share: number;
}

export interface ClaimResult extends FeeAmounts, Sent {
  token: string;
  account: string;
}

const WHOLE = 100_000_000n;

/** Collects a token's fees, from its curve and its pool, and pays the signer's share of them. */
export function claimFees(gantry: Connection, address: string): Promise<ClaimResult> {
  return decoded(async () => {
    const { portal } = gantry;
    const token = requireAddress(address, "token");
    const account = await signerOf(gantry).getAddress();
    const receipt = await send(gantry, await portal.claim.populateTransaction(token));
    const [paid] = eventsOf(receipt, portal, portal.filters.BeneficiaryClaimed);
    return {
      token,
      account,
      tokenAmount: paid?.tokenAmount ?? 0n,
      quoteAmount: paid?.ethAmount ?? 0n,
      ...sentOf(receipt),
    };
  });
}

/** What each of a token's payees, the treasury last, would get by claiming now. */
export function getClaimable(gantry: Connection, address: string): Promise<Claimable[]> {
  return decoded(async () => {
    const token = requireAddress(address, "token");
    const ledger = ledgerOf(gantry, "list fee shares");
    const { quote } = await gantry.portal.getSale(token);
    const [payees, treasury, uncollected, tokenTotal, quoteTotal] = await Promise.all([
      ledger.payeesOf(token),
      ledger.treasury(),
      gantry.portal.collectFees.staticCall(token),
      ledger.deposited(token, token),
      ledger.deposited(token, quote),
    ]);
    const treasuryShare = payees.reduce((rest, { share }) => rest - share, WHOLE);
    const accounts = new Set([...payees.map(({ account }) => account), treasury]);

    const claimable = async (account: string): Promise<Claimable> => {
      const own = payees.reduce((sum, payee) => sum + (payee.account === account ? payee.share : 0n), 0n);
      // The ledger rounds an account's own share and its share as the treasury apart.
      const shares = [own, account === treasury ? treasuryShare : 0n];
      const earned = (total: bigint): bigint => shares.reduce((sum, share) => sum + (total * share) / WHOLE, 0n);
      const due = async (asset: string, total: bigint, more: bigint): Promise<bigint> =>
        (await ledger.owed(token, asset, account)) + earned(total + more) - earned(total);
      const [tokenAmount, quoteAmount] = await Promise.all([
        due(token, tokenTotal, uncollected.tokenAmount),
        due(quote, quoteTotal, uncollected.quoteAmount),
      ]);
      return { account, share: Number(earned(WHOLE)), tokenAmount, quoteAmount };
    };
    return Promise.all([...accounts].map(claimable));
  });
}
