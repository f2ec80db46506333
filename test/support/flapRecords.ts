// Figures from Flap's Portal on BNB Chain, as others captured and published them on GitHub.

export const BNB_CURVE = {
  shape: "flap",
  r: 6140000000000000000n,
  h: 107036752000000000000000000n,
  k: 6797205657280000000000000000n,
  decimals: 18,
};
export const THRESHOLD = 800000000000000000000000000n;

/** achomadafaka/sniper-public, `eth_call` results for a token with a fee and a tax of 100 bps each. */
export const SIMULATIONS = {
  supply: 52272443043027083493254115n,
  reserve: 304288643025442896n,
  price: 6109695396n,
  buys: [
    [10000000000000000n, 1601572398443673817714856n],
    [100000000000000000n, 15799807669443017736724662n],
    [1000000000000000000n, 139228022033988030415539485n],
  ],
  sells: [
    [10000000000000000000000n, 59874447230422n],
    [100000000000000000000000n, 598693388006412n],
    [1000000000000000000000000n, 5981830240505236n],
  ],
};

/** achomadafaka/sniper-public, transaction 0x1d88cd3e…ddcc, with the same fee and tax. */
export const LAUNCH = {
  portal: "0xe2cE6ab80874Fa9Fa2aAE65D277Dd6B8e65C9De0",
  implementation: "0x024f18294970B5c76c0691b87f138A0317156422",
  salt: "0x82c4a9470f939e907ceed83175bf6a9ed28e16adf54c85b320bca2988c69d5fa",
  token: "0x1E2aBe662b86ba6a171045f6B1E2746b62667777",
  paid: 200000000000000000n,
  tokens: 34245455080808080808080808n,
  fee: 2000000000000000n,
  price: 5906088181n,
  progress: 12251466488599348n,
};

/** achomadafaka/sniper-public, transaction 0x9416514b…fee1, a sale of that token. */
export const SALE = {
  supplyAfter: 82419220137090545891235580n,
  tokens: 9524577198059481306993673n,
  received: 61000668703544502n,
  fee: 622455803097392n,
  price: 6474509089n,
  progress: 30872165547538061n,
};

/** kryptoxerk-dot/kaiba-ultimate-agent-public, and KyberNetwork/kyberswap-dex-lib for the last. */
export const STATES = [
  {
    curve: BNB_CURVE,
    supply: 396709951127226918158114618n,
    reserve: 3429124590158115449n,
    price: 13471439594n,
    progress: 214345943885480238n,
  },
  {
    curve: { ...BNB_CURVE, r: 3837000000000000000000n, k: 4247700017424000000000000000000n },
    supply: 0n,
    reserve: 0n,
    price: 3466009590980n,
    progress: 0n,
  },
  {
    curve: {
      shape: "flap",
      r: 5685925930000000000n,
      h: 107036751000000000000000000n,
      k: 6294528967973853430000000000n,
      decimals: 18,
    },
    supply: 356411072277789739739740347n,
    reserve: 2699783680533211615n,
  },
];
