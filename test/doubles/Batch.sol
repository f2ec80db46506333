// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @notice Makes several calls in one transaction, as a router does, and logs whatever it is told to.
contract Batch {
    struct Call {
        address to;
        uint256 value;
        bytes data;
    }

    error CallFailed(uint256 index);

    receive() external payable {}

    function run(Call[] calldata calls) external payable {
        for (uint256 i = 0; i < calls.length; ++i) {
            (bool succeeded,) = calls[i].to.call{value: calls[i].value}(calls[i].data);
            if (!succeeded) revert CallFailed(i);
        }
    }

    function log(bytes32 topic, bytes memory data) external {
        assembly ("memory-safe") {
            log1(add(data, 32), mload(data), topic)
        }
    }
}
