import { readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  TASK_COMPILE_SOLIDITY_GET_SOLC_BUILD,
  TASK_COMPILE_SOLIDITY_GET_SOURCE_PATHS,
  TASK_COMPILE_SOLIDITY_LOG_COMPILATION_ERRORS,
} from "hardhat/builtin-tasks/task-names";
import { subtask } from "hardhat/config";

/** What `gantry-launchpad/typechain-types` exports. Whatever is listed here is promised for good. */
const BOUND = [
  "Portal",
  "PortalLauncher",
  "IFlapPortal",
  "TokenManager",
  "TokenManagerLauncher",
  "TokenManagerHelper",
  "QuadraticFactory",
  "DegenToken",
  "RefundableToken",
  "LockingToken",
  "Launchpad",
  "LaunchToken",
  "TaxToken",
  "FeePhases",
  "TaxAdapter",
  "FeeLedger",
  "Timelock",
  "IDexAdapter",
  "V2Adapter",
  "V3Adapter",
  "V4Adapter",
  "IPoolAdapter",
  "LaunchHook",
  "TokenLaunchpad",
  "MulticurveLaunchpad",
  "Rehype",
  "AuctionLaunchpad",
  "AuctionHook",
  "UIHelper",
  "Vesting",
  "VotesToken",
  "Governors",
  "TokenGovernor",
  "FlapAIProvider",
  "VaultFactory",
  "SplitVault",
  "BuybackVault",
  "DividendVault",
  "AIVault",
];
/** Transient storage, and a name that will become a keyword. Both are about OpenZeppelin's code. */
const HARMLESS_NOTICES = ["2394", "6335"];

// The compiler comes from npm, so nothing is downloaded.
subtask(TASK_COMPILE_SOLIDITY_GET_SOLC_BUILD, async ({ solcVersion }: { solcVersion: string }) => {
  const longVersion: string = require("solc").version().replace(".Emscripten.clang", "");
  if (!longVersion.startsWith(`${solcVersion}+`))
    throw new Error(`solc ${longVersion} is installed, not ${solcVersion}.`);
  return { compilerPath: require.resolve("solc/soljson.js"), isSolcJs: true, version: solcVersion, longVersion };
});

// The devnet and the mocha tests need the stand-ins too.
subtask(TASK_COMPILE_SOLIDITY_GET_SOURCE_PATHS, async (args, { config }, runSuper) => {
  const doubles = join(config.paths.tests, "doubles");
  return [...(await runSuper(args)), ...readdirSync(doubles).map((file) => join(doubles, file))];
});

subtask(TASK_COMPILE_SOLIDITY_LOG_COMPILATION_ERRORS, async ({ output, ...rest }: Record<string, any>, _, runSuper) => {
  const errors = output.errors?.filter(({ errorCode }: { errorCode: string }) => !HARMLESS_NOTICES.includes(errorCode));
  return runSuper({ ...rest, output: { ...output, errors } });
});

subtask("typechain:generate-types", async (_, { artifacts, config }) => {
  const { runTypeChain } = require("typechain") as typeof import("typechain");
  const { root } = config.paths;
  const files = (await artifacts.getArtifactPaths()).filter((path) =>
    BOUND.some(
      (name) =>
        path.startsWith(join(config.paths.artifacts, "contracts")) &&
        path.endsWith(join(`${name}.sol`, `${name}.json`)),
    ),
  );
  rmSync(join(root, "typechain-types"), { recursive: true, force: true });
  await runTypeChain({
    cwd: root,
    allFiles: files,
    filesToProcess: files,
    outDir: "typechain-types",
    target: "ethers-v6",
    flags: { alwaysGenerateOverloads: false, discriminateTypes: false, node16Modules: true, environment: undefined },
  });

  // TypeChain also exports each folder as a namespace, by paths that an ES module cannot import.
  const index = join(root, "typechain-types", "index.ts");
  const named = readFileSync(index, "utf8").match(/^export .*\} from .*$/gm) ?? [];
  writeFileSync(index, `${named.join("\n")}\n`);
  for (const file of readdirSync(join(root, "typechain-types"), { recursive: true, encoding: "utf8" })) {
    if (/[\\/]index\.ts$/.test(file)) rmSync(join(root, "typechain-types", file));
    if (file.endsWith("__factory.ts")) parseAbiOnce(join(root, "typechain-types", file));
  }
});

/** TypeChain's factories parse their ABI at every `connect`, which takes longer than a call to a local node. */
function parseAbiOnce(path: string): void {
  const text = readFileSync(path, "utf8")
    .replace("new Interface(_abi)", "parsedAbi()")
    .replace("new Contract(address, _abi,", "new Contract(address, parsedAbi(),")
    .replace(
      /^export class /m,
      "let parsed: Interface | undefined;\nconst parsedAbi = () => (parsed ??= new Interface(_abi));\n\n$&",
    );
  writeFileSync(path, text);
}
