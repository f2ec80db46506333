// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IV2Pair} from "../../contracts/dex/interfaces/IV2.sol";
import {GasBurner} from "../doubles/GasBurner.sol";
import {ScriptedWallet} from "../doubles/ScriptedWallet.sol";
import {TaxFixture} from "../support/TaxFixture.sol";
import {ALICE, BOB, CREATOR, NATIVE, PLENTY} from "../support/Types.sol";

/// @notice Bob trades around the sale of a backlog of 1% tax. He starts with tokens, ends with the quote that he had,
/// and has to end with fewer tokens.
contract TaxConversionHazardsTest is TaxFixture {
    uint256 private constant STAKE = 700_000_000e18;

    uint256 private quoteBefore;

    function setUp() public override {
        super.setUp();
        _startTaxed(100, family.newQuote(), true);
        _fill();
        for (uint256 i = 0; i < 3; ++i) {
            _routerSell(CREATOR, _routerBuy(CREATOR, 30 ether));
        }
        _transfer(ALICE, token, BOB, STAKE);
        quoteBefore = _balance(plan.quote, BOB);
    }

    /// @param rally Others first lift the price, which leaves room to push it down within the average's limit.
    function testFuzz_hazard15_aSandwichAroundAConversionDoesNotPay(uint256 size, bool taxOver, bool rally) public {
        _settle(taxOver, rally);
        uint256 proceeds = _routerSell(BOB, _size(size));
        _convert();
        _routerBuy(BOB, proceeds);
        _assertNoProfit();
    }

    function testFuzz_hazard15_aSandwichThroughThePortalDoesNotPay(uint256 size, bool taxOver, bool rally) public {
        _settle(taxOver, rally);
        uint256 proceeds = _sell(BOB, token, _size(size));
        portal.collectFees(token);
        _buy(BOB, token, proceeds);
        _assertNoProfit();
    }

    /// @param late The liquidity is there for the conversion alone, at the lowered price.
    function testFuzz_hazard15_aSandwichWithTheAttackersOwnLiquidityDoesNotPay(
        uint256 size,
        uint96 liquidity,
        bool late,
        bool taxOver,
        bool rally
    ) public {
        _settle(taxOver, rally);
        uint256 added = 1e24 + uint256(keccak256(abi.encode(liquidity))) % 500e24;
        if (!late) _addLiquidity(added);
        uint256 proceeds = _routerSell(BOB, _size(size));
        if (late) _addLiquidity(added);
        _convert();
        if (late) _removeLiquidity();
        _routerBuy(BOB, proceeds);
        if (!late) _removeLiquidity();
        _assertNoProfit();
    }

    /// @dev Up to ten minutes of 12-second blocks, in which nobody else trades.
    function testFuzz_hazard15_aSandwichHeldOverSeveralBlocksDoesNotPay(uint256 size, uint8 blocks, bool taxOver)
        public
    {
        _settle(taxOver, false);
        uint256 proceeds = _routerSell(BOB, _size(size));
        for (uint256 i = 0; i <= blocks % 50; ++i) {
            _convert();
            _skip(12);
        }
        _routerBuy(BOB, proceeds);
        _assertNoProfit();
    }

    /// @dev The price is nine times the average. Bob's sale swells the reserve that caps the conversion, and leaves the
    /// price above that average.
    function test_hazard15_aSandwichAfterARallyDoesNotPay() public {
        _settle(true, false);
        _routerBuy(CREATOR, 2 * _balance(plan.quote, pair));
        uint256 proceeds = _routerSell(BOB, _balance(token, pair) * 19 / 10);
        assertGt(_convert(), 0);
        _routerBuy(BOB, proceeds);
        _assertNoProfit();
    }

    function test_hazard15_aPositionHeldAcrossTwoConversionsDoesNotPay() public {
        _holdAcross(2);
        _assertNoProfit();
    }

    /// @dev The known limit. If nobody else trades for 50 minutes, six sales move the price 1.2% against 0.6% in fees.
    function test_hazard15_aPositionHeldAcrossSixConversionsGainsLittle() public {
        uint256 position = _holdAcross(6);
        assertApproxEqRel(_balance(token, BOB) - STAKE, position * 6 / 1000, 0.1e18);
    }

    function test_hazard15_noTransferOrTradeSetsOffAConversion() public {
        _settle(false, false);
        uint256 booked = _taxBooked();
        _routerBuy(BOB, _routerSell(BOB, 1e24));
        _transfer(BOB, token, ALICE, 1e24);
        assertEq(_taxBooked(), booked);
    }

    function test_hazard15_aBeneficiaryThatRevertsOrBurnsGasStopsNothing() public {
        ScriptedWallet refusing = _newWallet();
        refusing.refusePayments();
        address[2] memory beneficiaries = [address(refusing), address(new GasBurner())];
        for (uint256 i = 0; i < beneficiaries.length; ++i) {
            plan.partner = beneficiaries[i];
            _startTaxed(1000, NATIVE, true);
            _fill();
            uint256 gasBefore = gasleft();
            _routerSell(BOB, _routerBuy(BOB, 1 ether));
            _sell(BOB, token, _buy(BOB, token, 1 ether));
            _transfer(ALICE, token, plan.partner, 1e18);
            assertGt(_convert(), 0);
            (, uint256 claimed) = _claim(CREATOR, token);
            assertLt(gasBefore - gasleft(), 2_000_000);
            assertGt(claimed, _taxBooked() * 3 / 4);
            assertEq(ledger.owed(_taxKey(), NATIVE, plan.partner), _taxBooked() / 4);
        }
    }

    /// @dev Leaves a fresh average and a conversion that is due, so that a sandwich has something to catch.
    function _settle(bool taxOver, bool rally) private {
        _skip(taxOver ? 30 days : 1 hours);
        assertGt(_convert(), 0);
        _skip(10 minutes);
        if (rally) _routerBuy(CREATOR, 16 ether);
    }

    /// @return position 2% of the reserve, about all that the average price's limit leaves room for.
    function _holdAcross(uint256 conversions) private returns (uint256 position) {
        _settle(true, false);
        position = _balance(token, pair) / 50;
        uint256 proceeds = _routerSell(BOB, position);
        for (uint256 i = 0; i < conversions; ++i) {
            if (i != 0) _skip(10 minutes);
            assertGt(_convert(), 0);
        }
        _routerBuy(BOB, proceeds);
    }

    function _addLiquidity(uint256 amount) private {
        _approve(BOB, token, address(router), amount);
        _approve(BOB, plan.quote, address(router), PLENTY);
        vm.prank(BOB);
        router.addLiquidity(token, plan.quote, amount, PLENTY, 0, 0, BOB, PLENTY);
    }

    function _removeLiquidity() private {
        _transfer(BOB, pair, pair, _balance(pair, BOB));
        IV2Pair(pair).burn(BOB);
    }

    /// @dev Any difference in the quote is traded back into tokens, free of tax.
    function _assertNoProfit() private view {
        (uint256 tokens, uint256 quote) = (_balance(token, BOB), _balance(plan.quote, BOB));
        if (quote > quoteBefore) tokens += _untaxed(true, quote - quoteBefore);
        if (quote < quoteBefore) tokens -= router.getAmountsIn(quoteBefore - quote, _path(false))[0];
        assertLe(tokens, STAKE);
    }

    /// @dev From 1,000 tokens to about the whole reserve, each order of size as likely as the next.
    function _size(uint256 seed) private pure returns (uint256) {
        seed = uint256(keccak256(abi.encode(seed)));
        return 1000e18 + (seed % 190_000_000e18 >> (seed >> 128) % 14);
    }
}
