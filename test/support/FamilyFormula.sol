// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";

/// @notice four.meme's curve and the quadratic one from their published descriptions, sharing no code with the contracts.
library FamilyFormula {
    uint256 internal constant T0 = uint256(78_400e24) / 73;

    function fourMemeFunds(uint256 raise, uint256 sold) internal pure returns (uint256) {
        uint256 product = (raise * 25 / 73e9) * (T0 / 1e9) * 1e18;
        return product / (T0 - sold) - product / T0;
    }

    /// @dev raise * (s^3 - a^3) / (b^3 - a^3) for a supply s from a = 200 to b = 1,000 million, rounded down. The
    /// difference of cubes is factored.
    function quadraticReserve(uint256 raise, uint256 sold) internal pure returns (uint256) {
        uint256 supply = 2e26 + sold;
        return Math.mulDiv(Math.mulDiv(supply * supply + supply * 2e26 + 4e52, sold, 992e26), raise, 1e52);
    }

    /// @dev The slope of `quadraticReserve`, times `PRICE_SCALE`.
    function quadraticPrice(uint256 raise, uint256 sold) internal pure returns (uint256) {
        return Math.mulDiv(3 * raise, (2e26 + sold) ** 2, 992e33);
    }
}
