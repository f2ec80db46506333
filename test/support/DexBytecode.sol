// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IPoolManager} from "@uniswap/v4-core/src/interfaces/IPoolManager.sol";
import {CommonBase} from "forge-std/Base.sol";
import {IV3Factory} from "../../contracts/dex/interfaces/IV3.sol";
import {PancakePoolDeployer} from "../doubles/PancakePoolDeployer.sol";
import {IV2FactoryAdmin, IV2Router, IV3Quoter, IV4LiquidityRouter, IV4Quoter} from "./DexInterfaces.sol";

/// @notice Deploys the venues from the bytecode that their authors publish, and is their administrator.
abstract contract DexBytecode is CommonBase {
    address private constant PANCAKE_POOL_CODE = address(0xCAFE);

    address public weth;
    IV2FactoryAdmin public v2Factory;
    IV2Router public v2Router;
    bytes32 public v2CodeHash;
    IV3Factory public v3Factory;
    IV3Quoter internal v3Quoter;
    bytes32 public v3CodeHash;
    IV3Factory public pancakeFactory;
    address public pancakeDeployer;
    bytes32 public pancakeCodeHash;
    IPoolManager public poolManager;
    IV4Quoter internal v4Quoter;
    IV4LiquidityRouter public v4Router;

    error NotDeployed();

    constructor() {
        weth = _create(_hardhat("@uniswap/v2-periphery/build/WETH9"), "");
        _deployV2();
        _deployV3();
        _deployPancake();
        _deployV4();
    }

    function _deployV2() private {
        v2Factory = IV2FactoryAdmin(_create(_hardhat("@uniswap/v2-core/build/UniswapV2Factory"), abi.encode(this)));
        v2Router =
            IV2Router(_create(_hardhat("@uniswap/v2-periphery/build/UniswapV2Router02"), abi.encode(v2Factory, weth)));
        v2CodeHash = keccak256(_hardhat("@uniswap/v2-core/build/UniswapV2Pair"));
    }

    function _deployV3() private {
        v3Factory = IV3Factory(_create(_artifact("@uniswap/v3-core", "", "UniswapV3Factory"), ""));
        v3Quoter =
            IV3Quoter(_create(_artifact("@uniswap/v3-periphery", "lens/", "QuoterV2"), abi.encode(v3Factory, weth)));
        v3CodeHash = keccak256(_artifact("@uniswap/v3-core", "", "UniswapV3Pool"));
    }

    function _deployPancake() private {
        bytes memory poolCode = _artifact("@pancakeswap/v3-core", "", "PancakeV3Pool");
        vm.etch(PANCAKE_POOL_CODE, poolCode);
        pancakeCodeHash = keccak256(poolCode);
        pancakeDeployer = address(new PancakePoolDeployer(PANCAKE_POOL_CODE));
        pancakeFactory =
            IV3Factory(_create(_artifact("@pancakeswap/v3-core", "", "PancakeV3Factory"), abi.encode(pancakeDeployer)));
    }

    function _deployV4() private {
        poolManager = IPoolManager(_create(_foundry("@uniswap/v4-core/out", "PoolManager"), abi.encode(this)));
        bytes memory args = abi.encode(poolManager);
        v4Quoter = IV4Quoter(_create(_foundry("@uniswap/v4-periphery/foundry-out", "V4Quoter"), args));
        v4Router = IV4LiquidityRouter(_create(_foundry("@uniswap/v4-core/out", "PoolModifyLiquidityTest"), args));
    }

    function _create(bytes memory code, bytes memory args) private returns (address created) {
        code = bytes.concat(code, args);
        assembly ("memory-safe") {
            created := create(0, add(code, 32), mload(code))
        }
        if (created == address(0)) revert NotDeployed();
    }

    function _artifact(string memory package, string memory folder, string memory name)
        private
        view
        returns (bytes memory)
    {
        return _hardhat(string.concat(package, "/artifacts/contracts/", folder, name, ".sol/", name));
    }

    function _hardhat(string memory path) private view returns (bytes memory) {
        return _read(path, ".bytecode");
    }

    function _foundry(string memory folder, string memory name) private view returns (bytes memory) {
        return _read(string.concat(folder, "/", name, ".sol/", name), ".bytecode.object");
    }

    function _read(string memory path, string memory key) private view returns (bytes memory) {
        return vm.parseBytes(vm.parseJsonString(vm.readFile(string.concat("node_modules/", path, ".json")), key));
    }
}
