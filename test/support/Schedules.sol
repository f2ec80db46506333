// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {FeeSchedule} from "../../contracts/fees/FeeSchedule.sol";

/// @notice One fee schedule of each mode, with round numbers.
library Schedules {
    /// @notice 99% for 150 seconds, then down to 1% at 250.
    function preset() internal pure returns (FeeSchedule.Schedule memory) {
        return FeeSchedule.Schedule(FeeSchedule.Mode.Linear, false, 100, 9900, 150, 100, 1, 0, 0);
    }

    /// @notice 50%, and 12 points less each minute, down to 2%.
    function stepped() internal pure returns (FeeSchedule.Schedule memory) {
        return FeeSchedule.Schedule(FeeSchedule.Mode.Linear, false, 200, 5000, 0, 4, 60, 0, 0);
    }

    /// @notice 80%, held for one step of 10 seconds and then halved with each, until the fourth ends it.
    function exponential() internal pure returns (FeeSchedule.Schedule memory) {
        return FeeSchedule.Schedule(FeeSchedule.Mode.Exponential, false, 0, 8000, 1, 4, 10, 5000, 0);
    }

    /// @notice For 10 minutes: 50%, and 12 points less for each tenth that the price's square root has gained.
    function marketCap() internal pure returns (FeeSchedule.Schedule memory) {
        return FeeSchedule.Schedule(FeeSchedule.Mode.MarketCap, false, 200, 5000, 0, 4, 600, 1000, 0);
    }

    /// @notice For a minute: 1% on the first 0.1, 2% on the next, and so on up to 5%.
    function sizeLimiter() internal pure returns (FeeSchedule.Schedule memory) {
        return FeeSchedule.Schedule(FeeSchedule.Mode.SizeLimiter, false, 0, 500, 0, 0, 60, 100, 0.1 ether);
    }

    /// @notice Any of them or a flat fee, with or without the surcharge.
    function pick(uint256 seed) internal pure returns (FeeSchedule.Schedule memory s) {
        s = [s, preset(), stepped(), exponential(), marketCap(), sizeLimiter()][seed % 6];
        s.volatility = seed / 6 % 2 == 1;
    }
}
