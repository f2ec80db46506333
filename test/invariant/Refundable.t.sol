// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {StdInvariant} from "forge-std/StdInvariant.sol";
import {Crowd} from "../support/Crowd.sol";
import {FamilyFixture} from "../support/FamilyFixture.sol";

/// @notice Plays a `Crowd`, and every so often graduates its curve and opens another.
contract CrowdHandler {
    uint256 private constant PACE = 45;

    Crowd private immutable CROWD;

    uint256 private _calls;

    constructor(Crowd crowd) {
        CROWD = crowd;
    }

    function act(uint256 seed) external {
        seed = uint256(keccak256(abi.encode(seed, ++_calls)));
        if (_calls % PACE != 0) return CROWD.step(seed);
        CROWD.graduate();
        CROWD.open(seed);
    }
}

/// forge-config: default.invariant.runs = 16
/// forge-config: default.invariant.include_storage = false
/// forge-config: default.invariant.include_push_bytes = false
/// forge-config: default.invariant.shrink_run_limit = 200
contract RefundableInvariantTest is FamilyFixture, StdInvariant {
    Crowd private crowd;

    function setUp() public override {
        super.setUp();
        crowd = Crowd(vm.deployCode("Crowd.sol:Crowd", abi.encode(desk)));
        crowd.open(1 << 8);
        targetContract(address(new CrowdHandler(crowd)));
    }

    /// forge-config: default.fuzz.seed = "0x9"
    function invariant_I9_everyBuyerCanBeRefundedAndBalancesAddUpToTheSupply() public {
        crowd.check();
        uint256 snapshot = vm.snapshotState();
        crowd.refundAll(address(crowd.token()).balance);
        vm.revertToStateAndDelete(snapshot);
    }
}
