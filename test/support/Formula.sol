// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {FlapCurve} from "../../contracts/curve/FlapCurve.sol";
import {PRICE_SCALE, SUPPLY} from "./Types.sol";

/// @notice The curve in closed form, sharing no arithmetic with the contracts.
library Formula {
    /// @dev r * sold / (supply + h - sold), rounded up to 18 decimals and then to the quote's.
    function reserve(FlapCurve.Curve memory curve, uint256 sold) internal pure returns (uint256) {
        uint256 wad = Math.mulDiv(curve.r, sold, SUPPLY + curve.h - sold, Math.Rounding.Ceil);
        return Math.mulDiv(wad, 10 ** curve.decimals, 1e18, Math.Rounding.Ceil);
    }

    /// @dev The slope of `reserve`, times `PRICE_SCALE`.
    function price(FlapCurve.Curve memory curve, uint256 sold) internal pure returns (uint256) {
        uint256 all = SUPPLY + curve.h;
        return Math.mulDiv(curve.r * all, PRICE_SCALE / 1e18 * 10 ** curve.decimals, (all - sold) ** 2);
    }
}
