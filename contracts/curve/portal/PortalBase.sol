// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IDexAdapter} from "../../dex/IDexAdapter.sol";
import {Asset} from "../../fees/Asset.sol";
import {Permit} from "../../tokens/Permit.sol";
import {CurveCore} from "../CurveCore.sol";
import {FlapCurve} from "../FlapCurve.sol";
import {IFlapEvents} from "./IFlapEvents.sol";

/// @notice Curve trades with Flap's arithmetic and events, shared by the Portal and its launcher.
abstract contract PortalBase is IFlapEvents, CurveCore {
    using FlapCurve for FlapCurve.Curve;

    /// @param salt Any salt; a marked one has to be the caller's.
    /// @param firstBuy Quote that the creator spends in the same transaction, before any start time.
    /// @param permitData For an ERC-20 quote, as in `NewTokenV2Params`.
    struct LaunchParams {
        string name;
        string symbol;
        string meta;
        bytes32 salt;
        SaleTerms terms;
        uint256 firstBuy;
        bytes permitData;
    }

    /// @dev Flap's number for a token with permit and no tax.
    uint8 internal constant TOKEN_VERSION = 2;

    function _buy(address token, Sale storage sale, uint256 input, uint256 minTokens)
        internal
        returns (uint256 tokens, uint256 spent)
    {
        (address quote, FlapCurve.Curve memory curve) = _market(sale.marketId);
        uint256 threshold = sale.threshold;
        FlapCurve.Trade memory trade = curve.buy(sale.supply, threshold, input, sale.buyBps);
        if (trade.tokens == 0) revert AmountTooSmall(input);
        if (trade.tokens < minTokens) revert SlippageTooHigh(trade.tokens, minTokens);

        _announce(token, curve, threshold, trade, true);
        _settleBuy(token, sale, quote, trade);
        if (trade.supply == threshold) {
            IDexAdapter.Opening memory opening = _graduate(token, sale);
            if (opening.poolId != 0) emit FlapTokenCLPoolCreated(token, opening.poolId, opening.sqrtPriceX96);
            emit LaunchedToDEX(token, opening.pool, opening.tokenAmount, opening.quoteAmount);
        }
        return (trade.tokens, trade.quote);
    }

    /// @dev `value` is the part of `msg.value` that the trade may use.
    function _checkPayment(address asset, uint256 amount, uint256 value, bytes calldata permitData) internal {
        if (asset != Asset.NATIVE) Permit.use(asset, permitData, amount);
        else if (value < amount) revert InsufficientEth(value, amount);
    }

    /// @dev Hands control to the caller, so it comes after everything else.
    function _returnChange(address asset, uint256 spent, uint256 value) internal {
        Asset.pay(Asset.NATIVE, msg.sender, asset == Asset.NATIVE ? value - spent : value);
    }

    function _sell(address token, Sale storage sale, uint256 amount, uint256 minQuote) internal returns (uint256) {
        (address quote, FlapCurve.Curve memory curve) = _market(sale.marketId);
        FlapCurve.Trade memory trade = curve.sell(sale.supply, amount, sale.sellBps);
        if (trade.quote == 0) revert AmountTooSmall(amount);
        if (trade.quote < minQuote) revert SlippageTooHigh(trade.quote, minQuote);

        _announce(token, curve, sale.threshold, trade, false);
        _settleSell(token, sale, quote, trade);
        return trade.quote;
    }

    function _announce(
        address token,
        FlapCurve.Curve memory curve,
        uint256 threshold,
        FlapCurve.Trade memory trade,
        bool isBuy
    ) private {
        uint256 price = curve.price(trade.supply);
        emit FlapTokenCirculatingSupplyChanged(token, trade.supply);
        if (isBuy) emit TokenBought(block.timestamp, token, msg.sender, trade.tokens, trade.quote, trade.fee, price);
        else emit TokenSold(block.timestamp, token, msg.sender, trade.tokens, trade.quote, trade.fee, price);
        emit FlapTokenProgressChanged(token, curve.progress(trade.supply, threshold));
    }
}
