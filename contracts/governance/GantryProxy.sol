// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ERC1967Proxy} from "@openzeppelin/contracts/proxy/ERC1967/ERC1967Proxy.sol";

/// @notice The address of an upgradeable entry point. It has no admin: upgrades are UUPS calls by the owner.
contract GantryProxy is ERC1967Proxy {
    constructor(address implementation, bytes memory initializer) ERC1967Proxy(implementation, initializer) {}
}
