// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {TimelockController} from "@openzeppelin/contracts/governance/TimelockController.sol";

/// @notice Owns the upgradeable entry points. `proposer` schedules and cancels, anyone executes after the delay, and
/// only the timelock itself can change its roles or its delay.
contract Timelock is TimelockController {
    constructor(uint256 delay, address proposer)
        TimelockController(delay, _only(proposer), _only(address(0)), address(0))
    {}

    function _only(address account) private pure returns (address[] memory accounts) {
        accounts = new address[](1);
        accounts[0] = account;
    }
}
