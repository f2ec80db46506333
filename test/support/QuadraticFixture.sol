// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {LockingToken} from "../../contracts/curve/quadratic/LockingToken.sol";
import {QuadraticToken} from "../../contracts/curve/quadratic/QuadraticToken.sol";
import {Front} from "./Desk.sol";
import {FamilyFixture} from "./FamilyFixture.sol";
import {CALL_GAS_CAP} from "./Types.sol";

/// @notice The quadratic curves, by the functions that SuperMeme's documents name.
abstract contract QuadraticFixture is FamilyFixture {
    uint256 internal constant MILLION = 1_000_000e18;

    /// @dev The last log line names the kind that failed.
    modifier onEachKind() {
        for (uint256 i = 2; i < 5; ++i) {
            emit log_named_uint("front", i);
            _startKind(Front(i));
            _;
        }
    }

    /// @notice A locking curve gets a lock of one day.
    function _startKind(Front front) internal {
        (plan.front, plan.lockTime) = (front, front == Front.Locking ? 1 days : 0);
        _start();
    }

    /// @notice Makes one call, so it can follow `expectRevert`.
    /// @return paid What the buyer is out of pocket.
    function _buyTokens(address buyer, uint256 amount) internal returns (uint256 paid) {
        if (buyer.balance < 100 ether) vm.deal(buyer, 100 ether);
        paid = buyer.balance;
        vm.prank(buyer);
        QuadraticToken(token).buyTokens{value: 100 ether, gas: CALL_GAS_CAP}(amount);
        return paid - buyer.balance;
    }

    function _vote(address voter) internal {
        vm.prank(voter);
        LockingToken(token).sendToDex{gas: CALL_GAS_CAP}();
    }

    /// @notice Holders 0 to 4 buy 90 million each, which is just enough to open the vote.
    function _openVote() internal {
        for (uint256 i = 0; i < 5; ++i) {
            _buyTokens(_holder(i), 90 * MILLION);
        }
    }

    function _passVote() internal {
        for (uint256 i = 0; i < 5; ++i) {
            _vote(_holder(i));
        }
    }

    function _withdrawReward(address voter, address to) internal returns (uint256) {
        vm.prank(voter);
        return LockingToken(token).withdrawReward(to);
    }

    function _holder(uint256 index) internal pure returns (address) {
        return address(uint160(0xC0000 + index));
    }

    /// @notice The default curve's reserve by SuperMeme's formula, rounded up.
    function _reserveAt(uint256 millionsSold) internal pure returns (uint256) {
        return (((200 + millionsSold) ** 3 - 200 ** 3) * 1e18 + 248e6 - 1) / 248e6;
    }

    function _feeOn(uint256 amount) internal pure returns (uint256) {
        return (amount + 99) / 100;
    }
}
