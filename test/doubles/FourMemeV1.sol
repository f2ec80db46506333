// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {TestToken} from "./TestToken.sol";

// solhint-disable gas-custom-errors

/// @notice Stand-in for four.meme's first TokenManager and for Helper3's answers about it, by their published ABIs. It sells
/// one token at a fixed price, with a 1% fee.
contract FourMemeV1 {
    uint256 private constant TOKENS_PER_WEI = 1_000_000;

    TestToken public immutable TOKEN = new TestToken("OLD", 18);

    event TokenPurchase(address token, address account, uint256 tokenAmount, uint256 etherAmount, uint256 fee);
    event TokenSale(address token, address account, uint256 tokenAmount, uint256 etherAmount, uint256 fee);

    function purchaseTokenAMAP(address token, uint256 funds, uint256 minAmount) external payable {
        uint256 cost = funds * 100 / 101;
        require(msg.value >= funds, "More BNB");
        require(cost * TOKENS_PER_WEI >= minAmount, "Slippage");
        TOKEN.mint(msg.sender, cost * TOKENS_PER_WEI);
        emit TokenPurchase(token, msg.sender, cost * TOKENS_PER_WEI, cost, cost / 100);
    }

    function saleToken(uint256, address token, uint256 amount, uint256 minFunds, uint256, address) external {
        uint256 gross = amount / TOKENS_PER_WEI;
        require(gross >= minFunds, "Slippage");
        TOKEN.transferFrom(msg.sender, address(this), amount);
        emit TokenSale(token, msg.sender, amount, gross, gross / 100);
        Address.sendValue(payable(msg.sender), gross - gross / 100);
    }

    function getTokenInfo(address token) external view returns (uint256[12] memory info) {
        if (token == address(TOKEN)) info = [1, _self(), 0, 1e12, 100, 0, 0, 8e26, 8e26, 0, 24e18, 0];
    }

    function tryBuy(address, uint256, uint256 funds) external view returns (uint256[8] memory) {
        uint256 cost = funds * 100 / 101;
        return [_self(), 0, cost * TOKENS_PER_WEI, cost, cost / 100, funds, 0, funds];
    }

    function trySell(address, uint256 amount) external view returns (uint256[4] memory) {
        uint256 gross = amount / TOKENS_PER_WEI;
        return [_self(), 0, gross - gross / 100, gross / 100];
    }

    function _self() private view returns (uint256) {
        return uint160(address(this));
    }
}
