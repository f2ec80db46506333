// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {SUPPLY} from "./Types.sol";

library CurveLimits {
    /// @notice The range of `r` that raises from 100 to 2^100 of the quote's smallest unit. It can be empty.
    function acceptedR(uint8 decimals, uint96 h, uint96 threshold) internal pure returns (uint256 least, uint256 most) {
        (uint256 left, uint256 unit) = (SUPPLY + h - threshold, 10 ** uint256(decimals));
        least = Math.max(1e12, 99e18 * left / (threshold * unit) + 1);
        most = Math.min(type(uint96).max, Math.mulDiv((1 << 100) * 1e18 / unit, left, threshold));
    }
}
