// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Clones} from "@openzeppelin/contracts/proxy/Clones.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {IDexAdapter} from "../dex/IDexAdapter.sol";
import {Asset} from "../fees/Asset.sol";
import {IFeeLedger} from "../fees/IFeeLedger.sol";
import {TOTAL_SUPPLY} from "../tokens/ILaunchToken.sol";
import {Salt} from "../tokens/Salt.sol";
import {CurveStorage, Venue} from "./CurveStorage.sol";
import {FlapCurve} from "./FlapCurve.sol";
import {Graduation} from "./Graduation.sol";

/// @notice Keeps the books and the funds of curve sales: creation, settlement, graduation and fees. A front adds the
/// ABI, prices each trade, and calls in here under `nonReentrant`.
/// @dev For each sale this contract holds the unsold tokens, the reserve that the curve gives for `supply`, and `fees`.
/// No balance is ever read to find them.
abstract contract CurveCore is CurveStorage, ReentrancyGuardTransient {
    using FlapCurve for FlapCurve.Curve;
    using SafeERC20 for IERC20;

    /// @param threshold The circulating supply at which the sale ends, from 1% to 95% of the supply.
    /// @param startTime When others may start to buy. Zero or a past time is at once.
    /// @param referrer Zero for none.
    struct SaleTerms {
        address quote;
        uint96 threshold;
        Venue venue;
        uint40 startTime;
        address referrer;
        IFeeLedger.Recipient[] recipients;
    }

    uint256 private constant MIN_THRESHOLD = TOTAL_SUPPLY / 100;
    uint256 private constant MAX_THRESHOLD = TOTAL_SUPPLY * 95 / 100;
    /// @dev In the quote's smallest unit. Every venue can open a pool for a raise between these.
    uint256 private constant MIN_RAISE = 100;
    uint256 private constant MAX_RAISE = 1 << 100;
    uint256 private constant MAX_START_DELAY = 365 days;

    /// @custom:oz-upgrades-unsafe-allow state-variable-immutable
    IFeeLedger public immutable LEDGER;
    /// @custom:oz-upgrades-unsafe-allow state-variable-immutable
    address public immutable TOKEN_IMPLEMENTATION;

    event SaleOpened(address indexed token, Venue venue, uint16 buyBps, uint16 sellBps, uint40 startTime);
    event PoolSwap(address indexed token, address indexed trader, bool isBuy, uint256 amountIn, uint256 amountOut);

    error ProtocolDisabled();
    error QuoteTokenNotAllowed(address quoteToken);
    error VenueNotAvailable(Venue venue);
    error InvalidDexThreshold(uint256 threshold);
    error RaiseOutOfRange(uint256 raise, uint256 min, uint256 max);
    error StartTimeTooLate(uint256 startTime, uint256 latest);
    error SaleNotStarted(address token, uint256 startTime);
    error SaltBelongsToAnother(address creator, address caller);
    error SaltAlreadyUsed(bytes32 salt, address token);
    error InsufficientCreationFee(uint256 required, uint256 provided);

    /// @custom:oz-upgrades-unsafe-allow constructor
    constructor(IFeeLedger ledger, address tokenImplementation) {
        LEDGER = ledger;
        TOKEN_IMPLEMENTATION = tokenImplementation;
    }

    function predictToken(bytes32 salt) public view returns (address) {
        return Clones.predictDeterministicAddress(TOKEN_IMPLEMENTATION, salt);
    }

    /// @dev Books a new sale and creates its token's clone. The front has to initialize the token next.
    /// @return token The clone.
    /// @return poolToLock For the token's `initialize`.
    /// @return valueLeft `msg.value` less the creation fee.
    function _openSale(bytes32 salt, SaleTerms memory terms)
        internal
        returns (address token, address poolToLock, uint256 valueLeft)
    {
        SettingsStorage storage $ = _settings();
        if ($.paused) revert ProtocolDisabled();
        if (Salt.isMarked(salt) && Salt.creator(salt) != msg.sender) {
            revert SaltBelongsToAnother(Salt.creator(salt), msg.sender);
        }
        token = predictToken(salt);
        if (_core().sales[token].stage != Stage.None) revert SaltAlreadyUsed(salt, token);
        VenueEntry memory entry = $.venues[terms.venue];
        if (address(entry.adapter) == address(0)) revert VenueNotAvailable(terms.venue);
        Fees memory fees = _fees();
        if (msg.value < fees.creationFee) revert InsufficientCreationFee(fees.creationFee, msg.value);

        ++$.launches;
        if (fees.creationFee != 0) _core().creationFees += fees.creationFee;
        _core().sales[token] = Sale({
            supply: 0,
            fees: 0,
            startTime: terms.startTime,
            stage: Stage.Curve,
            threshold: terms.threshold,
            marketId: _checkedMarketId(terms),
            adapterId: entry.adapterId,
            buyBps: fees.buyBps,
            sellBps: fees.sellBps,
            venue: terms.venue
        });
        emit SaleOpened(token, terms.venue, fees.buyBps, fees.sellBps, terms.startTime);

        LEDGER.open(token, IFeeLedger.Split(terms.recipients, fees.treasuryBps, terms.referrer, fees.referrerBps));
        Clones.cloneDeterministic(TOKEN_IMPLEMENTATION, salt);
        return (token, entry.adapter.poolToLock(token, terms.quote), msg.value - fees.creationFee);
    }

    /// @dev A native payment is the front's to check, and its change the front's to return, last of all.
    function _settleBuy(address token, Sale storage sale, address quote, FlapCurve.Trade memory trade) internal {
        _book(sale, trade);
        if (quote != Asset.NATIVE) Asset.pull(quote, trade.quote);
        IERC20(token).safeTransfer(msg.sender, trade.tokens);
    }

    function _settleSell(address token, Sale storage sale, address quote, FlapCurve.Trade memory trade) internal {
        _book(sale, trade);
        IERC20(token).safeTransferFrom(msg.sender, address(this), trade.tokens);
        Asset.pay(quote, msg.sender, trade.quote);
    }

    /// @dev Only for a sale whose supply has just reached its threshold.
    function _graduate(address token, Sale storage sale) internal returns (IDexAdapter.Opening memory opening) {
        (address quote, FlapCurve.Curve memory curve) = _market(sale.marketId);
        uint256 sold = sale.supply;
        sale.stage = Stage.Pool;
        (opening, sale.stage) = Graduation.run(
            _adapter(sale),
            Graduation.Handover(token, quote, TOTAL_SUPPLY - sold, curve.reserveUp(sold), curve.priceX128(sold))
        );
    }

    /// @dev A native input has to be covered by `msg.value`, which the front checks.
    function _swapInPool(address token, Sale storage sale, address input, uint256 amountIn, uint256 minAmountOut)
        internal
        returns (uint256 amountOut)
    {
        IDexAdapter adapter = _adapter(sale);
        if (input != Asset.NATIVE) Asset.pull(input, amountIn);
        uint256 value = Asset.offer(input, address(adapter), amountIn);
        amountOut = adapter.swapExactInput{value: value}(token, input != token, amountIn, minAmountOut, msg.sender);
        emit PoolSwap(token, msg.sender, input != token, amountIn, amountOut);
    }

    function _collectFees(address token) internal returns (uint256 tokenAmount, uint256 quoteAmount) {
        Sale storage sale = _sale(token);
        IDexAdapter adapter = _adapter(sale);
        if (sale.stage != Stage.Curve) (tokenAmount, quoteAmount) = adapter.collectFees(token);
        if (sale.stage == Stage.PoolAndBids) {
            (uint256 moreTokens, uint256 moreQuote) = adapter.backup().collectFees(token);
            tokenAmount += moreTokens;
            quoteAmount += moreQuote;
        }
        quoteAmount += _collectCurveFees(token, sale);
    }

    function _collectCurveFees(address token, Sale storage sale) internal returns (uint256 fees) {
        fees = sale.fees;
        if (fees == 0) return 0;
        sale.fees = 0;
        address quote = _quoteOf(sale);
        LEDGER.deposit{value: Asset.offer(quote, address(LEDGER), fees)}(token, quote, fees);
    }

    /// @dev For every buy but the creator's first, which is part of the launch.
    function _requireOpenToBuys(address token, Sale storage sale) internal view {
        if (_settings().paused) revert ProtocolDisabled();
        if (block.timestamp < sale.startTime) revert SaleNotStarted(token, sale.startTime);
    }

    function _book(Sale storage sale, FlapCurve.Trade memory trade) private {
        (sale.supply, sale.fees) = (SafeCast.toUint96(trade.supply), SafeCast.toUint112(sale.fees + trade.kept));
    }

    /// @dev Refuses any terms that could not graduate.
    function _checkedMarketId(SaleTerms memory terms) private view returns (uint16 id) {
        id = _settings().marketIdOf[terms.quote];
        if (id == 0) revert QuoteTokenNotAllowed(terms.quote);
        if (terms.threshold < MIN_THRESHOLD || terms.threshold > MAX_THRESHOLD) {
            revert InvalidDexThreshold(terms.threshold);
        }
        (, FlapCurve.Curve memory curve) = _market(id);
        uint256 raise = curve.reserveUp(terms.threshold);
        if (raise < MIN_RAISE || raise > MAX_RAISE) revert RaiseOutOfRange(raise, MIN_RAISE, MAX_RAISE);
        uint256 latest = block.timestamp + MAX_START_DELAY;
        if (terms.startTime > latest) revert StartTimeTooLate(terms.startTime, latest);
    }
}
