// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {Asset} from "../../fees/Asset.sol";
import {CurveCore} from "../CurveCore.sol";
import {FlapCurve} from "../FlapCurve.sol";
import {IFlapPortal} from "./IFlapPortal.sol";
import {PortalLauncher} from "./PortalLauncher.sol";
import {PortalLens} from "./PortalLens.sol";

/// @notice A bonding-curve launchpad with Flap's ABI, and `launch` for the terms that Flap's calls cannot express.
contract Portal is PortalLens {
    using FlapCurve for FlapCurve.Curve;

    /// @custom:oz-upgrades-unsafe-allow state-variable-immutable
    PortalLauncher public immutable LAUNCHER;

    /// @custom:oz-upgrades-unsafe-allow constructor
    constructor(PortalLauncher launcher) CurveCore(launcher.LEDGER(), launcher.TOKEN_IMPLEMENTATION()) {
        LAUNCHER = launcher;
    }

    // The launcher reads these calls' arguments, and takes the reentrancy guard.

    /// @notice Launches a token with a choice of venue, fee recipients, referrer and start time.
    function launch(LaunchParams calldata params) external payable returns (address token) {
        params;
        return _runLauncher();
    }

    /// @inheritdoc IFlapPortal
    function newTokenV2(NewTokenV2Params calldata params) external payable returns (address token) {
        params;
        return _runLauncher();
    }

    /// @inheritdoc IFlapPortal
    function newToken(string calldata name, string calldata symbol, string calldata meta)
        external
        payable
        returns (address token)
    {
        (name, symbol, meta);
        return _runLauncher();
    }

    /// @inheritdoc IFlapPortal
    function newVanityToken(
        string calldata name,
        string calldata symbol,
        string calldata meta,
        bytes32 salt,
        address beneficiary
    ) external payable returns (address token) {
        (name, symbol, meta, salt, beneficiary);
        return _runLauncher();
    }

    /// @inheritdoc IFlapPortal
    function swapExactInput(ExactInputParams calldata params)
        external
        payable
        nonReentrant
        returns (uint256 outputAmount)
    {
        (address input, uint256 spent) = (params.inputToken, params.inputAmount);
        (address token, Sale storage sale) = _route(input, params.outputToken);
        if (input != token) _requireOpenToBuys(token, sale);
        if (spent == 0) revert AmountTooSmall(0);
        _checkPayment(input, spent, msg.value, params.permitData);

        if (sale.stage != Stage.Curve) outputAmount = _swapInPool(token, sale, input, spent, params.minOutputAmount);
        else if (input == token) outputAmount = _sell(token, sale, spent, params.minOutputAmount);
        else (outputAmount, spent) = _buy(token, sale, spent, params.minOutputAmount);
        _returnChange(input, spent, msg.value);
    }

    /// @inheritdoc IFlapPortal
    function claim(address token) external nonReentrant returns (uint256 tokenAmount, uint256 ethAmount) {
        address quote = _quoteOf(_sale(token));
        if (LEDGER.shareOf(token, msg.sender) == 0) {
            revert CallerNotBeneficiary(msg.sender, LEDGER.payeesOf(token)[0].account);
        }
        _collectFees(token);
        tokenAmount = LEDGER.pay(token, token, msg.sender);
        ethAmount = LEDGER.pay(token, quote, msg.sender);
        emit BeneficiaryClaimed(token, msg.sender, tokenAmount, ethAmount);
    }

    function quoteExactInput(QuoteExactInputParams calldata params) external view returns (uint256 outputAmount) {
        (address token,) = _route(params.inputToken, params.outputToken);
        if (token == params.inputToken) return previewSell(token, params.inputAmount);
        return previewBuy(token, params.inputAmount);
    }

    function previewBuy(address token, uint256 eth) public view returns (uint256 amount) {
        Sale storage sale = _sale(token);
        if (sale.stage != Stage.Curve) return _adapter(sale).quoteExactInput(token, true, eth);
        (, FlapCurve.Curve memory curve) = _market(sale.marketId);
        return curve.buy(sale.supply, sale.threshold, eth, sale.buyBps).tokens;
    }

    function previewSell(address token, uint256 amount) public view returns (uint256 eth) {
        Sale storage sale = _sale(token);
        if (sale.stage != Stage.Curve) return _adapter(sale).quoteExactInput(token, false, amount);
        (, FlapCurve.Curve memory curve) = _market(sale.marketId);
        return curve.sell(sale.supply, amount, sale.sellBps).quote;
    }

    function _runLauncher() private returns (address token) {
        if (!LowLevelCall.delegatecallNoReturn(address(LAUNCHER), msg.data)) LowLevelCall.bubbleRevert();
        return abi.decode(LowLevelCall.returnData(), (address));
    }

    /// @dev Finds the side that is a launched token with the other as its quote. A quote may be a launched token too.
    function _route(address input, address output) private view returns (address token, Sale storage sale) {
        sale = _core().sales[output];
        bool outputLaunched = output != Asset.NATIVE && sale.stage != Stage.None;
        if (outputLaunched && _quoteOf(sale) == input) return (output, sale);
        sale = _core().sales[input];
        bool inputLaunched = sale.stage != Stage.None;
        if (inputLaunched && _quoteOf(sale) == output) return (input, sale);
        if (inputLaunched || outputLaunched) revert NoConversionPath(input, output);
        revert TokenNotFound(input == Asset.NATIVE || _settings().marketIdOf[input] != 0 ? output : input);
    }
}
