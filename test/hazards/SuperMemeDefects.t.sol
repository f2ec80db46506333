// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {QuadraticToken} from "../../contracts/curve/quadratic/QuadraticToken.sol";
import {RefundableToken} from "../../contracts/curve/quadratic/RefundableToken.sol";
import {ScriptedWallet} from "../doubles/ScriptedWallet.sol";
import {Front} from "../support/Desk.sol";
import {QuadraticFixture} from "../support/QuadraticFixture.sol";
import {ALICE, BOB, CREATOR, PLENTY, PRICE_SCALE, REFERRER} from "../support/Types.sol";

/// @notice Each defect of the curves in 0xRedKidd/supermeme-contracts, shown to be absent.
contract SuperMemeDefectsTest is QuadraticFixture {
    function test_thePoolDoesNotOpen59PercentAboveTheCurve() public onEachKind {
        _buyTokens(ALICE, 800 * MILLION);
        _assertOpenedAt(12_096_774_205 * PRICE_SCALE / 1e18);
    }

    function test_splittingABuyDoesNotRoundItsCostDown() public {
        _startKind(Front.Degen);
        for (uint256 i = 0; i < 50; ++i) {
            _buyTokens(ALICE, MILLION);
        }
        assertEq(token.balance - _fees(), _reserveAt(50));
    }

    function test_degen_aBuyThatOvershootsPaysOnlyForTheRemainder() public {
        _startKind(Front.Degen);
        _assertOvershootIsCut();
    }

    function test_refundable_aBuyIsClampedAtTheCap() public {
        _startKind(Front.Refundable);
        _assertOvershootIsCut();
    }

    function test_refundable_aRefundDoesNotLoopOverOwnAndLaterBuys() public {
        uint256[2] memory used;
        for (uint256 round = 0; round < 2; ++round) {
            _startKind(Front.Refundable);
            uint256 buys = round == 0 ? 2 : 100;
            for (uint256 i = 0; i < buys; ++i) {
                desk.buy(i % 2 == 0 ? ALICE : BOB, token, 2.02 ether / buys);
            }
            vm.prank(ALICE);
            RefundableToken(token).refund();
            used[round] = vm.lastCallGas().gasTotalUsed;
        }
        assertApproxEqRel(used[1], used[0], 0.01e18);
    }

    function test_refundable_overpaymentIsReturnedAndEarnsNoBonus() public {
        _startKind(Front.Refundable);
        assertEq(_buyTokens(ALICE, 100 * MILLION), _reserveAt(100) + _feeOn(_reserveAt(100)));
        assertEq(RefundableToken(token).paidBy(ALICE), _reserveAt(100));
    }

    function test_refundable_theLeastBuyIsEnforced() public {
        _startKind(Front.Refundable);
        _expect(RefundableToken.BelowMinimumBuy.selector, abi.encode(0.0009999 ether, 0.001 ether));
        desk.buy(ALICE, token, 0.0009999 ether);
        desk.buy(ALICE, token, 0.001 ether);
    }

    function test_refundable_ownAndRefundedBuysStrandNoTokensAndTheCapStays() public {
        _startKind(Front.Refundable);
        address[4] memory buyers = [ALICE, BOB, ALICE, CREATOR];
        for (uint256 i = 0; i < buyers.length; ++i) {
            _buyTokens(buyers[i], 190 * MILLION);
        }
        desk.sell(BOB, token, 0);
        desk.sell(ALICE, token, 0);
        assertEq(_balance(token, CREATOR) + QuadraticToken(token).remainingTokens(), 800 * MILLION);
        desk.buy(CREATOR, token, PLENTY);
        assertEq(_balance(token, CREATOR), 800 * MILLION);
    }

    function test_locking_votersPayIsDeductedOnce() public {
        _startKind(Front.Locking);
        _openVote();
        _passVote();
        for (uint256 i = 0; i < 5; ++i) {
            _withdrawReward(_holder(i), REFERRER);
        }
        factory.collectFees(token);
        assertEq(REFERRER.balance, 0.025 ether);
        assertEq(token.balance, 0);
    }

    function test_locking_aVoterThatRejectsEtherBlocksNothing() public {
        _startKind(Front.Locking);
        _openVote();
        ScriptedWallet wallet = _newWallet();
        _buyTokens(address(wallet), MILLION);
        wallet.refusePayments();
        _vote(address(wallet));
        for (uint256 i = 0; i < 4; ++i) {
            _vote(_holder(i));
        }
        assertEq(_withdrawReward(_holder(0), address(0)), 0.005 ether);
        assertEq(_withdrawReward(address(wallet), REFERRER), 0.005 ether);
    }

    function test_locking_fiveSmallWalletsCannotCarryTheVote() public {
        _startKind(Front.Locking);
        _buyTokens(ALICE, 450 * MILLION);
        for (uint256 i = 0; i < 5; ++i) {
            _buyTokens(_holder(i), MILLION);
        }
        _passVote();
        assertTrue(_stage() == ON_CURVE);
    }

    function test_locking_aFullCurveNeedsNoVote() public {
        _startKind(Front.Locking);
        _assertOvershootIsCut();
    }

    function _assertOvershootIsCut() private {
        _buyTokens(ALICE, 700 * MILLION);
        uint256 cost = 4 ether - _reserveAt(700);
        assertEq(_buyTokens(BOB, 300 * MILLION), cost + _feeOn(cost));
        assertEq(_balance(token, BOB), 100 * MILLION);
        assertTrue(_stage() != ON_CURVE);
    }
}
