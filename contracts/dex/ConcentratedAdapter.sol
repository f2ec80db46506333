// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {BitMath} from "@uniswap/v4-core/src/libraries/BitMath.sol";
import {LiquidityMath} from "@uniswap/v4-core/src/libraries/LiquidityMath.sol";
import {SwapMath} from "@uniswap/v4-core/src/libraries/SwapMath.sol";
import {TickBitmap} from "@uniswap/v4-core/src/libraries/TickBitmap.sol";
import {TickMath} from "@uniswap/v4-core/src/libraries/TickMath.sol";
import {IDexAdapter} from "./IDexAdapter.sol";
import {Locker} from "./Locker.sol";
import {Ranges} from "./Ranges.sol";

/// @notice What V3 and V4 pools have in common: the two locked ranges, and quoting by walking the ticks.
/// @dev The venues' own quoters run a swap and revert. Walking keeps a quote a `view`, as Flap's previews must be.
abstract contract ConcentratedAdapter is Locker {
    using Ranges for Ranges.Range;

    /// @param id The pool's address on V3, its id on V4.
    /// @param fee The whole swap fee in the direction asked for, in millionths.
    struct PoolState {
        bytes32 id;
        uint160 sqrtPriceX96;
        int24 tick;
        uint128 liquidity;
        uint24 fee;
    }

    /// @inheritdoc IDexAdapter
    function quoteExactInput(address token, bool isBuy, uint256 amountIn) external view returns (uint256 amountOut) {
        address quote = _quoteOf(token);
        bool zeroForOne = _isToken0(token, quote) != isBuy;
        PoolState memory pool = _state(token, quote, zeroForOne);
        uint256 left = amountIn;
        while (left != 0) {
            if (pool.sqrtPriceX96 == _priceLimit(zeroForOne)) revert PoolExhausted(amountIn, amountIn - left);
            (uint256 used, uint256 received) = _step(pool, zeroForOne, left);
            left -= used;
            amountOut += received;
        }
    }

    /// @inheritdoc IDexAdapter
    function quoteToTake(uint256, uint256 quoteAmount, uint256) external pure returns (uint256) {
        return quoteAmount;
    }

    /// @dev Adds the main range, then bids with all the quote left. The pool is already at `opening.sqrtPriceX96`.
    function _addRanges(Funds memory funds, Opening memory opening) internal {
        int24 tick = TickMath.getTickAtSqrtPrice(opening.sqrtPriceX96);
        (Ranges.Range memory main, Ranges.Range memory bids) = Ranges.around(tick, _isToken0(funds.token, funds.quote));
        (uint256 tokenAmount, uint256 quoteAmount) = _pairDown(funds);
        bool hasMain = _addRange(funds, opening, main, tokenAmount, quoteAmount);
        if (!hasMain && funds.tokenAmount != 0) revert PoolObstructed(opening.pool);
        bool hasBids = _addRange(funds, opening, bids, 0, funds.quoteAmount - opening.quoteAmount);
        _locks[funds.token] = Lock(funds.quote, true, tick, hasMain, hasBids);
    }

    function _collectRanges(address token, address quote) internal returns (uint256, uint256) {
        Lock memory lock = _locks[token];
        bool tokenIs0 = _isToken0(token, quote);
        (Ranges.Range memory main, Ranges.Range memory bids) = Ranges.around(lock.openingTick, tokenIs0);
        (uint256 amount0, uint256 amount1) = lock.hasMain ? _collectRange(token, quote, main) : (0, 0);
        if (lock.hasBids) {
            (uint256 more0, uint256 more1) = _collectRange(token, quote, bids);
            amount0 += more0;
            amount1 += more1;
        }
        return tokenIs0 ? (amount0, amount1) : (amount1, amount0);
    }

    function _mint(address token, address quote, Ranges.Range memory range, uint128 liquidity)
        internal
        virtual
        returns (uint256 amount0, uint256 amount1);

    function _collectRange(address token, address quote, Ranges.Range memory range)
        internal
        virtual
        returns (uint256 amount0, uint256 amount1);

    function _isToken0(address token, address quote) internal view virtual returns (bool);

    function _state(address token, address quote, bool zeroForOne) internal view virtual returns (PoolState memory);

    function _bitmapWord(bytes32 id, int16 word) internal view virtual returns (uint256);

    function _liquidityNet(bytes32 id, int24 tick) internal view virtual returns (int128);

    function _priceLimit(bool zeroForOne) internal pure returns (uint160) {
        return zeroForOne ? TickMath.MIN_SQRT_PRICE + 1 : TickMath.MAX_SQRT_PRICE - 1;
    }

    /// @dev Adds what the position took to `opening`. False if the amounts pay for no liquidity at all.
    function _addRange(
        Funds memory funds,
        Opening memory opening,
        Ranges.Range memory range,
        uint256 tokenAmount,
        uint256 quoteAmount
    ) private returns (bool) {
        bool tokenIs0 = _isToken0(funds.token, funds.quote);
        uint128 liquidity = tokenIs0
            ? range.liquidityDown(opening.sqrtPriceX96, tokenAmount, quoteAmount)
            : range.liquidityDown(opening.sqrtPriceX96, quoteAmount, tokenAmount);
        if (liquidity == 0) return false;
        (tokenAmount, quoteAmount) = _mint(funds.token, funds.quote, range, liquidity);
        if (!tokenIs0) (tokenAmount, quoteAmount) = (quoteAmount, tokenAmount);
        opening.tokenAmount += tokenAmount;
        opening.quoteAmount += quoteAmount;
        return true;
    }

    /// @dev Trades up to the next tick and crosses it. A step that stops short has used all of `amountIn`.
    function _step(PoolState memory pool, bool zeroForOne, uint256 amountIn)
        private
        view
        returns (uint256 used, uint256 received)
    {
        (int24 next, bool initialized) = _nextTick(pool, zeroForOne);
        uint160 boundary = TickMath.getSqrtPriceAtTick(next);
        {
            uint160 target = SwapMath.getSqrtPriceTarget(zeroForOne, boundary, _priceLimit(zeroForOne));
            int256 exactInput = -SafeCast.toInt256(amountIn);
            uint256 fee;
            (target, used, received, fee) =
                SwapMath.computeSwapStep(pool.sqrtPriceX96, target, pool.liquidity, exactInput, pool.fee);
            pool.sqrtPriceX96 = target;
            used += fee;
        }
        if (pool.sqrtPriceX96 != boundary) return (used, received);
        if (initialized) {
            int128 net = _liquidityNet(pool.id, next);
            pool.liquidity = LiquidityMath.addDelta(pool.liquidity, zeroForOne ? -net : net);
        }
        pool.tick = zeroForOne ? next - 1 : next;
    }

    /// @dev Stops at the edge of each bitmap word as the pools do, since every stop rounds.
    function _nextTick(PoolState memory pool, bool zeroForOne) private view returns (int24 next, bool initialized) {
        int24 from = TickBitmap.compress(pool.tick, Ranges.SPACING) + (zeroForOne ? int24(0) : int24(1));
        (int16 word, uint8 bit) = TickBitmap.position(from);
        uint256 ahead =
            _bitmapWord(pool.id, word) & (zeroForOne ? type(uint256).max >> (255 - bit) : type(uint256).max << bit);
        initialized = ahead != 0;
        if (zeroForOne) bit = initialized ? BitMath.mostSignificantBit(ahead) : 0;
        else bit = initialized ? BitMath.leastSignificantBit(ahead) : 255;
        next = (int24(word) * 256 + int24(uint24(bit))) * Ranges.SPACING;
        if (next < TickMath.MIN_TICK) next = TickMath.MIN_TICK;
        if (next > TickMath.MAX_TICK) next = TickMath.MAX_TICK;
    }
}
