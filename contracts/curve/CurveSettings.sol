// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {OwnableUpgradeable} from "@openzeppelin/contracts-upgradeable/access/OwnableUpgradeable.sol";
import {UUPSUpgradeable} from "@openzeppelin/contracts/proxy/utils/UUPSUpgradeable.sol";
import {IERC20Metadata} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata.sol";
import {IDexAdapter} from "../dex/IDexAdapter.sol";
import {Asset} from "../fees/Asset.sol";
import {CurveStorage, Venue} from "./CurveStorage.sol";

/// @notice All that the owner and the guardian of a curve launchpad can do. Settings reach new launches only.
abstract contract CurveSettings is CurveStorage, OwnableUpgradeable, UUPSUpgradeable {
    uint256 private constant MAX_FEE_BPS = 1000;
    uint256 private constant MAX_DECIMALS = 36;
    uint256 private constant MIN_R = 1e12;
    uint256 private constant MAX_H = 1e28;

    event FeesSet(Fees fees);
    event QuoteEnabled(address indexed quote, uint256 r, uint256 h, uint8 decimals);
    event QuoteDisabled(address indexed quote);
    event VenueSet(Venue indexed venue, address adapter);
    event V3VenueSet(Venue venue);
    event GuardianSet(address indexed guardian);
    event PausedSet(bool paused);

    error InvalidFees(Fees fees);
    error InvalidCurve(uint256 r, uint256 h, uint8 decimals);
    error InvalidAdapter(address adapter);
    error NotV3Venue(Venue venue);
    error NotGuardian(address caller);

    /// @custom:oz-upgrades-unsafe-allow constructor
    constructor() {
        _disableInitializers();
    }

    function initialize(address owner_, address guardian_, Fees calldata fees_, Venue v3Venue_) external initializer {
        __Ownable_init(owner_);
        _setGuardian(guardian_);
        _setFees(fees_);
        _setV3Venue(v3Venue_);
    }

    function setFees(Fees calldata fees_) external onlyOwner {
        _setFees(fees_);
    }

    /// @notice Admits `quote` (zero for the native coin) with a curve. See `IDexAdapter` for what a quote must be.
    /// @param r Virtual quote reserve, with 18 decimals whatever the quote's.
    /// @param h Virtual tokens on top of the supply, a whole number of them.
    function enableQuote(address quote, uint96 r, uint96 h) external onlyOwner {
        uint8 decimals = quote == Asset.NATIVE ? 18 : IERC20Metadata(quote).decimals();
        if (r < MIN_R || h > MAX_H || h % 1e18 != 0 || decimals > MAX_DECIMALS) revert InvalidCurve(r, h, decimals);
        SettingsStorage storage $ = _settings();
        uint16 id = ++$.marketCount;
        $.markets[id] = Market(r, h, decimals, quote != Asset.NATIVE, quote);
        $.marketIdOf[quote] = id;
        emit QuoteEnabled(quote, r, h, decimals);
    }

    function disableQuote(address quote) external onlyOwner {
        delete _settings().marketIdOf[quote];
        emit QuoteDisabled(quote);
    }

    /// @param adapter Zero closes the venue to new launches.
    function setVenue(Venue venue, IDexAdapter adapter) external onlyOwner {
        if (address(adapter) != address(0) && address(adapter).code.length == 0) {
            revert InvalidAdapter(address(adapter));
        }
        SettingsStorage storage $ = _settings();
        uint16 id = ++$.adapterCount;
        $.adapters[id] = adapter;
        $.venues[venue] = VenueEntry(adapter, id);
        emit VenueSet(venue, address(adapter));
    }

    /// @notice Picks the venue of launches that ask only for "a V3 pool".
    function setV3Venue(Venue venue) external onlyOwner {
        _setV3Venue(venue);
    }

    function setGuardian(address guardian_) external onlyOwner {
        _setGuardian(guardian_);
    }

    /// @notice Stops launches and buys. Sells and claims go on.
    function setPaused(bool paused_) external {
        SettingsStorage storage $ = _settings();
        if (msg.sender != $.guardian && msg.sender != owner()) revert NotGuardian(msg.sender);
        $.paused = paused_;
        emit PausedSet(paused_);
    }

    function getSettings() external view returns (Fees memory fees, Venue v3Venue, address guardian, bool paused) {
        SettingsStorage storage $ = _settings();
        return (_fees(), $.v3Venue, $.guardian, $.paused);
    }

    /// @notice The curve that a new launch against `quote` gets. `r` is zero if the quote is not enabled.
    function getMarket(address quote) external view returns (Market memory) {
        SettingsStorage storage $ = _settings();
        return $.markets[$.marketIdOf[quote]];
    }

    /// @notice Zero if the venue is closed to new launches.
    function adapterOf(Venue venue) external view returns (IDexAdapter) {
        return _settings().venues[venue].adapter;
    }

    // solhint-disable-next-line no-empty-blocks
    function _authorizeUpgrade(address) internal override onlyOwner {}

    function _setFees(Fees calldata fees_) private {
        if (
            fees_.buyBps > MAX_FEE_BPS || fees_.sellBps > MAX_FEE_BPS || fees_.treasuryBps > 10_000
                || fees_.referrerBps > fees_.treasuryBps
        ) revert InvalidFees(fees_);
        SettingsStorage storage $ = _settings();
        ($.buyBps, $.sellBps, $.creationFee) = (fees_.buyBps, fees_.sellBps, fees_.creationFee);
        ($.treasuryBps, $.referrerBps) = (fees_.treasuryBps, fees_.referrerBps);
        emit FeesSet(fees_);
    }

    function _setV3Venue(Venue venue) private {
        if (venue != Venue.UniswapV3 && venue != Venue.PancakeV3) revert NotV3Venue(venue);
        _settings().v3Venue = venue;
        emit V3VenueSet(venue);
    }

    function _setGuardian(address guardian_) private {
        _settings().guardian = guardian_;
        emit GuardianSet(guardian_);
    }
}
