// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @notice How a recipient gets a token's fees from any launchpad. The names are Flap's: `eth` is the quote asset.
interface IClaims {
    event BeneficiaryClaimed(address token, address beneficiary, uint256 tokenAmount, uint256 ethAmount);

    error CallerNotBeneficiary(address caller, address expected);

    /// @notice Collects the token's fees and any tax, and pays the caller's share of them.
    function claim(address token) external returns (uint256 tokenAmount, uint256 ethAmount);
}
