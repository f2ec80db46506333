// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @notice A tax token's tax has a split of its own in the ledger, with no part for the treasury. This is its key.
library TaxAccount {
    function keyOf(address token) internal pure returns (address) {
        return address(uint160(uint256(keccak256(abi.encodePacked("tax", token)))));
    }
}
