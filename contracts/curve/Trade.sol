// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @notice A priced curve trade.
/// @param quote What the trader pays for a buy or receives for a sale, fee included.
/// @param fee The fee as events give it.
/// @param kept What the trade adds to the token's fees: `fee`, and any unit that rounding leaves over.
/// @param supply The tokens sold, afterwards.
struct Trade {
    uint256 tokens;
    uint256 quote;
    uint256 fee;
    uint256 kept;
    uint256 supply;
}

error AmountExceedsSupply(uint256 amount, uint256 circulatingSupply);
