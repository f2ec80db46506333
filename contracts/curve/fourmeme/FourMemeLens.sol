// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {TOTAL_SUPPLY} from "../../tokens/ILaunchToken.sol";
import {FourMemeBase} from "./FourMemeBase.sol";
import {FourMemeCurve} from "./FourMemeCurve.sol";

/// @notice Sales in the shapes that four.meme's clients read. As there, an unknown token reads as zeros.
abstract contract FourMemeLens is FourMemeBase {
    /// @param offers The tokens left on the curve.
    /// @param funds The quote raised.
    /// @param status 0 on the curve, 3 in a pool.
    struct TokenInfo {
        address base;
        address quote;
        uint256 template;
        uint256 totalSupply;
        uint256 maxOffers;
        uint256 maxRaising;
        uint256 launchTime;
        uint256 offers;
        uint256 funds;
        uint256 lastPrice;
        uint256 K;
        uint256 T;
        uint256 status;
    }

    uint256 private constant COMPLETED = 3;

    /// @dev A struct of plain values encodes as four.meme's thirteen return values do.
    function _tokenInfos(address token) external view returns (TokenInfo memory info) {
        if (!_isLaunched(token)) return info;
        Sale storage sale = _sale(token);
        (info.base, info.quote, info.launchTime) = (token, _quoteOf(sale), sale.startTime);
        (info.totalSupply, info.maxOffers) = (TOTAL_SUPPLY, FourMemeCurve.OFFERS);
        (info.maxRaising, info.K) = (_fourMeme().listings[token].raise, _k(token));
        (info.offers, info.T) = (FourMemeCurve.OFFERS - sale.supply, FourMemeCurve.T0 - sale.supply);
        info.funds = _funds(info.K, sale.supply);
        info.lastPrice = sale.supply == 0
            ? FourMemeCurve.initialPrice(info.maxRaising, TOTAL_SUPPLY, FourMemeCurve.OFFERS, 0)
            : FourMemeCurve.price(info.K, info.T);
        if (sale.stage != Stage.Curve) info.status = COMPLETED;
    }

    function _tokenInfoExs(address token) external view returns (address creator, address founder, uint256 reserves) {
        return (_fourMeme().listings[token].creator, address(0), 0);
    }

    /// @notice Only `feeSetting` is used: it is 1 for a token with a fee schedule.
    function _tokenInfoEx1s(address token)
        external
        view
        returns (uint256 launchFee, uint256 pcFee, uint256 feeSetting, uint256 blockNumber, uint256 extraFee)
    {
        return (0, 0, _core().sales[token].phasesEnd != 0 ? 1 : 0, 0, 0);
    }

    function _tokens(uint256 index) external view returns (address) {
        return _fourMeme().tokens[index];
    }

    function _tokenCount() external view returns (uint256) {
        return _fourMeme().tokens.length;
    }

    function _launchFee() external view returns (uint256) {
        return _settings().creationFee;
    }

    function _tradingFeeRate() external view returns (uint256) {
        return _settings().buyBps;
    }

    function calcBuyAmount(TokenInfo calldata ti, uint256 funds) external pure returns (uint256) {
        return FourMemeCurve.amountDown(ti.K, ti.T, funds);
    }

    function calcBuyCost(TokenInfo calldata ti, uint256 amount) external pure returns (uint256) {
        return FourMemeCurve.cost(ti.K, ti.T, amount);
    }

    function calcSellCost(TokenInfo calldata ti, uint256 amount) external pure returns (uint256) {
        return FourMemeCurve.cost(ti.K, ti.T + amount, amount);
    }

    function calcLastPrice(TokenInfo calldata ti) external pure returns (uint256) {
        return FourMemeCurve.price(ti.K, ti.T);
    }

    /// @notice The token's buy fee at its floor.
    function calcTradingFee(TokenInfo calldata ti, uint256 funds) external view returns (uint256) {
        return funds * _sale(ti.base).buyBps / 10_000;
    }

    function calcInitialPrice(uint256 maxRaising, uint256 totalSupply, uint256 offers, uint256 reserves)
        external
        pure
        returns (uint256)
    {
        return FourMemeCurve.initialPrice(maxRaising, totalSupply, offers, reserves);
    }
}
