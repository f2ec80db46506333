// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Create2} from "@openzeppelin/contracts/utils/Create2.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {IFeeLedger} from "../fees/IFeeLedger.sol";
import {ConcentratedAdapter} from "./ConcentratedAdapter.sol";
import {IDexAdapter} from "./IDexAdapter.sol";
import {Locker} from "./Locker.sol";
import {Ranges} from "./Ranges.sol";
import {Wrapping} from "./Wrapping.sol";
import {IV3Factory, IV3Pool} from "./interfaces/IV3.sol";
import {IWrappedNative} from "./interfaces/IWrappedNative.sol";

/// @notice Uniswap V3 and PancakeSwap V3, which differ only in who deploys their pools and in their callbacks' names.
/// @dev Anyone can create the pool first, at any price, and fill it with bids; the token's pool lock keeps out all
/// else. `_open` trades the price back. Where that cannot be done fairly it reverts, and the launchpad uses `backup`.
contract V3Adapter is ConcentratedAdapter, Wrapping {
    IV3Factory public immutable FACTORY;
    address public immutable POOL_DEPLOYER;
    bytes32 public immutable POOL_CODE_HASH;

    /// @dev The one pool whose callback is expected, while a call to it is under way.
    address private transient _creditor;

    constructor(
        IFeeLedger ledger,
        IWrappedNative wrappedNative,
        IV3Factory factory,
        address poolDeployer,
        bytes32 poolCodeHash,
        IDexAdapter backup_
    ) Locker(ledger, backup_) Wrapping(wrappedNative) {
        FACTORY = factory;
        POOL_DEPLOYER = poolDeployer;
        POOL_CODE_HASH = poolCodeHash;
    }

    function uniswapV3MintCallback(uint256 owed0, uint256 owed1, bytes calldata data) external {
        _settle(SafeCast.toInt256(owed0), SafeCast.toInt256(owed1), data);
    }

    function pancakeV3MintCallback(uint256 owed0, uint256 owed1, bytes calldata data) external {
        _settle(SafeCast.toInt256(owed0), SafeCast.toInt256(owed1), data);
    }

    function uniswapV3SwapCallback(int256 owed0, int256 owed1, bytes calldata data) external {
        _settle(owed0, owed1, data);
    }

    function pancakeV3SwapCallback(int256 owed0, int256 owed1, bytes calldata data) external {
        _settle(owed0, owed1, data);
    }

    /// @inheritdoc IDexAdapter
    function poolOf(address token) external view returns (address pool, bytes32 poolId, uint256 priceX128) {
        address quote = _quoteOf(token);
        pool = poolToLock(token, quote);
        (uint160 sqrtPriceX96,) = IV3Pool(pool).slot0();
        return (pool, 0, Ranges.toPriceX128(sqrtPriceX96, _isToken0(token, quote)));
    }

    /// @inheritdoc IDexAdapter
    function poolToLock(address token, address quote) public view returns (address) {
        (address token0, address token1) = _sorted(token, quote);
        return Create2.computeAddress(keccak256(abi.encode(token0, token1, Ranges.FEE)), POOL_CODE_HASH, POOL_DEPLOYER);
    }

    function _open(Funds memory funds) internal override returns (Opening memory opening) {
        opening.pool = poolToLock(funds.token, funds.quote);
        if (opening.pool.code.length == 0) {
            address created = FACTORY.createPool(funds.token, _erc20(funds.quote), Ranges.FEE);
            if (created != opening.pool) revert UnexpectedPool(created, opening.pool);
        }
        opening.sqrtPriceX96 = Ranges.toSqrtPriceX96(funds.priceX128, _isToken0(funds.token, funds.quote));
        IV3Pool pool = IV3Pool(opening.pool);
        (uint160 current,) = pool.slot0();
        if (current == 0) pool.initialize(opening.sqrtPriceX96);
        else if (current != opening.sqrtPriceX96) _repair(funds, pool, opening.sqrtPriceX96, current);
        _addRanges(funds, opening);
    }

    function _collect(address token, address quote)
        internal
        override
        returns (uint256 tokenAmount, uint256 quoteAmount)
    {
        (tokenAmount, quoteAmount) = _collectRanges(token, quote);
        _unwrap(quote, quoteAmount);
    }

    function _swap(address token, address quote, bool isBuy, uint256 amountIn, address recipient)
        internal
        override
        returns (uint256 amountOut)
    {
        address assetOut = isBuy ? token : quote;
        uint160 limit = _priceLimit(_isToken0(token, quote) != isBuy);
        uint256 used;
        (used, amountOut) = _trade(token, quote, isBuy, amountIn, limit, _landing(assetOut, recipient));
        if (used != amountIn) revert PoolExhausted(amountIn, used);
        _deliver(assetOut, recipient, amountOut);
    }

    function _mint(address token, address quote, Ranges.Range memory range, uint128 liquidity)
        internal
        override
        returns (uint256, uint256)
    {
        return _expectCallback(token, quote)
            .mint(address(this), range.lower, range.upper, liquidity, abi.encode(token, quote));
    }

    function _collectRange(address token, address quote, Ranges.Range memory range)
        internal
        override
        returns (uint256, uint256)
    {
        IV3Pool pool = IV3Pool(poolToLock(token, quote));
        // Burning nothing is how a V3 position brings its fees up to date.
        pool.burn(range.lower, range.upper, 0);
        return pool.collect(address(this), range.lower, range.upper, type(uint128).max, type(uint128).max);
    }

    function _isToken0(address token, address quote) internal view override returns (bool) {
        return token < _erc20(quote);
    }

    function _state(address token, address quote, bool) internal view override returns (PoolState memory) {
        IV3Pool pool = IV3Pool(poolToLock(token, quote));
        (uint160 sqrtPriceX96, int24 tick) = pool.slot0();
        return PoolState(bytes20(address(pool)), sqrtPriceX96, tick, pool.liquidity(), Ranges.FEE);
    }

    function _bitmapWord(bytes32 id, int16 word) internal view override returns (uint256) {
        return IV3Pool(address(bytes20(id))).tickBitmap(word);
    }

    function _liquidityNet(bytes32 id, int24 tick) internal view override returns (int128 net) {
        (, net) = IV3Pool(address(bytes20(id))).ticks(tick);
    }

    /// @dev Moves the price to `target`. Upwards the pool has no tokens to sell, so that is free. Downwards tokens are
    /// sold into the bids above the target: at most half of the pool's, and beyond a hundredth only at three times the
    /// opening price or more. At that price a bidder does no better than one who buys up to half of the opened pool.
    function _repair(Funds memory funds, IV3Pool pool, uint160 target, uint160 current) private {
        bool isBuy = _isToken0(funds.token, funds.quote) == (current < target);
        (uint256 poolTokens, uint256 poolQuote) = _pairDown(funds);
        (uint256 used, uint256 received) =
            _trade(funds.token, funds.quote, isBuy, isBuy ? 1 : poolTokens / 2, target, address(this));
        (current,) = pool.slot0();
        if (current != target) revert PoolObstructed(address(pool));
        if (isBuy) {
            funds.quoteAmount -= used;
            funds.tokenAmount += received;
            return;
        }
        if (used > poolTokens / 100 && received < Math.mulDiv(3 * used, poolQuote, poolTokens)) {
            revert PoolObstructed(address(pool));
        }
        _unwrap(funds.quote, received);
        funds.tokenAmount -= used;
        funds.quoteAmount += received;
    }

    function _trade(address token, address quote, bool isBuy, uint256 amountIn, uint160 limit, address to)
        private
        returns (uint256 used, uint256 received)
    {
        bool zeroForOne = _isToken0(token, quote) != isBuy;
        bytes memory data = abi.encode(token, quote);
        (int256 amount0, int256 amount1) =
            _expectCallback(token, quote).swap(to, zeroForOne, SafeCast.toInt256(amountIn), limit, data);
        if (!zeroForOne) (amount0, amount1) = (amount1, amount0);
        return (SafeCast.toUint256(amount0), SafeCast.toUint256(-amount1));
    }

    function _expectCallback(address token, address quote) private returns (IV3Pool) {
        _creditor = poolToLock(token, quote);
        return IV3Pool(_creditor);
    }

    function _settle(int256 owed0, int256 owed1, bytes calldata data) private {
        if (msg.sender != _creditor) revert UnexpectedCaller(msg.sender);
        _creditor = address(0);
        (address asset0, address asset1) = abi.decode(data, (address, address));
        if (!_isToken0(asset0, asset1)) (asset0, asset1) = (asset1, asset0);
        if (owed0 > 0) _payPool(asset0, msg.sender, uint256(owed0));
        if (owed1 > 0) _payPool(asset1, msg.sender, uint256(owed1));
    }
}
