// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {StdAssertions} from "forge-std/StdAssertions.sol";
import {QuadraticCurve} from "../../contracts/curve/quadratic/QuadraticCurve.sol";
import {FamilyFormula} from "../support/FamilyFormula.sol";

contract QuadraticCurveFuzzTest is StdAssertions {
    function testFuzz_theReserveIsTheIntegralRoundedUp(uint256 raise, uint256 sold) public pure {
        (raise, sold) = (_raise(raise), sold % (8e26 + 1));
        uint256 floored = FamilyFormula.quadraticReserve(raise, sold);
        assertGe(QuadraticCurve.reserveUp(raise, sold), floored);
        assertLe(QuadraticCurve.reserveUp(raise, sold), floored + 1);
    }

    function testFuzz_anyRaiseIsMetExactly(uint256 raise) public pure {
        raise = _raise(raise);
        assertEq(QuadraticCurve.reserveUp(raise, 0), 0);
        assertEq(QuadraticCurve.reserveUp(raise, 8e26), raise);
    }

    function testFuzz_soldDownEqualsABinarySearch(uint256 raise, uint256 reserve) public pure {
        raise = _raise(raise);
        _assertSoldDown(raise, reserve % (raise + 1));
    }

    function test_soldDownEqualsABinarySearchAtBothEnds() public pure {
        uint80[3] memory raises = [1e15, 4e18, uint80(1e24)];
        for (uint256 i = 0; i < 9; ++i) {
            _assertSoldDown(raises[i / 3], i % 3);
            _assertSoldDown(raises[i / 3], raises[i / 3] - i % 3);
        }
        assertEq(QuadraticCurve.soldDown(4e18, type(uint256).max), 8e26);
    }

    function _assertSoldDown(uint256 raise, uint256 reserve) private pure {
        (uint256 low, uint256 high) = (0, 8e26);
        while (low < high) {
            uint256 middle = (low + high + 1) / 2;
            if (QuadraticCurve.reserveUp(raise, middle) <= reserve) low = middle;
            else high = middle - 1;
        }
        assertEq(QuadraticCurve.soldDown(raise, reserve), low);
        assertEq(QuadraticCurve.reserveUp(raise, low), reserve, "the reserve takes every whole value");
    }

    /// @dev From 1e15 to 1e24, each order of size about as likely as the next.
    function _raise(uint256 seed) private pure returns (uint256) {
        seed = uint256(keccak256(abi.encode(seed)));
        return 1e15 + (seed % (1e24 - 1e15 + 1) >> (seed >> 128) % 32);
    }
}
