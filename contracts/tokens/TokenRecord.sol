// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @notice A token's launchpad, name, symbol and metadata, kept as the code of the first contract the token creates.
/// @dev Code costs 200 gas a byte and storage 690, and the record's address needs no slot.
/// Layout: STOP, launchpad (20 bytes), name length (1), symbol length (1), name, symbol, metadata.
library TokenRecord {
    uint256 internal constant MAX_NAME_BYTES = 128;
    uint256 internal constant MAX_SYMBOL_BYTES = 48;
    uint256 internal constant MAX_META_BYTES = 512;
    uint256 private constant HEADER_BYTES = 23;

    error InvalidNameLength(uint256 length, uint256 max);
    error InvalidSymbolLength(uint256 length, uint256 max);
    error InvalidMetaLength(uint256 length, uint256 max);

    /// @return first False if a record had been written before, or none could be. The caller then has to revert.
    function write(address launchpad_, bytes calldata name_, bytes calldata symbol_, bytes calldata meta_)
        internal
        returns (bool first)
    {
        if (name_.length == 0 || name_.length > MAX_NAME_BYTES) {
            revert InvalidNameLength(name_.length, MAX_NAME_BYTES);
        }
        if (symbol_.length == 0 || symbol_.length > MAX_SYMBOL_BYTES) {
            revert InvalidSymbolLength(symbol_.length, MAX_SYMBOL_BYTES);
        }
        if (meta_.length > MAX_META_BYTES) revert InvalidMetaLength(meta_.length, MAX_META_BYTES);

        bytes memory code = abi.encodePacked(
            // PUSH1 11 CODESIZE SUB DUP1 PUSH1 11 PUSH0 CODECOPY PUSH0 RETURN: deploys all that follows. Then STOP.
            hex"600b380380600b5f395ff300",
            launchpad_,
            uint8(name_.length),
            uint8(symbol_.length)
        );
        code = bytes.concat(code, name_, symbol_, meta_);
        address record;
        // Reads `code` within its length and writes no memory.
        assembly ("memory-safe") {
            record := create(0, add(code, 32), mload(code))
        }
        return record == _location();
    }

    function launchpad() internal view returns (address) {
        return address(bytes20(_read(1, 20)));
    }

    function name() internal view returns (string memory) {
        (uint256 nameBytes,) = _lengths();
        return string(_read(HEADER_BYTES, nameBytes));
    }

    function symbol() internal view returns (string memory) {
        (uint256 nameBytes, uint256 symbolBytes) = _lengths();
        return string(_read(HEADER_BYTES + nameBytes, symbolBytes));
    }

    function meta() internal view returns (string memory) {
        uint256 size = _location().code.length;
        if (size == 0) return "";
        (uint256 nameBytes, uint256 symbolBytes) = _lengths();
        uint256 start = HEADER_BYTES + nameBytes + symbolBytes;
        return string(_read(start, size - start));
    }

    /// @dev The CREATE address of this contract's nonce 1.
    function _location() private view returns (address) {
        return address(uint160(uint256(keccak256(abi.encodePacked(hex"d694", address(this), hex"01")))));
    }

    function _lengths() private view returns (uint256 nameBytes, uint256 symbolBytes) {
        bytes memory lengths = _read(21, 2);
        return (uint8(lengths[0]), uint8(lengths[1]));
    }

    function _read(uint256 start, uint256 length) private view returns (bytes memory data) {
        address record = _location();
        data = new bytes(length);
        // Writes exactly the bytes just allocated.
        assembly ("memory-safe") {
            extcodecopy(record, add(data, 32), start, length)
        }
    }
}
