// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {FeeSchedule} from "../../fees/FeeSchedule.sol";
import {CurveLaunchpad} from "../CurveLaunchpad.sol";
import {FourMemeLens} from "./FourMemeLens.sol";
import {FourMemeTrading} from "./FourMemeTrading.sol";
import {TokenManagerLauncher} from "./TokenManagerLauncher.sol";

/// @notice A bonding-curve launchpad with the ABI of four.meme's TokenManager2. `origin` is a tag for indexers.
contract TokenManager is CurveLaunchpad, FourMemeLens, FourMemeTrading {
    /// @custom:oz-upgrades-unsafe-allow constructor
    constructor(TokenManagerLauncher launcher) CurveLaunchpad(launcher) {}

    /// @notice Launches with Gantry's terms. `params.terms.threshold` has to be 800 million tokens.
    /// @param raise Zero is the quote's default.
    function launch(LaunchParams calldata params, FeeSchedule.Schedule calldata schedule, uint256 raise)
        external
        payable
        returns (address token)
    {
        (params, schedule, raise);
        return _runLauncher();
    }

    /// @notice Launches against the native coin, bound for Uniswap V2. The signature is not checked.
    function createToken(bytes calldata args, bytes calldata signature) external payable {
        (args, signature);
        _runLauncher();
    }

    function createToken(bytes calldata args) external payable {
        args;
        _runLauncher();
    }

    function buyToken(address token, uint256 amount, uint256 maxFunds) external payable {
        _buy(0, token, msg.sender, amount, 0, maxFunds);
    }

    function buyToken(address token, address to, uint256 amount, uint256 maxFunds) external payable {
        _buy(0, token, to, amount, 0, maxFunds);
    }

    function buyToken(uint256 origin, address token, uint256 amount, uint256 maxFunds) external payable {
        _buy(origin, token, msg.sender, amount, 0, maxFunds);
    }

    function buyToken(uint256 origin, address token, address to, uint256 amount, uint256 maxFunds) external payable {
        _buy(origin, token, to, amount, 0, maxFunds);
    }

    /// @notice four.meme's call for X Mode. No token here is restricted, so the time and the signature are not checked.
    function buyToken(bytes calldata args, uint256 time, bytes calldata signature) external payable {
        (time, signature);
        uint256[7] memory words = abi.decode(args, (uint256[7]));
        (, address token, address to) = abi.decode(args, (uint256, address, address));
        // After those three come amount, maxFunds, funds and minAmount.
        _buy(words[0], token, to, words[3], words[5], words[3] != 0 ? words[4] : words[6]);
    }

    function buyTokenAMAP(address token, uint256 funds, uint256 minAmount) external payable {
        _buy(0, token, msg.sender, 0, funds, minAmount);
    }

    function buyTokenAMAP(address token, address to, uint256 funds, uint256 minAmount) external payable {
        _buy(0, token, to, 0, funds, minAmount);
    }

    function buyTokenAMAP(uint256 origin, address token, uint256 funds, uint256 minAmount) external payable {
        _buy(origin, token, msg.sender, 0, funds, minAmount);
    }

    function buyTokenAMAP(uint256 origin, address token, address to, uint256 funds, uint256 minAmount)
        external
        payable
    {
        _buy(origin, token, to, 0, funds, minAmount);
    }

    function sellToken(address token, uint256 amount) external {
        _sell(_ownSale(0, token, amount, 0));
    }

    function sellToken(address token, uint256 amount, uint256 minFunds) external {
        _sell(_ownSale(0, token, amount, minFunds));
    }

    function sellToken(uint256 origin, address token, uint256 amount) external {
        _sell(_ownSale(origin, token, amount, 0));
    }

    function sellToken(uint256 origin, address token, uint256 amount, uint256 minFunds) external {
        _sell(_ownSale(origin, token, amount, minFunds));
    }

    function sellToken(
        uint256 origin,
        address token,
        uint256 amount,
        uint256 minFunds,
        uint256 feeRate,
        address feeRecipient
    ) external {
        SellOrder memory order = _ownSale(origin, token, amount, minFunds);
        (order.feeRate, order.feeRecipient) = (feeRate, feeRecipient);
        _sell(order);
    }

    /// @notice `from` has to be the caller, or to have called `approveRouter`.
    function sellToken(uint256 origin, address token, address from, address to, uint256 amount, uint256 minFunds)
        external
    {
        SellOrder memory order = _ownSale(origin, token, amount, minFunds);
        (order.from, order.to) = (from, to);
        _sell(order);
    }

    /// @notice `from` has to be the caller, or to have called `approveRouter`.
    function sellToken(
        uint256 origin,
        address token,
        address from,
        uint256 amount,
        uint256 minFunds,
        uint256 feeRate,
        address feeRecipient
    ) external {
        SellOrder memory order = _ownSale(origin, token, amount, minFunds);
        (order.from, order.to, order.feeRate, order.feeRecipient) = (from, from, feeRate, feeRecipient);
        _sell(order);
    }

    function launchpadName() external pure override returns (bytes32) {
        return "TokenManager";
    }

    function _ownSale(uint256 origin, address token, uint256 amount, uint256 minFunds)
        private
        view
        returns (SellOrder memory)
    {
        return SellOrder(origin, token, msg.sender, msg.sender, amount, minFunds, 0, address(0));
    }
}
