import { execFile } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";

const ROOT = join(__dirname, "..");

export interface HardhatRun {
  ok: boolean;
  output: string;
}

/** Runs Hardhat as a user would, against `rpcUrl` whichever network is named, and with no setting inherited. */
export function runHardhat(
  args: string[],
  { network, rpcUrl, folder }: { network: string; rpcUrl: string; folder: string },
  settings: Record<string, string> = {},
): Promise<HardhatRun> {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(GANTRY_|HARDHAT_|PRIVATE_KEY|ETHERSCAN_)/.test(name),
  );
  const variable = network === "localhost" ? "LOCAL" : network.replace(/[A-Z]/g, "_$&").toUpperCase();
  const env = {
    ...Object.fromEntries(inherited),
    [`${variable}_RPC_URL`]: rpcUrl,
    GANTRY_DEPLOYMENTS: join(folder, "deployments"),
    ...settings,
  };
  const command = [require.resolve("hardhat/internal/cli/bootstrap"), ...args, "--network", network];
  return new Promise((resolve) => {
    execFile(process.execPath, command, { cwd: ROOT, env }, (error, stdout, stderr) =>
      resolve({ ok: !error, output: stdout + stderr }),
    );
  });
}

/** The addresses that such a run recorded, by deployment name. */
export function readAddresses({ network, folder }: { network: string; folder: string }): Record<string, string> {
  const records = join(folder, "deployments", network);
  const files = readdirSync(records).filter((file) => /^[^.].*\.json$/.test(file));
  return Object.fromEntries(
    files.map((file) => [basename(file, ".json"), JSON.parse(readFileSync(join(records, file), "utf8")).address]),
  );
}
