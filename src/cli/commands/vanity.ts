import { availableParallelism } from "node:os";
import { Command } from "commander";
import type { VanityRequest } from "../../vanity/salt.js";
import { mineOnThreads } from "../../vanity/threads.js";
import { integerFrom } from "../arguments.js";
import { type OutputOptions, count, miningProgress, note, print, section } from "../output.js";

interface Flags extends OutputOptions, VanityRequest {
  threads: number;
}

export const vanity = new Command("vanity")
  .description("mine a salt that gives a token's address a chosen ending")
  .requiredOption("--suffix <hex>", "the ending, up to eight hex digits")
  .requiredOption("--deployer <address>", "the Portal")
  .requiredOption("--implementation <address>", "the token implementation")
  .option("--creator <address>", "mark the salt, so that only this account can use it")
  .option("--threads <n>", "how many to mine on", integerFrom(1, 256), availableParallelism())
  .action(async (flags: Flags) => {
    const result = await mineOnThreads(flags, flags.threads, miningProgress(flags.suffix));
    if (!flags.creator) note("Anyone who sees this salt can use it first. Pass --creator to prevent that.");
    const text = section("Found", [
      ["Salt", result.salt],
      ["Address", result.address],
      ["Attempts", `${count(result.attempts)} in ${result.seconds} s`],
    ]);
    print(flags, result, text);
  });
