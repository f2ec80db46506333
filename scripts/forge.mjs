import { attempt, forge } from "./tools.mjs";

process.exitCode = attempt([...forge(), ...process.argv.slice(2)], { stdio: "inherit" }).status ?? 1;
