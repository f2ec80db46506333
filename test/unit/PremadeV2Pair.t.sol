// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Markets} from "../support/Markets.sol";
import {ALICE} from "../support/Types.sol";

contract PremadeV2PairTest is Markets {
    function test_aSkimmableDonationBecomesAFee() public on(V2) {
        _assertDonationBecomesAFee(probe.raise(token) / 3, 0);
    }

    function test_aSyncedDonationBecomesAFee() public on(V2) {
        _assertDonationBecomesAFee(0, probe.raise(token) / 3);
    }

    function test_bothKindsTogetherBecomeAFee() public on(V2) {
        _assertDonationBecomesAFee(probe.raise(token) * 2, probe.raise(token) * 50);
    }

    function test_aSyncedDonationThatFillsTheReserveBecomesAFee() public on(V2) {
        _assertDonationBecomesAFee(0, type(uint112).max);
    }

    function test_aDonationTooLargeToSyncBecomesAFee() public on(V2) {
        _assertDonationBecomesAFee(1 << 120, 2);
    }

    function test_donatedQuoteIsPairedWhereTokensWouldBeBurned() public {
        for (uint256 market = 0; market < 4; ++market) {
            _enter(market, 500_000_000e18);
            outsider.createPool(pool);
            outsider.donate(pool, probe.raise(token) * 10, true);
            _graduate(token);
            probe.assertGraduated(token, IN_POOL);
            (uint256 tokenAmount,) = dexes.holdings(pool);
            assertApproxEqRel(tokenAmount, 500_000_000e18, 1e9);
        }
    }

    function _assertDonationBecomesAFee(uint256 skimmable, uint256 synced) private {
        outsider.createPool(pool);
        outsider.donate(pool, synced, true);
        outsider.donate(pool, skimmable, false);
        _graduate(token);

        probe.assertGraduated(token, IN_POOL);
        probe.assertUnsoldAccountedFor(token);
        (, uint256 pairedQuote) = probe.pairable(token);
        (, uint256 quoteAmount) = dexes.holdings(pool);
        assertApproxEqRel(quoteAmount, pairedQuote, 1e9);
        assertEq(quoteAmount + ledger.deposited(token, quote), probe.raise(token) + skimmable + synced);

        uint256 locked = probe.lockedLiquidity(token);
        _sell(ALICE, token, 1e24);
        portal.collectFees(token);
        assertApproxEqRel(probe.lockedLiquidity(token), locked, 1e11, "the whole opening is principal");
    }
}
