import {
  type Connection,
  type PublicKey,
  SystemProgram,
  TransactionMessage,
  VersionedTransaction,
} from "@solana/web3.js";
import type { Swapper } from "../../clients/bags/bags.js";
import { USDC } from "../../launch/solana/quotes.js";
import { toKey, tokenAccountOf } from "../../solana/addresses.js";
import { TOKEN_PROGRAMS, createAccountInstruction, transferInstruction } from "../../solana/spl.js";
import { solanaAccount } from "./genesis.js";

export const STAND_IN_DOLLARS_A_SOL = 150n;
const DEALER = 9;

/** A stand-in for Bags' swap: a devnet account buys SOL for USDC at a fixed price, in a transaction that it has signed. */
export function standInSwapper(connection: Connection): Swapper {
  const [dealer, mint, tokenProgram] = [solanaAccount(DEALER), toKey(USDC.address), TOKEN_PROGRAMS.spl];
  return {
    async quote(lamports) {
      const usdc = (lamports * STAND_IN_DOLLARS_A_SOL) / 1000n;
      const build = async (wallet: PublicKey): Promise<VersionedTransaction> => {
        const [from, to] = [
          tokenAccountOf(dealer.publicKey, mint, tokenProgram),
          tokenAccountOf(wallet, mint, tokenProgram),
        ];
        const instructions = [
          SystemProgram.transfer({ fromPubkey: wallet, toPubkey: dealer.publicKey, lamports }),
          createAccountInstruction({ payer: wallet, account: to, owner: wallet, mint, tokenProgram }),
          transferInstruction({ from, mint, to, owner: dealer.publicKey, tokenProgram }, usdc, USDC.decimals),
        ];
        const { blockhash: recentBlockhash } = await connection.getLatestBlockhash();
        const transaction = new VersionedTransaction(
          new TransactionMessage({ payerKey: wallet, recentBlockhash, instructions }).compileToV0Message(),
        );
        transaction.sign([dealer]);
        return transaction;
      };
      return { usdc, build };
    },
  };
}
