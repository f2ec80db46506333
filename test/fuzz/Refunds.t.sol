// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Crowd} from "../support/Crowd.sol";
import {FamilyFixture} from "../support/FamilyFixture.sol";

/// @notice Buys and refunds in any order. `Crowd` holds the checks.
/// forge-config: default.fuzz.runs = 64
contract RefundsFuzzTest is FamilyFixture {
    Crowd private crowd;

    function setUp() public override {
        super.setUp();
        crowd = Crowd(vm.deployCode("Crowd.sol:Crowd", abi.encode(desk)));
    }

    function testFuzz_everyBuyerCanRefundInAnyOrder(uint256 seed) public {
        _play(seed);
        crowd.refundAll(seed);
    }

    function testFuzz_nothingIsStrandedAfterGraduation(uint256 seed) public {
        _play(seed);
        crowd.graduate();
    }

    function _play(uint256 seed) private {
        crowd.open(uint256(keccak256(abi.encode(seed))));
        for (uint256 i = 0; i < 60; ++i) {
            crowd.step(uint256(keccak256(abi.encode(seed, i))));
            crowd.check();
        }
    }
}
