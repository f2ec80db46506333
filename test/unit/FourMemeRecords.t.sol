// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Vm} from "forge-std/Vm.sol";
import {FourMemeBase} from "../../contracts/curve/fourmeme/FourMemeBase.sol";
import {FourMemeLens} from "../../contracts/curve/fourmeme/FourMemeLens.sol";
import {FourMemeFixture} from "../support/FourMemeFixture.sol";
import {Salts} from "../support/Salts.sol";
import {ALICE, BOB, CREATOR, NATIVE} from "../support/Types.sol";

/// @notice Figures that four.meme's contracts gave on BNB Chain, from captures that others published.
contract FourMemeRecordsTest is FourMemeFixture {
    uint256 private constant T0 = 1_073_972_602_739_726_027_397_260_273;

    function test_thePurchaseReplaysWithEveryEventFieldEqual() public {
        _startBeforePurchase(NATIVE);
        vm.recordLogs();
        desk.buy(BOB, token, FUNDS);
        Vm.Log memory entry = vm.getRecordedLogs()[0];
        assertEq(entry.emitter, address(manager));
        assertEq(entry.topics.length, 1);
        assertEq(entry.topics[0], 0x7db52723a3b2cdd6164364b3b766e65e540d7be48ffa89582956d8eaebe62942);
        (uint256 offers, uint256 raised) = (494_569_930.78551181e18, 2_449_816_393_459_315_434);
        assertEq(entry.data, abi.encode(token, BOB, 11_208_488_247, AMOUNT, COST, FEE, offers, raised));
    }

    /// @dev snipergangkodak888/GhostBot@a978ddb, four-native-rpc.json, as are the next two.
    function test_tryBuyMatchesTheHelper() public {
        _start();
        _assertTryBuy(1, 0, 0, 0);
        _assertTryBuy(1e18, 5_739_795_923, 57_397_959, 5_797_193_882);
        _assertTryBuy(4e26, 3_658_536_584_983_739_836, 36_585_365_849_837_398, 3_695_121_950_833_577_234);
        _assertTryBuy(8e26 - 1, 17_999_999_998_119_999_994, 179_999_999_981_199_999, 18_179_999_998_101_199_993);
        _assertTryBuy(8e26, 17_999_999_998_119_999_994, 179_999_999_981_199_999, 18_179_999_998_101_199_993);
    }

    function test_getTokenInfoMatchesTheHelperBeforeAnyTrade() public {
        _start();
        _assertInfo(5_739_795_918, 8e26, 0, 18e18);
    }

    function test_tokenInfosMatchTheManagerForEachRaise() public {
        plan.quote = family.newQuote();
        _assertTokenInfos(18e18, 5_739_795_918, 6_620_379_057_293_150_682_482_642_147);
        _assertTokenInfos(65e18, 20_727_040_816, 23_906_924_375_408_219_169_239_069_244);
        _assertTokenInfos(650e18, 207_270_408_163, 239_069_243_760_526_027_308_829_048_602);
        _assertTokenInfos(2000e18, 637_755_102_040, 735_597_673_109_063_013_426_534_058_923);
    }

    /// @dev Token 0x1a88eb1e…ffff, from a public pricing test.
    function test_getTokenInfoMatchesTheHelperAfterATrade() public {
        plan.raise = 18.3e18;
        _start();
        _buyAmount(ALICE, 8e26 - 799_999_644.806398936e18);
        _assertInfo(5_835_463_042, 799_999_644.806398936e18, 2_072_718_446_597, 18.3e18);
    }

    /// @dev The log of token 0xB4231ec4…4444, from a public decoding script.
    function test_liquidityAddedIsThreeWeiUnderTheLogOfANativeRaise() public {
        _assertLiquidityAdded(17_639_999_998_157_599_996, 3);
    }

    /// @dev The log of token 0x7F81E570…ffff, which raised 12,000 USDT, from a public Rust test.
    function test_liquidityAddedIsTwoWeiUnderTheLogOfATokenRaise() public {
        plan.quote = family.newQuote();
        _assertLiquidityAdded(11_759_999_999_997_451_995_652, 2);
    }

    function test_aRealCreateTokenCallLaunchesAndBuysItsPresale() public {
        desk.setFees(100, 0.01 ether);
        bytes32 salt = 0x0000019bd5f3e71200000000000000000000000000000000000000001478d70d;
        token = Salts.cloneAt(address(manager), manager.TOKEN_IMPLEMENTATION(), salt);
        string memory name = unicode"币安毛绒玩具";
        vm.expectEmit(address(manager));
        emit FourMemeBase.TokenCreate(CREATOR, token, 101_614_470, name, name, 1e27, 1_768_903_036, 0.01 ether);
        vm.prank(CREATOR);
        // The launch fee, a presale of 0.88 and 1% of that, as four.meme's own client sends.
        // solhint-disable-next-line avoid-low-level-calls
        (bool success,) = address(manager).call{value: 0.8988 ether}(_realCall());
        assertTrue(success);

        FourMemeLens.TokenInfo memory info = manager._tokenInfos(token);
        assertEq(info.maxRaising, 18e18);
        assertApproxEqAbs(info.funds, 0.88 ether, 10);
        assertEq(_balance(token, CREATOR), 8e26 - info.offers);
    }

    function _assertLiquidityAdded(uint256 recorded, uint256 under) private {
        _start();
        vm.recordLogs();
        _buyAmount(ALICE, 8e26);
        Vm.Log[] memory entries = vm.getRecordedLogs();
        uint256 i = 0;
        while (entries[i].topics[0] != 0xc18aa71171b358b706fe3dd345299685ba21a5316c66ffa9e319268b033c44b0) ++i;
        (address base, uint256 offers, address quote, uint256 funds) =
            abi.decode(entries[i].data, (address, uint256, address, uint256));
        assertEq(abi.encode(base, quote), abi.encode(token, plan.quote));
        assertEq(funds, recorded - under);
        // The record has 200 million exactly. The pool gets what matches its quote, so up to a wei's worth less.
        assertApproxEqAbs(offers, 2e26, 2e26 / funds + 1);
    }

    function _assertTokenInfos(uint256 raise, uint256 price, uint256 k) private {
        plan.raise = raise;
        _start();
        // The third word, `template`, holds four.meme's own flags and is zero here.
        bytes memory expected =
            bytes.concat(abi.encode(token, plan.quote, 0, 1e27, 8e26, raise), abi.encode(0, 8e26, 0, price, k, T0, 0));
        assertEq(_read(address(manager), 0xe684626b, abi.encode(token)), expected);
    }

    function _assertTryBuy(uint256 amount, uint256 cost, uint256 fee, uint256 value) private {
        bytes memory expected = abi.encode(manager, NATIVE, amount, cost, fee, value, 0, 0);
        assertEq(_read(address(helper), 0xe21b103a, abi.encode(token, amount, 0)), expected);
    }

    function _assertInfo(uint256 price, uint256 offers, uint256 funds, uint256 raise) private {
        bytes memory expected = bytes.concat(
            abi.encode(2, manager, NATIVE, price, 100, 0), abi.encode(0, offers, 8e26, funds, raise, false)
        );
        assertEq(_read(address(helper), 0x1f69565f, abi.encode(token)), expected);
    }

    function _read(address target, bytes4 selector, bytes memory args) private returns (bytes memory result) {
        (, result) = _call(BOB, target, bytes.concat(selector, args));
    }

    /// @dev The calldata that created token 0xc42b2ad7…4444, from a public decoder's tests.
    function _realCall() private pure returns (bytes memory) {
        return hex"519ebb10" hex"0000000000000000000000000000000000000000000000000000000000000040"
            hex"0000000000000000000000000000000000000000000000000000000000000300"
            hex"00000000000000000000000000000000000000000000000000000000000002a0"
            hex"0000000000000000000000000000000000000000000000000000000000000020"
            hex"00000000000000000000000000000000000000000000000000000000060e8386"
            hex"0000019bd5f3e71200000000000000000000000000000000000000001478d70d"
            hex"0000000000000000000000000000000000000000000000000000000000000200"
            hex"0000000000000000000000000000000000000000000000000000000000000240"
            hex"0000000000000000000000000000000000000000033b2e3c9fd0803ce8000000"
            hex"00000000000000000000000000000000000000000295be96e640669720000000"
            hex"0000000000000000000000000000000000000000000000000000000000000000"
            hex"0000000000000000000000000000000000000000000000000000000000000000"
            hex"0000000000000000000000000000000000000000000000000000000000000000"
            hex"000000000000000000000000000000000000000000000000f9ccd8a1c5080000"
            hex"0000000000000000000000000000000000000000000000000c3663566a580000"
            hex"00000000000000000000000000000000000000000000000000000000696f517c"
            hex"0000000000000000000000000000000000000000000000000000000000000000"
            hex"0000000000000000000000000000000000000000000000000000000000000000"
            hex"00000000000000000000000000000000000000000000000000000000696f5172"
            hex"0000000000000000000000000000000000000000000000000000000000000000"
            hex"0000000000000000000000000000000000000000000000000000000000000012"
            hex"e5b881e5ae89e6af9be7bb92e78ea9e585b70000000000000000000000000000"
            hex"0000000000000000000000000000000000000000000000000000000000000012"
            hex"e5b881e5ae89e6af9be7bb92e78ea9e585b70000000000000000000000000000"
            hex"0000000000000000000000000000000000000000000000000000000000000041"
            hex"abe7c64adbdb3c2777d6ef124b9f14c32393d74cb71380a3ac20a6681dc6d7d0"
            hex"6914900b14fdd762a958bb1260f82c20c3bb23948821112aa684fe5a239ae193"
            hex"1b00000000000000000000000000000000000000000000000000000000000000";
    }
}
