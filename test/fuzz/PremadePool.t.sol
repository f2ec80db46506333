// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {TickMath} from "@uniswap/v4-core/src/libraries/TickMath.sol";
import {Markets} from "../support/Markets.sol";

contract PremadePoolFuzzTest is Markets {
    function testFuzz_anEmptyV3PoolAtAnyPriceIsUsed(uint8 market, uint96 threshold, uint24 tick) public {
        _enter(4 + market % 8, _threshold(threshold));
        outsider.createPoolAtRoot(pool, TickMath.getSqrtPriceAtTick(int24(tick % 1_774_544) - 887_272));
        _graduate(token);
        probe.assertGraduated(token, IN_POOL);
        probe.assertUnsoldAccountedFor(token);
    }

    function testFuzz_noBidsBlockTheOpeningOrDrainIt(uint8 market, uint96 threshold, uint32[3] memory bids) public {
        _enter(4 + market % 8, _threshold(threshold));
        uint256 price = probe.lastPrice(token);
        (uint256 pairedTokens, uint256 pairedQuote) = probe.pairable(token);
        outsider.createPoolAtPrice(pool, price * 1e6);
        for (uint256 i = 0; i < bids.length; ++i) {
            uint256 seed = uint256(keccak256(abi.encode(bids[i], i)));
            int24 from = int24(uint24(uint8(seed))) - 50;
            outsider.bid(
                pool, price, from, from + 1 + int24(uint24(uint8(seed >> 8))), 8 * pairedQuote >> (seed >> 16) % 12
            );
        }
        _graduate(token);

        probe.assertGraduated(token, probe.stageOf(token) == IN_BACKUP ? IN_BACKUP : IN_POOL);
        probe.assertUnsoldAccountedFor(token);
        // Liquidity is sqrt(tokens * quote), and tokens sold to bids at a fair price come back as quote.
        assertGe(probe.lockedLiquidity(token) ** 2, pairedTokens * pairedQuote * 99 / 100);
    }

    function testFuzz_noDonationSkewsAV2Pair(uint8 market, uint96 threshold, uint104 synced, uint128 skimmable) public {
        _enter(market % 4, _threshold(threshold));
        outsider.createPool(pool);
        outsider.donate(pool, synced, true);
        outsider.donate(pool, skimmable, false);
        _graduate(token);

        probe.assertGraduated(token, IN_POOL);
        probe.assertUnsoldAccountedFor(token);
        (, uint256 pooled) = dexes.holdings(pool);
        uint256 bids = _balance(quote, address(dexes.poolManager()));
        assertEq(pooled + bids + ledger.deposited(token, quote), probe.raise(token) + synced + skimmable);
    }
}
