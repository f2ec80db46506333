import "@nomicfoundation/hardhat-toolbox";
import "hardhat-deploy";
import type { HardhatUserConfig, NetworksUserConfig } from "hardhat/types";
import "./scripts/tasks/compile.js";
import "./scripts/tasks/storage.js";
import "./scripts/tasks/verify.js";
import { ROLE_ACCOUNTS } from "./src/devnet/accounts.js";
import { NETWORKS, type NetworkName } from "./src/launch/networks.js";

const PUBLIC_RPC: Partial<Record<NetworkName, string>> = {
  base: "https://mainnet.base.org",
  baseSepolia: "https://sepolia.base.org",
  linea: "https://rpc.linea.build",
  lineaSepolia: "https://rpc.sepolia.linea.build",
  bsc: "https://bsc-dataseed.bnbchain.org",
  bscTestnet: "https://bsc-testnet-dataseed.bnbchain.org",
};

const key = process.env.PRIVATE_KEY?.trim();
const networks: NetworksUserConfig = { hardhat: { gas: "auto" } };
for (const { name, chainId } of NETWORKS) {
  // baseSepolia reads BASE_SEPOLIA_RPC_URL.
  const url = process.env[`${name.replace(/[A-Z]/g, "_$&").toUpperCase()}_RPC_URL`] || PUBLIC_RPC[name];
  if (name !== "local") networks[name] = { url, chainId, accounts: key ? [key] : [] };
  // A node on this machine, blank or a fork of any network in the table, under either name.
  else networks.local = networks.localhost = { url: url ?? "http://127.0.0.1:8545", live: false };
}

const { deployer } = ROLE_ACCOUNTS;

const config: HardhatUserConfig = {
  solidity: {
    version: "0.8.39",
    settings: { evmVersion: "cancun", optimizer: { enabled: true, runs: 600 } },
  },
  networks,
  namedAccounts: { deployer: { default: 0, hardhat: deployer, local: deployer, localhost: deployer } },
  paths: { cache: "cache/hardhat", deploy: "deploy/steps", deployments: process.env.GANTRY_DEPLOYMENTS },
  gasReporter: { enabled: false },
  mocha: { timeout: 120_000 },
};

export default config;
