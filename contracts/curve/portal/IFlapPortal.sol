// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IClaims} from "../../fees/IClaims.sol";
import {IFlapEvents} from "./IFlapEvents.sol";

/// @notice The part of Flap's Portal ABI that Gantry's Portal answers to. Flap's enums appear as the `uint8` they encode to.
/// @dev The zero address is the native coin. Fields named `eth` are in the token's quote asset, whichever that is.
interface IFlapPortal is IClaims, IFlapEvents {
    /// @param dexThresh Supply sold at graduation: 0 is 66.7%, 1 is 80%, 2 is 50%, 3 is 95%, 4 is 81%, 5 is 1%.
    /// @param salt Has to give an address that ends in 8888, or with a tax in 7777.
    /// @param taxRate Basis points of pool trades, at most 1,000, for 30 days from graduation. It needs migrator 1.
    /// @param migratorType 0 is the network's V3 venue, 1 is Uniswap V2, 2 is Uniswap V4.
    /// @param quoteAmt The creator's first buy.
    /// @param beneficiary Gets the creators' share of the fees, and all the tax. Zero is the caller.
    /// @param permitData Empty, or the ABI encoding of (owner, spender, value, deadline, v, r, s).
    struct NewTokenV2Params {
        string name;
        string symbol;
        string meta;
        uint8 dexThresh;
        bytes32 salt;
        uint16 taxRate;
        uint8 migratorType;
        address quoteToken;
        uint256 quoteAmt;
        address beneficiary;
        bytes permitData;
    }

    /// @param minOutputAmount Applies to what is delivered, also when a buy is cut to fit the curve.
    struct ExactInputParams {
        address inputToken;
        address outputToken;
        uint256 inputAmount;
        uint256 minOutputAmount;
        bytes permitData;
    }

    struct QuoteExactInputParams {
        address inputToken;
        address outputToken;
        uint256 inputAmount;
    }

    /// @param status 1 on the curve, 4 in a pool.
    struct TokenStateV2 {
        uint8 status;
        uint256 reserve;
        uint256 circulatingSupply;
        uint256 price;
        uint8 tokenVersion;
        uint256 r;
        uint256 dexSupplyThresh;
    }

    struct TokenStateV3 {
        uint8 status;
        uint256 reserve;
        uint256 circulatingSupply;
        uint256 price;
        uint8 tokenVersion;
        uint256 r;
        uint256 dexSupplyThresh;
        address quoteTokenAddress;
        bool nativeToQuoteSwapEnabled;
    }

    struct TokenStateV4 {
        uint8 status;
        uint256 reserve;
        uint256 circulatingSupply;
        uint256 price;
        uint8 tokenVersion;
        uint256 r;
        uint256 dexSupplyThresh;
        address quoteTokenAddress;
        bool nativeToQuoteSwapEnabled;
        bytes32 extensionID;
    }

    struct TokenStateV5 {
        uint8 status;
        uint256 reserve;
        uint256 circulatingSupply;
        uint256 price;
        uint8 tokenVersion;
        uint256 r;
        uint256 h;
        uint256 k;
        uint256 dexSupplyThresh;
        address quoteTokenAddress;
        bool nativeToQuoteSwapEnabled;
        bytes32 extensionID;
    }

    function newTokenV2(NewTokenV2Params calldata params) external payable returns (address token);

    /// @notice Native quote, 80% sold, the network's V3 venue. Value beyond the creation fee is the first buy.
    function newToken(string calldata name, string calldata symbol, string calldata meta)
        external
        payable
        returns (address token);

    /// @notice `newToken` at an address that ends in 8888, with a beneficiary.
    function newVanityToken(
        string calldata name,
        string calldata symbol,
        string calldata meta,
        bytes32 salt,
        address beneficiary
    ) external payable returns (address token);

    /// @notice Trades a token against its quote, on the curve or in its pool. Unspent input stays with the caller.
    function swapExactInput(ExactInputParams calldata params) external payable returns (uint256 outputAmount);

    function quoteExactInput(QuoteExactInputParams calldata params) external returns (uint256 outputAmount);

    function previewBuy(address token, uint256 eth) external view returns (uint256 amount);

    function previewSell(address token, uint256 amount) external view returns (uint256 eth);

    function getTokenV2(address token) external view returns (TokenStateV2 memory state);

    function getTokenV3(address token) external view returns (TokenStateV3 memory state);

    function getTokenV4(address token) external view returns (TokenStateV4 memory state);

    function getTokenV5(address token) external view returns (TokenStateV5 memory state);

    /// @notice The fees of new launches, in basis points. A token keeps the ones it was launched with.
    function getFeeRate() external view returns (uint256 buyFeeRate, uint256 sellFeeRate);

    /// @notice The number of tokens launched.
    function nonce() external view returns (uint256);
}
