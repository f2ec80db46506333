// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {QuadraticToken} from "../../contracts/curve/quadratic/QuadraticToken.sol";
import {SellableToken} from "../../contracts/curve/quadratic/SellableToken.sol";
import {TokenManagerHelper} from "../../contracts/periphery/TokenManagerHelper.sol";
import {Desk, Front} from "../support/Desk.sol";
import {FamilyFixture} from "../support/FamilyFixture.sol";
import {Schedules} from "../support/Schedules.sol";
import {ALICE, BOB} from "../support/Types.sol";

/// @notice What holds for any trade on any kind of sale, under any fee schedule.
contract FamilyTradingFuzzTest is FamilyFixture {
    /// @dev Half of the runs have no fee at all, so that only rounding stands between the trader and a profit.
    function testFuzz_noRoundTripProfits(uint256 seed, uint64 earlier, uint64[3] memory buys) public {
        seed = uint256(keccak256(abi.encode(seed)));
        plan.front = Front(seed % 5);
        if ((seed >> 8) % 2 == 0) desk.setFees(0, 0);
        else plan.schedule = Schedules.pick(seed >> 16);
        if (plan.front == Front.Locking) plan.lockTime = 12 hours;
        plan.firstBuy = 0.02 ether + earlier % 1 ether;
        _start();

        uint256 before = BOB.balance;
        for (uint256 i = 0; i < buys.length; ++i) {
            desk.buy(BOB, token, (plan.front == Front.Refundable ? 0.03 ether : 1e6) + buys[i] % 0.9 ether);
            _skip(plan.lockTime + uint8(seed >> (32 + 8 * i)));
        }
        if (plan.front != Front.Refundable) desk.sell(BOB, token, _balance(token, BOB) / 3e9 * 1e9);
        desk.sell(BOB, token, _balance(token, BOB));
        assertEq(_balance(token, BOB), 0);
        assertLe(BOB.balance, before);
    }

    /// forge-config: default.fuzz.runs = 128
    function testFuzz_previewsEqualTrades(uint8 schedule, uint8 wait, uint64 earlier, uint64 size) public onEachFront {
        plan.schedule = Schedules.pick(schedule);
        _start();
        desk.buy(BOB, token, 1e12 + earlier % 1 ether);
        _skip(wait);
        uint256 tokens = _buyAsPreviewed(1e12 + size % 2 ether);

        uint256 amount = tokens / 2e9 * 1e9;
        if (plan.front == Front.Degen) {
            uint256 gross = SellableToken(token).calculateRefund(amount);
            Desk.Fill memory fill = desk.sell(ALICE, token, amount);
            return assertEq(fill.quote + fill.fee, gross);
        }
        uint256 proceeds;
        if (plan.front == Front.Portal) proceeds = portal.previewSell(token, amount);
        else (,, proceeds,) = helper.trySell(token, amount);
        assertEq(desk.sell(ALICE, token, amount).quote, proceeds);
    }

    /// forge-config: default.fuzz.runs = 64
    function testFuzz_theSurchargeNeverPassesAFifthOfTheFloor(uint16 floorBps, uint256 seed) public onEachFront {
        (plan.schedule.volatility, plan.schedule.floorBps) = (true, 100 + floorBps % 901);
        uint256 floor = uint256(plan.schedule.floorBps) * 1e5;
        _start();
        for (uint256 i = 0; i < 8; ++i) {
            seed = uint256(keccak256(abi.encode(seed)));
            bool selling = i != 0 && seed % 3 == 0;
            uint256 rate = selling ? desk.sellRate(token) : desk.buyRate(token, 0.001 ether + (seed >> 8) % 0.45 ether);
            assertGe(rate, floor);
            assertLe(rate, floor * 6 / 5);
            _skip((seed >> 128) % (i % 4 == 3 ? 150 : 12));
        }
    }

    function _buyAsPreviewed(uint256 funds) private returns (uint256 tokens) {
        if (plan.front == Front.Portal) {
            tokens = portal.previewBuy(token, funds);
            assertEq(desk.buy(ALICE, token, funds).tokens, tokens);
        } else if (plan.front == Front.Manager) {
            TokenManagerHelper.BuyEstimate memory e = helper.tryBuy(token, 0, funds);
            tokens = e.estimatedAmount;
            Desk.Fill memory fill = desk.buy(ALICE, token, funds);
            assertEq(abi.encode(fill), abi.encode(tokens, e.estimatedCost + e.estimatedFee, e.estimatedFee));
        } else {
            tokens = funds * 1e8;
            uint256 cost = QuadraticToken(token).calculateCost(tokens);
            uint256 left = ALICE.balance - cost - QuadraticToken(token).calculateBuyFee(cost);
            vm.prank(ALICE);
            QuadraticToken(token).buyTokens{value: 10 ether}(tokens);
            assertEq(ALICE.balance, left);
        }
    }
}
