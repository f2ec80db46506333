// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Asset} from "../../fees/Asset.sol";
import {IFeeLedger} from "../../fees/IFeeLedger.sol";
import {ILaunchToken} from "../../tokens/ILaunchToken.sol";
import {Salt} from "../../tokens/Salt.sol";
import {CurveCore} from "../CurveCore.sol";
import {Venue} from "../CurveStorage.sol";
import {FlapCurve} from "../FlapCurve.sol";
import {IFlapPortal} from "./IFlapPortal.sol";
import {PortalBase} from "./PortalBase.sol";

/// @notice The bodies of the Portal's four launch calls, which it runs by `delegatecall`: trading and launching together
/// exceed the contract size limit. Called directly it has no venues, and no way to be given any, so it only reverts.
contract PortalLauncher is PortalBase {
    using FlapCurve for FlapCurve.Curve;

    uint8 private constant MIGRATOR_V3 = 0;
    uint8 private constant MIGRATOR_V2 = 1;
    uint8 private constant MIGRATOR_V4 = 2;
    uint8 private constant FOUR_FIFTHS = 1;

    constructor(IFeeLedger ledger, address tokenImplementation) CurveCore(ledger, tokenImplementation) {}

    function launch(LaunchParams calldata params) external payable nonReentrant returns (address token) {
        uint256 value;
        (token, value) = _create(params.name, params.symbol, params.meta, params.salt, params.terms);
        _firstBuy(token, params.firstBuy, value, params.permitData);
    }

    function newTokenV2(IFlapPortal.NewTokenV2Params calldata params)
        external
        payable
        nonReentrant
        returns (address token)
    {
        if (params.taxRate != 0) revert InvalidTaxBps(params.taxRate);
        _requireVanity(params.salt);
        SaleTerms memory terms =
            _flapTerms(params.quoteToken, params.dexThresh, params.migratorType, params.beneficiary);
        uint256 value;
        (token, value) = _create(params.name, params.symbol, params.meta, params.salt, terms);
        _firstBuy(token, params.quoteAmt, value, params.permitData);
    }

    function newToken(string calldata name, string calldata symbol, string calldata meta)
        external
        payable
        nonReentrant
        returns (address token)
    {
        // Counting down keeps clear of the salts that miners, who count up, have used.
        bytes32 salt = Salt.marked(msg.sender, ~_settings().launches);
        uint256 value;
        (token, value) = _create(name, symbol, meta, salt, _legacyTerms(msg.sender));
        _firstBuy(token, value, value, msg.data[:0]);
    }

    function newVanityToken(
        string calldata name,
        string calldata symbol,
        string calldata meta,
        bytes32 salt,
        address beneficiary
    ) external payable nonReentrant returns (address token) {
        _requireVanity(salt);
        uint256 value;
        (token, value) = _create(name, symbol, meta, salt, _legacyTerms(beneficiary));
        emit VanityTokenCreated(token, msg.sender, beneficiary == address(0) ? msg.sender : beneficiary);
        _firstBuy(token, value, value, msg.data[:0]);
    }

    function _create(
        string calldata name,
        string calldata symbol,
        string calldata meta,
        bytes32 salt,
        SaleTerms memory terms
    ) private returns (address token, uint256 valueLeft) {
        address poolToLock;
        (token, poolToLock, valueLeft) = _openSale(salt, terms);
        ILaunchToken(token).initialize(name, symbol, meta, poolToLock);
        emit TokenCreated(block.timestamp, msg.sender, _settings().launches, token, name, symbol, meta);
        _announceTerms(token, terms);
    }

    function _announceTerms(address token, SaleTerms memory terms) private {
        (, FlapCurve.Curve memory curve) = _market(_sale(token).marketId);
        emit TokenCurveSetV2(token, curve.r, curve.h, curve.k());
        emit TokenDexSupplyThreshSet(token, terms.threshold);
        emit TokenVersionSet(token, TOKEN_VERSION);
        emit TokenQuoteSet(token, terms.quote);
        Venue venue = terms.venue;
        emit TokenMigratorSet(
            token, venue == Venue.UniswapV2 ? MIGRATOR_V2 : venue == Venue.UniswapV4 ? MIGRATOR_V4 : MIGRATOR_V3
        );
    }

    function _firstBuy(address token, uint256 amount, uint256 value, bytes calldata permitData) private {
        Sale storage sale = _sale(token);
        address quote = _quoteOf(sale);
        if (amount != 0) {
            _checkPayment(quote, amount, value, permitData);
            (, amount) = _buy(token, sale, amount, 0);
        }
        _returnChange(quote, amount, value);
    }

    function _legacyTerms(address beneficiary) private view returns (SaleTerms memory) {
        return _flapTerms(Asset.NATIVE, FOUR_FIFTHS, MIGRATOR_V3, beneficiary);
    }

    function _flapTerms(address quote, uint8 dexThresh, uint8 migratorType, address beneficiary)
        private
        view
        returns (SaleTerms memory terms)
    {
        if (dexThresh > 5) revert InvalidDexThresholdType(dexThresh);
        if (migratorType == MIGRATOR_V3) terms.venue = _settings().v3Venue;
        else if (migratorType == MIGRATOR_V2) terms.venue = Venue.UniswapV2;
        else if (migratorType == MIGRATOR_V4) terms.venue = Venue.UniswapV4;
        else revert InvalidMigratorType();
        uint16[6] memory millions = [uint16(667), 800, 500, 950, 810, 10];
        terms.threshold = uint96(1e24) * millions[dexThresh];
        terms.quote = quote;
        terms.recipients = new IFeeLedger.Recipient[](1);
        terms.recipients[0] = IFeeLedger.Recipient(beneficiary == address(0) ? msg.sender : beneficiary, 10_000);
    }

    function _requireVanity(bytes32 salt) private view {
        address token = predictToken(salt);
        if (uint16(uint160(token)) != 0x8888) revert VanityAddressRequirementNotMet(token);
    }
}
