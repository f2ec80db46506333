// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @notice Stand-in for PancakeSwap's pool deployer, whose bytecode is in no package. It creates the real pool, at the
/// address the real deployer would.
contract PancakePoolDeployer {
    struct Parameters {
        address factory;
        address token0;
        address token1;
        uint24 fee;
        int24 tickSpacing;
    }

    /// @dev An account whose code is the pool's creation code.
    address private immutable POOL_CODE;

    Parameters public parameters;

    error NotFactory(address caller);
    error PoolNotCreated();

    constructor(address poolCode) {
        POOL_CODE = poolCode;
    }

    function deploy(address factory, address token0, address token1, uint24 fee, int24 tickSpacing)
        external
        returns (address pool)
    {
        if (msg.sender != factory) revert NotFactory(msg.sender);
        parameters = Parameters(factory, token0, token1, fee, tickSpacing);
        bytes memory code = POOL_CODE.code;
        bytes32 salt = keccak256(abi.encode(token0, token1, fee));
        assembly ("memory-safe") {
            pool := create2(0, add(code, 32), mload(code), salt)
        }
        if (pool == address(0)) revert PoolNotCreated();
        delete parameters;
    }
}
