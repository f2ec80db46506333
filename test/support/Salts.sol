// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @notice CREATE2 over EIP-1167's clone code, as Flap's salt script does it.
library Salts {
    function marked(address creator) internal pure returns (bytes32) {
        return bytes32(abi.encodePacked("GNTR", creator, uint64(0)));
    }

    function cloneAt(address deployer, address implementation, bytes32 salt) internal pure returns (address) {
        return _create2(deployer, salt, _cloneHash(implementation));
    }

    /// @notice The first salt after `salt` that gives an address ending in 8888.
    function mineVanity(address deployer, address implementation, bytes32 salt) internal pure returns (bytes32) {
        return mineEnding(deployer, implementation, salt, 0x8888);
    }

    function mineEnding(address deployer, address implementation, bytes32 salt, uint16 ending)
        internal
        pure
        returns (bytes32)
    {
        bytes32 codeHash = _cloneHash(implementation);
        do {
            salt = bytes32(uint256(salt) + 1);
        } while (uint16(uint160(_create2(deployer, salt, codeHash))) != ending);
        return salt;
    }

    function _cloneHash(address implementation) private pure returns (bytes32) {
        return keccak256(
            abi.encodePacked(
                hex"3d602d80600a3d3981f3363d3d373d3d3d363d73", implementation, hex"5af43d82803e903d91602b57fd5bf3"
            )
        );
    }

    function _create2(address deployer, bytes32 salt, bytes32 codeHash) private pure returns (address result) {
        // Hashes in free memory: allocating for each of a miner's 65,536 tries would cost more than the tries.
        assembly ("memory-safe") {
            let free := mload(0x40)
            mstore(free, or(shl(160, 0xff), deployer))
            mstore(add(free, 32), salt)
            mstore(add(free, 64), codeHash)
            result := shr(96, shl(96, keccak256(add(free, 11), 85)))
        }
    }
}
