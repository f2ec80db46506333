/** In the order of the contracts' `Venue`. */
export const VENUES = ["uniswapV2", "uniswapV3", "pancakeV3", "uniswapV4"] as const;

/** The contracts' `Venue.UniswapV2Taxed`, where the Portal sends tax tokens. */
export const TAXED_VENUE = 4;

export type Venue = (typeof VENUES)[number];

export const VENUE_FACTS: Record<Venue, { title: string; poolFeeBps: number }> = {
  uniswapV2: { title: "Uniswap V2", poolFeeBps: 30 },
  uniswapV3: { title: "Uniswap V3", poolFeeBps: 100 },
  pancakeV3: { title: "PancakeSwap V3", poolFeeBps: 100 },
  uniswapV4: { title: "Uniswap V4", poolFeeBps: 100 },
};
