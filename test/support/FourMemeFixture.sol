// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Front} from "./Desk.sol";
import {FamilyFixture} from "./FamilyFixture.sol";
import {ALICE, CALL_GAS_CAP, NATIVE, PLENTY} from "./Types.sol";

/// @notice The TokenManager, called by the signatures that four.meme publishes.
/// @dev The figures are those of a purchase on BNB Chain, transaction 0x4f4e720a…9523, from QuickNode's copy-trading guide.
abstract contract FourMemeFixture is FamilyFixture {
    uint256 internal constant SOLD_BEFORE = 301_032_479.290666761e18;
    uint256 internal constant FUNDS = 0.0495 ether;
    uint256 internal constant AMOUNT = 4_397_589.923821429e18;
    uint256 internal constant COST = 49_009_900_990_099_006;
    uint256 internal constant FEE = 490_099_009_900_990;
    /// @dev A router's largest cut, 5% of `COST`.
    uint256 internal constant CUT = 2_450_495_049_504_950;

    function setUp() public virtual override {
        super.setUp();
        plan.front = Front.Manager;
    }

    /// @notice A curve that raises 18, where the recorded purchase found it. Alice holds all that is sold.
    function _startBeforePurchase(address quote) internal {
        (plan.quote, plan.raise) = (quote, 18e18);
        _start();
        _buyAmount(ALICE, SOLD_BEFORE);
    }

    function _buyAmount(address trader, uint256 amount) internal {
        vm.prank(trader);
        manager.buyToken{value: plan.quote == NATIVE ? PLENTY : 0, gas: CALL_GAS_CAP}(token, amount, PLENTY);
    }

    function _send(address caller, address target, uint256 value, string memory signature, bytes memory args) internal {
        vm.prank(caller);
        // solhint-disable-next-line avoid-low-level-calls
        (bool success, bytes memory reason) =
            target.call{value: value}(bytes.concat(bytes4(keccak256(bytes(signature))), args));
        assertTrue(success, string.concat(signature, " ", vm.toString(reason)));
    }

    function _expectText(bytes memory text) internal {
        vm.expectRevert(abi.encodeWithSignature("Error(string)", text));
    }
}
