import { EVENTS } from "./events.js";

/**
 * The source of a QuickNode filter, for blocks with receipts. It passes on each curve trade that a wallet has sent or
 * is named in. That is only a hint: the bot reads the receipt itself.
 */
export function filterSource(wallets: string[], contracts: string[]): string {
  const list = (addresses: string[]): string =>
    JSON.stringify(
      addresses.map((address) => address.toLowerCase()),
      null,
      2,
    );
  const events = Object.entries(EVENTS).map(([topic, layout]) => `  "${topic}": ${JSON.stringify(layout)},`);
  return `// From "gantry copytrade filter".
const WALLETS = ${list(wallets)};
const CONTRACTS = ${list(contracts)};
// By topic: which word of the data holds what. Null is the emitter for a token, and the first topic for an account.
const EVENTS = {
${events.join("\n")}
};

// Strangers can name a wallet in any number of logs, and a delivery has to stay under the bot's limit of 1 MiB.
const MAX_LOGS = 4;
const MAX_TRADES = 400;

function decode(log) {
  const event = EVENTS[(log.topics || [])[0]];
  const contract = String(log.address).toLowerCase();
  if (!event || log.removed || (event.token !== null && !CONTRACTS.includes(contract))) return null;
  const words = String(log.data).slice(2).match(/.{64}/g) || [];
  if (words.length <= event.cost || (event.account === null && !log.topics[1])) return null;
  const address = (word) => "0x" + String(word).slice(-40).toLowerCase();
  return {
    contract,
    side: event.side,
    token: event.token === null ? contract : address(words[event.token]),
    buyer: address(event.account === null ? log.topics[1] : words[event.account]),
    amount: BigInt("0x" + words[event.amount]).toString(),
    cost: BigInt("0x" + words[event.cost]).toString(),
  };
}

function main(payload) {
  const own = [];
  const others = [];
  for (const { block, receipts } of [].concat(payload.data || [])) {
    for (const receipt of receipts || []) {
      const decoded = (receipt.logs || []).map(decode).filter(Boolean);
      for (const wallet of decoded.length > 0 ? WALLETS : []) {
        const isOwn = String(receipt.from).toLowerCase() === wallet;
        // Any contract can log a quadratic curve's event, so that counts only in the wallet's own transaction.
        const logs = decoded.filter((log) => isOwn || (log.buyer === wallet && CONTRACTS.includes(log.contract))).slice(0, MAX_LOGS);
        if (logs.length === 0) continue;
        const { transactionHash, blockNumber, from, to, status } = receipt;
        const blockTimestamp = Number(block.timestamp);
        (isOwn ? own : others).push({ transactionHash, blockNumber, blockTimestamp, buyer: wallet, contract: logs[0].contract, from, to, status, logs });
      }
    }
  }
  const trades = own.concat(others).slice(0, MAX_TRADES);
  return trades.length > 0 ? { trades } : null;
}`;
}
