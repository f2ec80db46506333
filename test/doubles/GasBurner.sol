// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @notice An account that uses up all the gas of any call to it.
contract GasBurner {
    // solhint-disable-next-line no-complex-fallback
    fallback() external payable {
        assembly ("memory-safe") {
            invalid()
        }
    }
}
