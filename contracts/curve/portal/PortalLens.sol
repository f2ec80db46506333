// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {TOTAL_SUPPLY} from "../../tokens/ILaunchToken.sol";
import {CurveLaunchpad} from "../CurveLaunchpad.sol";
import {FlapCurve} from "../FlapCurve.sol";
import {IFlapPortal} from "./IFlapPortal.sol";
import {PortalBase} from "./PortalBase.sol";

/// @notice Sales in the shapes that Flap's clients read.
abstract contract PortalLens is IFlapPortal, CurveLaunchpad, PortalBase {
    using FlapCurve for FlapCurve.Curve;

    uint8 private constant STATUS_TRADABLE = 1;
    uint8 private constant STATUS_DEX = 4;

    /// @inheritdoc IFlapPortal
    function getFeeRate() external view returns (uint256 buyFeeRate, uint256 sellFeeRate) {
        SettingsStorage storage $ = _settings();
        return ($.buyBps, $.sellBps);
    }

    /// @inheritdoc IFlapPortal
    function nonce() external view returns (uint256) {
        return _settings().launches;
    }

    function getTokenV2(address token) external view returns (TokenStateV2 memory state) {
        TokenStateV4 memory v4 = getTokenV4(token);
        // Its fields are the first ones of V4's, so the same memory serves.
        assembly ("memory-safe") {
            state := v4
        }
    }

    function getTokenV3(address token) external view returns (TokenStateV3 memory state) {
        TokenStateV4 memory v4 = getTokenV4(token);
        // As in `getTokenV2`.
        assembly ("memory-safe") {
            state := v4
        }
    }

    function getTokenV4(address token) public view returns (TokenStateV4 memory state) {
        TokenStateV5 memory v5 = getTokenV5(token);
        (state.status, state.reserve, state.circulatingSupply) = (v5.status, v5.reserve, v5.circulatingSupply);
        (state.price, state.tokenVersion, state.r) = (v5.price, v5.tokenVersion, v5.r);
        (state.dexSupplyThresh, state.quoteTokenAddress) = (v5.dexSupplyThresh, v5.quoteTokenAddress);
    }

    /// @dev As on Flap, a graduated token has no reserve and no price, and all of its supply circulates.
    function getTokenV5(address token) public view returns (TokenStateV5 memory state) {
        Sale storage sale = _sale(token);
        (address quote, FlapCurve.Curve memory curve) = _market(sale.marketId);
        (state.r, state.h, state.k) = (curve.r, curve.h, curve.k());
        (state.tokenVersion, state.dexSupplyThresh, state.quoteTokenAddress) =
        (_tokenVersion(sale.venue), sale.threshold, quote);
        if (sale.stage == Stage.Curve) {
            uint256 supply = sale.supply;
            (state.status, state.circulatingSupply) = (STATUS_TRADABLE, supply);
            (state.reserve, state.price) = (curve.reserveUp(supply), curve.price(supply));
        } else {
            (state.status, state.circulatingSupply) = (STATUS_DEX, TOTAL_SUPPLY);
        }
    }
}
