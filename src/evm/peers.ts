// Other launchpads' contracts, by chain id.

export const FLAP_PORTALS: Readonly<Record<number, string>> = {
  56: "0xe2cE6ab80874Fa9Fa2aAE65D277Dd6B8e65C9De0",
  97: "0x5bEacaF7ABCbB3aB280e80D007FD31fcE26510e9",
};

/** four.meme's Helper3, which names the manager of each token. */
export const FOUR_MEME_HELPERS: Readonly<Record<number, string>> = {
  56: "0xF251F83e40a78868FcfA3FA4599Dad6494E46034",
  8453: "0x1172FABbAc4Fe05f5a5Cebd8EBBC593A76c42399",
  42_161: "0x02287dc3CcA964a025DAaB1111135A46C10D3A57",
};

/** Its second TokenManager and its first. */
export const FOUR_MEME_MANAGERS: Readonly<Record<number, readonly string[]>> = {
  56: ["0x5c952063c7fc8610FFDB798152D69F0B9550762b", "0xEC4549caDcE5DA21Df6E6422d448034B5233bFbC"],
};

export const PANCAKE_V2_ROUTERS: Readonly<Record<number, string>> = {
  56: "0x10ED43C718714eb63d5aA57B78B54704E256024E",
};

/** Where both send their graduates. */
export const PANCAKE_V2_FACTORIES: Readonly<Record<number, string>> = {
  56: "0xcA143Ce32Fe78f1f7019d7d551a6402fC5350c73",
  97: "0x6725F303b657a9451d8BA641348b6761A6CC7a17",
};

/** Flap's own FlapAIProvider, by chain id. */
export const FLAP_ORACLES: Readonly<Record<number, string>> = {
  56: "0xaEe3a7Ca6fe6b53f6c32a3e8407eC5A9dF8B7E39",
  97: "0xFfddcE44e8cFf7703Fd85118524bfC8B2f70b744",
};
