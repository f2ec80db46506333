// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {IERC20Permit} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Permit.sol";

/// @notice Applies an ERC-2612 permit given as the ABI encoding of (owner, spender, value, deadline, v, r, s).
library Permit {
    struct Signed {
        address owner;
        address spender;
        uint256 value;
        uint256 deadline;
        uint8 v;
        bytes32 r;
        bytes32 s;
    }

    error InvalidPermitLength(uint256 length, uint256 expected);
    error PermitRejected(address token, bytes reason);

    /// @dev Anyone can submit a permit seen in the mempool, so its failure matters only if the allowance is missing.
    /// Funds are always taken from the caller, whoever signed.
    function use(address token, bytes calldata data, uint256 needed) internal {
        if (data.length == 0) return;
        if (data.length != 7 * 32) revert InvalidPermitLength(data.length, 7 * 32);
        Signed memory p = abi.decode(data, (Signed));
        try IERC20Permit(token).permit(msg.sender, address(this), p.value, p.deadline, p.v, p.r, p.s) {
            return;
        } catch (bytes memory reason) {
            if (IERC20(token).allowance(msg.sender, address(this)) < needed) revert PermitRejected(token, reason);
        }
    }
}
