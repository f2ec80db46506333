// Every linter and format check. All of them run, so one pass shows all there is to mend.
import { attempt, bin, forge } from "./tools.mjs";

const checks = {
  tsc: bin("typescript", "tsc"),
  "tsc, web": [...bin("typescript", "tsc"), "--project", "web"],
  oxlint: [...bin("oxlint"), "--deny-warnings"],
  prettier: [...bin("prettier"), "--check", "--log-level=warn", "."],
  solhint: [...bin("solhint"), "--disc", "--noPoster", "--max-warnings=0", "contracts/**/*.sol", "test/**/*.sol"],
  "forge fmt": [...forge(), "fmt", "--check"],
};

for (const [name, command] of Object.entries(checks)) {
  const passed = attempt(command).status === 0;
  console.log(`${name}: ${passed ? "clean" : "FAILED"}`);
  if (!passed) process.exitCode = 1;
}
