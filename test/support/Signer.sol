// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20Metadata} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata.sol";
import {IERC20Permit} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Permit.sol";
import {CommonBase} from "forge-std/Base.sol";

/// @notice A wallet that signs ERC-2612 permits, building the domain from the standard and not from the token.
contract Signer is CommonBase {
    uint256 private constant KEY = 0x5167;

    function account() public pure returns (address) {
        return vm.addr(KEY);
    }

    /// @return The ABI encoding of (owner, spender, value, deadline, v, r, s).
    function sign(address token, address spender, uint256 value, uint256 deadline)
        external
        view
        returns (bytes memory)
    {
        (uint8 v, bytes32 r, bytes32 s) = vm.sign(KEY, _digest(token, spender, value, deadline));
        return abi.encode(account(), spender, value, deadline, v, r, s);
    }

    /// @notice Sends a signed permit straight to the token, as anyone who has seen it can.
    function submit(address token, bytes calldata permitData) external {
        (address owner, address spender, uint256 value, uint256 deadline, uint8 v, bytes32 r, bytes32 s) =
            abi.decode(permitData, (address, address, uint256, uint256, uint8, bytes32, bytes32));
        IERC20Permit(token).permit(owner, spender, value, deadline, v, r, s);
    }

    function _digest(address token, address spender, uint256 value, uint256 deadline) private view returns (bytes32) {
        bytes32 kind = keccak256("Permit(address owner,address spender,uint256 value,uint256 nonce,uint256 deadline)");
        uint256 nonce = IERC20Permit(token).nonces(account());
        bytes32 message = keccak256(abi.encode(kind, account(), spender, value, nonce, deadline));
        return keccak256(abi.encodePacked(hex"1901", _domain(token), message));
    }

    function _domain(address token) private view returns (bytes32) {
        bytes32 kind = keccak256("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)");
        bytes32 name = keccak256(bytes(IERC20Metadata(token).name()));
        return keccak256(abi.encode(kind, name, keccak256("1"), block.chainid, token));
    }
}
