// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {RefundableToken} from "../../contracts/curve/quadratic/RefundableToken.sol";
import {SellableToken} from "../../contracts/curve/quadratic/SellableToken.sol";
import {Front} from "../support/Desk.sol";
import {QuadraticFixture} from "../support/QuadraticFixture.sol";
import {Schedules} from "../support/Schedules.sol";
import {ALICE, BOB, CREATOR, PLENTY, REFERRER} from "../support/Types.sol";

contract RefundableTest is QuadraticFixture {
    function setUp() public override {
        super.setUp();
        _startKind(Front.Refundable);
    }

    function test_aRefundReturnsAllOfABuyersPaymentsLessTheFee() public {
        _buyTokens(ALICE, 100 * MILLION);
        _buyTokens(BOB, 100 * MILLION);
        _buyTokens(ALICE, 100 * MILLION);
        uint256 paid = _reserveAt(100) + _reserveAt(300) - _reserveAt(200);
        assertEq(RefundableToken(token).paidBy(ALICE), paid);
        assertEq(abi.encode(desk.sell(ALICE, token, 0)), abi.encode(200 * MILLION, paid * 99 / 100, _feeOn(paid)));
    }

    function test_aBuyerRefundsOnceAndCanNeverBuyAgain() public {
        _expect(RefundableToken.NothingToRefund.selector, abi.encode(ALICE));
        desk.sell(ALICE, token, 0);
        _buyTokens(ALICE, 100 * MILLION);
        desk.sell(ALICE, token, 0);
        _expect(RefundableToken.AlreadyRefunded.selector, abi.encode(ALICE));
        desk.sell(ALICE, token, 0);
        _expect(RefundableToken.AlreadyRefunded.selector, abi.encode(ALICE));
        _buyTokens(ALICE, 100 * MILLION);
    }

    function test_thereAreNoSells() public {
        _buyTokens(ALICE, 100 * MILLION);
        (bool success,) = _call(ALICE, token, abi.encodeCall(SellableToken.sellTokens, (MILLION, 0)));
        assertFalse(success);
    }

    /// @dev Without Alice's 0.5 the others' 1.5 reach a supply of cbrt(8e6 + 372e6) = 724.315644 million. With it they
    /// had bought from cbrt(132e6) = 509.164337 to cbrt(504e6) = 795.811442. That leaves 237.668540 million over.
    function test_theTokensLeftOverGoToTheOthersByWhatTheyPaid() public {
        uint256 alices = desk.buy(ALICE, token, 0.505 ether).tokens;
        uint256 bobs = desk.buy(BOB, token, 0.505 ether).tokens;
        uint256 creators = desk.buy(CREATOR, token, 1.01 ether).tokens;
        vm.prank(ALICE);
        (uint256 toCurve, uint256 toOthers) = RefundableToken(token).calculateTokensRefund();
        assertApproxEqAbs(toOthers, 237_668_540e18, 1e18);
        assertEq(toCurve + toOthers, alices);

        uint256 remaining = RefundableToken(token).remainingTokens();
        vm.expectEmit(token);
        emit RefundableToken.Refunded(
            ALICE, alices, 0.5 ether, 0.005 ether, toOthers, 800 * MILLION - remaining - toCurve
        );
        desk.sell(ALICE, token, 0);
        assertApproxEqAbs(_balance(token, BOB) - bobs, toOthers / 3, 1);
        assertApproxEqAbs(_balance(token, CREATOR) - creators, toOthers * 2 / 3, 1);
        assertEq(RefundableToken(token).remainingTokens(), remaining + toCurve);
    }

    function test_aLaterBuyerGetsNothingOfAnEarlierBonus() public {
        _giveBobABonus();
        uint256 bobs = _balance(token, BOB);
        _buyTokens(CREATOR, 100 * MILLION);
        assertEq(_balance(token, CREATOR), 100 * MILLION);
        assertEq(_balance(token, BOB), bobs);
    }

    /// @dev Each pair of visitors leaves Alice a bonus and takes it back, but for the dust that her own buy left.
    function test_aBonusThatGrowsAndShrinksToDustOverAndOverStaysExact() public {
        _buyTokens(ALICE, 100 * MILLION);
        for (uint256 i = 0; i < 40; i += 2) {
            _buyTokens(_holder(i), 300 * MILLION);
            _buyTokens(_holder(i + 1), 300 * MILLION);
            desk.sell(_holder(i), token, 0);
            assertGt(_balance(token, ALICE), 101 * MILLION);
            assertApproxEqAbs(_balance(token, ALICE) + _balance(token, _holder(i + 1)), _sold(), 2);
            desk.sell(_holder(i + 1), token, 0);
            assertGt(_balance(token, ALICE), 100 * MILLION);
            assertLt(_balance(token, ALICE), 100 * MILLION + 1e9);
        }
        assertEq(desk.sell(ALICE, token, 0).quote, _reserveAt(100) * 99 / 100);
    }

    function test_aBonusCanBeSpentAfterGraduation() public {
        _giveBobABonus();
        uint256 bobs = _balance(token, BOB);
        assertGt(bobs, 100 * MILLION);
        desk.buy(CREATOR, token, PLENTY);
        _transfer(BOB, token, REFERRER, bobs);
        assertEq(_balance(token, REFERRER), bobs);
        assertEq(_balance(token, BOB) + _balance(token, token), 0);
    }

    function test_aRefundPaysTheFloorWhileAScheduleIsAtItsPeak() public {
        plan.schedule = Schedules.preset();
        _start();
        assertEq(desk.buy(ALICE, token, 1.99 ether).fee, 0.99 ether);
        assertEq(desk.sell(ALICE, token, 0).quote, 0.99 ether);
    }

    function test_theLastTokensCanBeBoughtForLessThanTheLeastBuy() public {
        _buyTokens(ALICE, 800 * MILLION - 1e18);
        _buyTokens(BOB, 1e18);
        assertTrue(_stage() != ON_CURVE);
    }

    /// @dev Both curves hold the same reserve, because the cube root's cost depends on that.
    function test_aRefundCostsTheSameGasAt10And1000Buyers() public {
        for (uint256 i = 0; i < 10; ++i) {
            _join(i, i < 2 ? 0.002 ether : 0.2495 ether);
        }
        uint256 few = _refundGas();
        _start();
        for (uint256 i = 0; i < 1000; ++i) {
            _join(i, 0.002 ether);
        }
        assertEq(_refundGas(), few);
    }

    /// @dev The first buyer's, once another's refund has put something in the pot.
    function _refundGas() private returns (uint256) {
        desk.sell(_holder(1), token, 0);
        vm.prank(_holder(0));
        RefundableToken(token).refund();
        return vm.lastCallGas().gasTotalUsed;
    }

    function _join(uint256 index, uint256 value) private {
        vm.deal(_holder(index), value);
        desk.buy(_holder(index), token, value);
    }

    function _giveBobABonus() private {
        _buyTokens(ALICE, 100 * MILLION);
        _buyTokens(BOB, 100 * MILLION);
        desk.sell(ALICE, token, 0);
    }
}
