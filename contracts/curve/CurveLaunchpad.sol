// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IDexAdapter} from "../dex/IDexAdapter.sol";
import {Asset} from "../fees/Asset.sol";
import {CurveCore} from "./CurveCore.sol";
import {CurveSettings} from "./CurveSettings.sol";
import {Venue} from "./CurveStorage.sol";
import {FlapCurve} from "./FlapCurve.sol";

/// @notice The calls that every curve launchpad answers, whoever's ABI it trades by.
abstract contract CurveLaunchpad is CurveCore, CurveSettings {
    /// @notice Everything about a sale, for clients.
    /// @param adapter The venue's adapter; after an obstructed graduation, its backup.
    /// @param fees Curve fees that have not been moved to the ledger yet.
    struct SaleState {
        Stage stage;
        Venue venue;
        IDexAdapter adapter;
        address quote;
        FlapCurve.Curve curve;
        uint256 supply;
        uint256 threshold;
        uint256 fees;
        uint256 startTime;
        uint256 buyBps;
        uint256 sellBps;
    }

    event CreationFeesPaid(address indexed treasury, uint256 amount);

    /// @notice Moves `token`'s fees, from its curve and from its locked liquidity, to the ledger. Open to anyone.
    function collectFees(address token) external nonReentrant returns (uint256 tokenAmount, uint256 quoteAmount) {
        return _collectFees(token);
    }

    /// @notice `collectFees` without the pool, for when a quote's issuer has frozen it.
    function collectCurveFees(address token) external nonReentrant returns (uint256 quoteAmount) {
        return _collectCurveFees(token, _sale(token));
    }

    /// @notice Sends the creation fees to the treasury. Open to anyone.
    function payCreationFees() external nonReentrant returns (uint256 amount) {
        CoreStorage storage $ = _core();
        (amount, $.creationFees) = ($.creationFees, 0);
        address treasury = LEDGER.treasury();
        emit CreationFeesPaid(treasury, amount);
        Asset.pay(Asset.NATIVE, treasury, amount);
    }

    function creationFees() external view returns (uint256) {
        return _core().creationFees;
    }

    function getSale(address token) external view returns (SaleState memory state) {
        Sale storage sale = _sale(token);
        (state.quote, state.curve) = _market(sale.marketId);
        (state.stage, state.venue, state.adapter) = (sale.stage, sale.venue, _adapter(sale));
        (state.supply, state.threshold, state.fees) = (sale.supply, sale.threshold, sale.fees);
        (state.startTime, state.buyBps, state.sellBps) = (sale.startTime, sale.buyBps, sale.sellBps);
    }
}
