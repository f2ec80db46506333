import { ContractFactory, ZeroHash, keccak256 } from "ethers";
import { startSearch } from "../../src/vanity/search.js";
import { type Context, step } from "../lib/context.js";
import { POOL_CODE_HASHES } from "../../src/evm/venues.js";

/** The deterministic deployment proxy, which hardhat-deploy installs on a chain that lacks it. */
const CREATE2_PROXY = "0x4e59b44847b379578588920cA78FbF26c0B4956C";
const HOOK_PERMISSIONS = { mask: 0x3fff, value: 0x2000 };

/** Changed code gives new adapters, for new launches. The old ones go on serving the tokens that chose them. */
export default step(async (context) => {
  const { network, addressOf, deploy } = context;
  const [ledger, weth] = [await addressOf("FeeLedger"), await addressOf("WETH")];
  const args = [ledger, await addressOf("PoolManager")];
  const v4 = await deploy("UniswapV4Adapter", {
    contract: "V4Adapter",
    args,
    deterministicDeployment: await hookSalt(context, args),
  });

  const v2 = [ledger, weth, await addressOf("UniswapV2Factory"), POOL_CODE_HASHES.uniswapV2, v4];
  await deploy("UniswapV2Adapter", { contract: "V2Adapter", args: v2 });
  await deploy("TaxAdapter", { args: v2 });
  const factory = await addressOf("UniswapV3Factory");
  await deploy("UniswapV3Adapter", {
    contract: "V3Adapter",
    args: [ledger, weth, factory, factory, POOL_CODE_HASHES.uniswapV3, v4],
  });
  if (network.venues.includes("pancakeV3")) {
    const pancake = [await addressOf("PancakeV3Factory"), await addressOf("PancakeV3PoolDeployer")];
    await deploy("PancakeV3Adapter", {
      contract: "V3Adapter",
      args: [ledger, weth, ...pancake, POOL_CODE_HASHES.pancakeV3, v4],
    });
  }
});

/** The first salt whose address says "beforeInitialize and nothing else", so every run finds the same one. */
async function hookSalt({ hre }: Context, args: string[]): Promise<string> {
  const { abi, bytecode } = await hre.artifacts.readArtifact("V4Adapter");
  const { data } = await new ContractFactory(abi, bytecode).getDeployTransaction(...args);
  const next = await startSearch({
    deployer: CREATE2_PROXY,
    initCodeHash: keccak256(data),
    start: ZeroHash,
    ...HOOK_PERMISSIONS,
  });
  return next(Infinity).salt as string;
}
