// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {IHooks} from "@uniswap/v4-core/src/interfaces/IHooks.sol";
import {IPoolManager} from "@uniswap/v4-core/src/interfaces/IPoolManager.sol";
import {IUnlockCallback} from "@uniswap/v4-core/src/interfaces/callback/IUnlockCallback.sol";
import {Hooks} from "@uniswap/v4-core/src/libraries/Hooks.sol";
import {ProtocolFeeLibrary} from "@uniswap/v4-core/src/libraries/ProtocolFeeLibrary.sol";
import {StateLibrary} from "@uniswap/v4-core/src/libraries/StateLibrary.sol";
import {BalanceDelta} from "@uniswap/v4-core/src/types/BalanceDelta.sol";
import {Currency} from "@uniswap/v4-core/src/types/Currency.sol";
import {PoolId} from "@uniswap/v4-core/src/types/PoolId.sol";
import {PoolKey} from "@uniswap/v4-core/src/types/PoolKey.sol";
import {ModifyLiquidityParams, SwapParams} from "@uniswap/v4-core/src/types/PoolOperation.sol";
import {Asset} from "../fees/Asset.sol";
import {IFeeLedger} from "../fees/IFeeLedger.sol";
import {ConcentratedAdapter} from "./ConcentratedAdapter.sol";
import {IDexAdapter} from "./IDexAdapter.sol";
import {Locker} from "./Locker.sol";
import {Ranges} from "./Ranges.sol";

/// @notice Uniswap V4. The adapter is its pools' hook, with one permission: it refuses `initialize` from anyone else,
/// so no pool can exist before its graduation. Swaps and liquidity changes never call it.
contract V4Adapter is ConcentratedAdapter, IUnlockCallback {
    using StateLibrary for IPoolManager;

    enum Action {
        Open,
        Collect,
        Swap
    }

    IPoolManager public immutable POOL_MANAGER;

    error OnlyGraduationInitializes(address sender);

    constructor(IFeeLedger ledger, IPoolManager poolManager) Locker(ledger, IDexAdapter(address(0))) {
        if (uint160(address(this)) & Hooks.ALL_HOOK_MASK != Hooks.BEFORE_INITIALIZE_FLAG) {
            revert Hooks.HookAddressNotValid(address(this));
        }
        POOL_MANAGER = poolManager;
    }

    receive() external payable {
        if (msg.sender != address(POOL_MANAGER)) revert UnexpectedCaller(msg.sender);
    }

    /// @dev The PoolManager calls back only the contract that called `unlock`, with that contract's own data.
    function unlockCallback(bytes calldata data) external returns (bytes memory) {
        if (msg.sender != address(POOL_MANAGER)) revert UnexpectedCaller(msg.sender);
        (Action action, bytes memory args) = abi.decode(data, (Action, bytes));
        if (action == Action.Open) return _onOpen(args);
        if (action == Action.Collect) return _onCollect(args);
        return _onSwap(args);
    }

    /// @inheritdoc IDexAdapter
    function poolOf(address token) external view returns (address pool, bytes32 poolId, uint256 priceX128) {
        address quote = _quoteOf(token);
        PoolState memory state = _state(token, quote, false);
        return (address(POOL_MANAGER), state.id, Ranges.toPriceX128(state.sqrtPriceX96, token < quote));
    }

    /// @notice The key with which any V4 router trades a graduated token.
    function poolKeyOf(address token) external view returns (PoolKey memory) {
        return _key(token, _quoteOf(token));
    }

    /// @dev The PoolManager skips a hook's callbacks on the hook's own calls, so only others get here.
    function beforeInitialize(address sender, PoolKey calldata, uint160) external pure returns (bytes4) {
        revert OnlyGraduationInitializes(sender);
    }

    /// @inheritdoc IDexAdapter
    function poolToLock(address, address) external pure returns (address) {
        return address(0);
    }

    function _open(Funds memory funds) internal override returns (Opening memory) {
        return abi.decode(_unlock(Action.Open, abi.encode(funds)), (Opening));
    }

    function _collect(address token, address quote) internal override returns (uint256, uint256) {
        return abi.decode(_unlock(Action.Collect, abi.encode(token, quote)), (uint256, uint256));
    }

    function _swap(address token, address quote, bool isBuy, uint256 amountIn, address recipient)
        internal
        override
        returns (uint256)
    {
        return abi.decode(_unlock(Action.Swap, abi.encode(token, quote, isBuy, amountIn, recipient)), (uint256));
    }

    function _mint(address token, address quote, Ranges.Range memory range, uint128 liquidity)
        internal
        override
        returns (uint256, uint256)
    {
        BalanceDelta delta = _addLiquidity(token, quote, range, liquidity);
        return (SafeCast.toUint256(-delta.amount0()), SafeCast.toUint256(-delta.amount1()));
    }

    function _collectRange(address token, address quote, Ranges.Range memory range)
        internal
        override
        returns (uint256, uint256)
    {
        BalanceDelta fees = _addLiquidity(token, quote, range, 0);
        return (SafeCast.toUint256(fees.amount0()), SafeCast.toUint256(fees.amount1()));
    }

    function _isToken0(address token, address quote) internal pure override returns (bool) {
        return token < quote;
    }

    function _state(address token, address quote, bool zeroForOne) internal view override returns (PoolState memory) {
        PoolId id = _key(token, quote).toId();
        (uint160 sqrtPriceX96, int24 tick, uint24 protocolFees,) = POOL_MANAGER.getSlot0(id);
        uint16 protocolFee = zeroForOne
            ? ProtocolFeeLibrary.getZeroForOneFee(protocolFees)
            : ProtocolFeeLibrary.getOneForZeroFee(protocolFees);
        uint24 fee = ProtocolFeeLibrary.calculateSwapFee(protocolFee, Ranges.FEE);
        return PoolState(PoolId.unwrap(id), sqrtPriceX96, tick, POOL_MANAGER.getLiquidity(id), fee);
    }

    function _bitmapWord(bytes32 id, int16 word) internal view override returns (uint256) {
        return POOL_MANAGER.getTickBitmap(PoolId.wrap(id), word);
    }

    function _liquidityNet(bytes32 id, int24 tick) internal view override returns (int128 net) {
        (, net) = POOL_MANAGER.getTickLiquidity(PoolId.wrap(id), tick);
    }

    function _unlock(Action action, bytes memory args) private returns (bytes memory) {
        return POOL_MANAGER.unlock(abi.encode(action, args));
    }

    function _onOpen(bytes memory args) private returns (bytes memory) {
        Funds memory funds = abi.decode(args, (Funds));
        PoolKey memory key = _key(funds.token, funds.quote);
        uint160 sqrtPriceX96 = Ranges.toSqrtPriceX96(funds.priceX128, funds.token < funds.quote);
        Opening memory opening = Opening(address(POOL_MANAGER), PoolId.unwrap(key.toId()), sqrtPriceX96, 0, 0);
        POOL_MANAGER.initialize(key, sqrtPriceX96);
        _addRanges(funds, opening);
        _settle(funds.token, opening.tokenAmount);
        _settle(funds.quote, opening.quoteAmount);
        return abi.encode(opening);
    }

    function _onCollect(bytes memory args) private returns (bytes memory) {
        (address token, address quote) = abi.decode(args, (address, address));
        (uint256 tokenAmount, uint256 quoteAmount) = _collectRanges(token, quote);
        _take(token, address(this), tokenAmount);
        _take(quote, address(this), quoteAmount);
        return abi.encode(tokenAmount, quoteAmount);
    }

    function _onSwap(bytes memory args) private returns (bytes memory) {
        (address token, address quote, bool isBuy, uint256 amountIn, address recipient) =
            abi.decode(args, (address, address, bool, uint256, address));
        bool zeroForOne = (token < quote) != isBuy;
        BalanceDelta delta = POOL_MANAGER.swap(
            _key(token, quote), SwapParams(zeroForOne, -SafeCast.toInt256(amountIn), _priceLimit(zeroForOne)), ""
        );
        uint256 used = SafeCast.toUint256(-(zeroForOne ? delta.amount0() : delta.amount1()));
        uint256 amountOut = SafeCast.toUint256(zeroForOne ? delta.amount1() : delta.amount0());
        if (used != amountIn) revert PoolExhausted(amountIn, used);
        _settle(isBuy ? quote : token, amountIn);
        _take(isBuy ? token : quote, recipient, amountOut);
        return abi.encode(amountOut);
    }

    /// @dev The only call to `modifyLiquidity`, and `liquidity` is unsigned. Adding none collects a position's fees.
    function _addLiquidity(address token, address quote, Ranges.Range memory range, uint128 liquidity)
        private
        returns (BalanceDelta delta)
    {
        (delta,) = POOL_MANAGER.modifyLiquidity(
            _key(token, quote), ModifyLiquidityParams(range.lower, range.upper, int256(uint256(liquidity)), 0), ""
        );
    }

    function _settle(address asset, uint256 amount) private {
        POOL_MANAGER.sync(Currency.wrap(asset));
        if (asset != Asset.NATIVE) Asset.pay(asset, address(POOL_MANAGER), amount);
        POOL_MANAGER.settle{value: asset == Asset.NATIVE ? amount : 0}();
    }

    function _take(address asset, address to, uint256 amount) private {
        if (amount != 0) POOL_MANAGER.take(Currency.wrap(asset), to, amount);
    }

    function _key(address token, address quote) private view returns (PoolKey memory) {
        (address asset0, address asset1) = token < quote ? (token, quote) : (quote, token);
        return PoolKey(Currency.wrap(asset0), Currency.wrap(asset1), Ranges.FEE, Ranges.SPACING, IHooks(address(this)));
    }
}
