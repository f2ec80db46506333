// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @notice CREATE2 salts are used as given. A marked one (the marker, a creator, 8 free bytes) works for that creator
/// alone, so copying it out of the mempool gains nothing.
library Salt {
    bytes4 internal constant MARKER = "GNTR";

    function isMarked(bytes32 salt) internal pure returns (bool) {
        return bytes4(salt) == MARKER;
    }

    function creator(bytes32 salt) internal pure returns (address) {
        return address(bytes20(salt << 32));
    }

    function marked(address creator_, uint64 entropy) internal pure returns (bytes32) {
        return bytes32(abi.encodePacked(MARKER, creator_, entropy));
    }
}
