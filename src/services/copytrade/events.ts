// The trade events of every curve, as one table. The bot and its QuickNode filter both read logs by it.
import { type Log, dataSlice, getAddress, id } from "ethers";

/** Numbers are words of the log's data. A quadratic curve's token is the emitter, and its account the first topic. */
export interface Layout {
  side: "buy" | "sell";
  token: number | null;
  account: number | null;
  amount: number;
  cost: number;
}

const words = (count: number): string => Array.from({ length: count }, () => "uint256").join();
const [FOUR_MEME, FIRST_MANAGER] = [
  { token: 0, account: 1, amount: 3, cost: 4 },
  { token: 0, account: 1, amount: 2, cost: 3 },
];
const [FLAP, QUADRATIC] = [
  { token: 1, account: 2, amount: 3, cost: 4 },
  { token: null, account: null, amount: 0, cost: 1 },
];

/** By topic. */
export const EVENTS: Record<string, Layout> = {
  [id(`TokenPurchase(address,address,${words(6)})`)]: { side: "buy", ...FOUR_MEME },
  [id(`TokenSale(address,address,${words(6)})`)]: { side: "sell", ...FOUR_MEME },
  [id(`TokenPurchase(address,address,${words(3)})`)]: { side: "buy", ...FIRST_MANAGER },
  [id(`TokenSale(address,address,${words(3)})`)]: { side: "sell", ...FIRST_MANAGER },
  [id(`TokenBought(uint256,address,address,${words(4)})`)]: { side: "buy", ...FLAP },
  [id(`TokenSold(uint256,address,address,${words(4)})`)]: { side: "sell", ...FLAP },
  [id(`TokensBought(address,${words(5)})`)]: { side: "buy", ...QUADRATIC },
  [id(`TokensSold(address,${words(5)})`)]: { side: "sell", ...QUADRATIC },
  [id(`Refunded(address,${words(5)})`)]: { side: "sell", ...QUADRATIC },
};

export const TRANSFER = id("Transfer(address,address,uint256)");

export interface Logged {
  side: Layout["side"];
  venue: string;
  token: string;
  account: string;
  tokens: bigint;
  /** As the event has it. Only the Portal's includes the fee. */
  quote: bigint;
}

/** Any contract can emit these, so the caller has to know `venue`. */
export function tradeIn({ address, topics, data }: Pick<Log, "address" | "topics" | "data">): Logged | undefined {
  const layout = EVENTS[topics[0] ?? ""];
  if (!layout || data.length < 2 + 64 * (layout.cost + 1) || (layout.account === null && !topics[1])) return undefined;
  const word = (at: number): string => dataSlice(data, 32 * at, 32 * at + 32);
  return {
    side: layout.side,
    venue: address,
    token: layout.token === null ? address : addressIn(word(layout.token)),
    account: addressIn(layout.account === null ? (topics[1] as string) : word(layout.account)),
    tokens: BigInt(word(layout.amount)),
    quote: BigInt(word(layout.cost)),
  };
}

export function addressIn(word: string): string {
  return getAddress(dataSlice(word, 12));
}
