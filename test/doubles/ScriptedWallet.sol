// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @notice An account with code. On being paid it writes storage, and can refuse the payment or make one call.
contract ScriptedWallet {
    uint256 public payments;
    bool public callSucceeded;
    bytes public callResult;

    bool private _refusing;
    address private _target;
    bytes private _data;

    error Refused();

    // solhint-disable-next-line no-complex-fallback
    receive() external payable {
        if (_refusing) revert Refused();
        ++payments;
        address target = _target;
        delete _target;
        // solhint-disable-next-line avoid-low-level-calls
        if (target != address(0)) (callSucceeded, callResult) = target.call(_data);
    }

    function refusePayments() external {
        _refusing = true;
    }

    function callWhenPaid(address target, bytes calldata data) external {
        (_target, _data) = (target, data);
    }
}
