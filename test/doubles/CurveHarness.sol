// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Trade} from "../../contracts/curve/Trade.sol";
import {FlapCurve} from "../../contracts/curve/FlapCurve.sol";

/// @notice Exposes `FlapCurve`, so that the TypeScript arithmetic can be compared with it.
contract CurveHarness {
    using FlapCurve for FlapCurve.Curve;

    struct Case {
        FlapCurve.Curve curve;
        uint256 supply;
        uint256 threshold;
        uint256 rate;
        uint256 quoteIn;
        uint256 tokensIn;
    }

    function evaluate(Case[] memory cases) external pure returns (uint256[11][] memory results) {
        results = new uint256[11][](cases.length);
        for (uint256 i = 0; i < cases.length; ++i) {
            Case memory c = cases[i];
            uint256[11] memory result = results[i];
            Trade memory trade = c.curve.buy(c.supply, c.threshold, c.quoteIn, c.rate);
            (result[0], result[1], result[2]) = (trade.quote, trade.tokens, trade.fee);
            result[3] = c.curve.price(trade.supply);
            trade = c.curve.sell(c.supply, c.tokensIn, c.rate);
            (result[4], result[5], result[6]) = (trade.quote, trade.fee, c.curve.price(trade.supply));
            result[7] = c.curve.reserveUp(c.supply);
            result[8] = c.curve.progress(c.supply, c.threshold);
            result[9] = c.curve.priceX128(c.threshold);
            result[10] = c.curve.k();
        }
    }
}
