// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @notice four.meme lets a router sell for `tx.origin`, which any contract that the holder calls can abuse. Here the
/// holder says how much of which token a router may sell.
abstract contract RouterConsent {
    /// @custom:storage-location erc7201:gantry.storage.RouterConsent
    struct ConsentStorage {
        mapping(address seller => mapping(address router => mapping(address token => uint256))) allowances;
    }

    bytes32 private constant CONSENT_STORAGE = 0xcfa41b8fc5937ba31da4f4196d126504b98e3592a767921b2ef7710eed6ed600;

    event RouterApproved(address indexed seller, address indexed router, address indexed token, uint256 amount);

    error RouterNotApproved(address seller, address router, uint256 allowance, uint256 needed);

    /// @notice Lets `router` sell `amount` of the caller's `token`, on its own terms and to a recipient of its choice.
    /// @param amount The largest value never runs down.
    function approveRouter(address router, address token, uint256 amount) external {
        _consent().allowances[msg.sender][router][token] = amount;
        emit RouterApproved(msg.sender, router, token, amount);
    }

    function routerAllowance(address seller, address router, address token) external view returns (uint256) {
        return _consent().allowances[seller][router][token];
    }

    function _useConsent(address seller, address token, uint256 amount) internal {
        if (seller == msg.sender) return;
        mapping(address => uint256) storage allowances = _consent().allowances[seller][msg.sender];
        uint256 allowance = allowances[token];
        if (allowance < amount) revert RouterNotApproved(seller, msg.sender, allowance, amount);
        if (allowance != type(uint256).max) allowances[token] = allowance - amount;
    }

    function _consent() private pure returns (ConsentStorage storage $) {
        assembly ("memory-safe") {
            $.slot := CONSENT_STORAGE
        }
    }
}
