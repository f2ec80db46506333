// Launches, buys and claims through the SDK, then reads the result through the typechain bindings.
// Start `gantry devnet`, and set GANTRY_PORTAL to the Portal that it prints.
import { JsonRpcProvider, Wallet, formatEther, parseEther } from "ethers";
import { buy, claimFees, connect, getToken, launchToken, quoteCurveBuy } from "gantry-launchpad";
import { type Portal, Portal__factory } from "gantry-launchpad/typechain-types";

async function main(): Promise<void> {
  const { GANTRY_RPC_URL = "http://127.0.0.1:8545", GANTRY_PORTAL = "", PRIVATE_KEY } = process.env;
  const provider = new JsonRpcProvider(GANTRY_RPC_URL, undefined, { pollingInterval: 250 });
  const signer = PRIVATE_KEY ? new Wallet(PRIVATE_KEY, provider) : await provider.getSigner(0);
  const gantry = await connect({ runner: signer, portal: GANTRY_PORTAL });

  const { token } = await launchToken(gantry, { name: "Example", symbol: "EXM", firstBuy: "0.1" });
  const state = await getToken(gantry, token);
  if (state.stage === "curve") console.log("quoted:", formatEther(quoteCurveBuy(state, parseEther("1")).amountOut));
  console.log("bought:", formatEther((await buy(gantry, { token, amount: parseEther("1") })).amountOut));
  console.log("claimed:", formatEther((await claimFees(gantry, token)).quoteAmount));

  const portal: Portal = Portal__factory.connect(GANTRY_PORTAL, signer);
  console.log("reserve:", formatEther((await portal.getTokenV5(token)).reserve));
  provider.destroy();
}

void main();
