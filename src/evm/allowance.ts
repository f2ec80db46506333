import { AbiCoder, Contract, Signature, TypedDataEncoder, isError } from "ethers";
import { type LaunchToken, LaunchToken__factory } from "../../typechain-types/index.js";
import { requireAddress } from "../launch/address.js";
import { NATIVE } from "../launch/terms.js";
import { readText } from "./assets.js";
import { type Connection, signerOf } from "./connect.js";
import { decoded, ifSupported } from "./errors.js";
import { type Sent, send, sentOf } from "./send.js";

const PERMIT_LIFETIME_SECONDS = 3600;
const PERMIT_TYPES = {
  Permit: [
    { name: "owner", type: "address" },
    { name: "spender", type: "address" },
    { name: "value", type: "uint256" },
    { name: "nonce", type: "uint256" },
    { name: "deadline", type: "uint256" },
  ],
};

export interface Allowance {
  /** For a launchpad's `permitData`. */
  permitData: string;
  approvals: Sent[];
}

export const NO_ALLOWANCE: Allowance = { permitData: "0x", approvals: [] };

/** Approves `spender` for exactly `amount` of an ERC-20, unless it may already take that much. */
export async function ensureAllowance(
  gantry: Connection,
  options: { asset: string; spender: string; amount: bigint },
): Promise<Sent[]> {
  const [asset, spender] = [requireAddress(options.asset, "asset"), requireAddress(options.spender, "spender")];
  return (await decoded(() => allow(gantry, asset, spender, options.amount, false))).approvals;
}

export function getAllowance(
  { provider }: Connection,
  { asset, owner, spender }: { asset: string; owner: string; spender: string },
): Promise<bigint> {
  return decoded(() =>
    LaunchToken__factory.connect(requireAddress(asset, "asset"), provider).allowance(owner, spender),
  );
}

/** Lets `spender` take exactly `amount`: by the allowance there is, else by a permit, else by an approval. */
export async function allow(
  gantry: Connection,
  asset: string,
  spender: string,
  amount: bigint,
  permit: boolean,
): Promise<Allowance> {
  if (asset === NATIVE || amount === 0n) return NO_ALLOWANCE;
  const token = LaunchToken__factory.connect(asset, gantry.runner);
  const current = await token.allowance(await signerOf(gantry).getAddress(), spender);
  if (current >= amount) return NO_ALLOWANCE;
  const permitData = permit ? await signPermit(gantry, token, spender, amount) : undefined;
  if (permitData) return { permitData, approvals: [] };

  const approvals: Sent[] = [];
  // USDT and its like change an allowance only from zero.
  for (const value of current === 0n ? [amount] : [0n, amount]) {
    approvals.push(sentOf(await send(gantry, await token.approve.populateTransaction(spender, value))));
  }
  return { permitData: "0x", approvals };
}

/** Undefined if the token has no ERC-2612 permit, or would not take this signer's. */
async function signPermit(
  gantry: Connection,
  token: LaunchToken,
  spender: string,
  value: bigint,
): Promise<string | undefined> {
  const signer = signerOf(gantry);
  const [owner, verifyingContract] = [await signer.getAddress(), await token.getAddress()];
  const versioned = new Contract(verifyingContract, ["function version() view returns (string)"], gantry.provider);
  const [separator, nonce, name, version = "1", block] = await Promise.all([
    ifSupported(token.DOMAIN_SEPARATOR()),
    ifSupported(token.nonces(owner)),
    readText(token.name()),
    readText(versioned.getFunction("version")()),
    gantry.provider.getBlock("latest"),
  ]);
  const domain = { name, version, chainId: gantry.chainId, verifyingContract };
  if (nonce === undefined || separator !== TypedDataEncoder.hashDomain(domain)) return undefined;

  const deadline = Math.max(block?.timestamp ?? 0, Math.floor(Date.now() / 1000)) + PERMIT_LIFETIME_SECONDS;
  let signature: Signature;
  try {
    signature = Signature.from(
      await signer.signTypedData(domain, PERMIT_TYPES, { owner, spender, value, nonce, deadline }),
    );
  } catch (error) {
    if (isError(error, "ACTION_REJECTED")) throw error;
    // A contract wallet cannot give the 65 bytes that a permit takes.
    return undefined;
  }
  const fields = [owner, spender, value, deadline, signature.v, signature.r, signature.s] as const;
  if (!(await ifSupported(token.permit.staticCall(...fields).then(() => true)))) return undefined;
  const types = ["address", "address", "uint256", "uint256", "uint8", "bytes32", "bytes32"];
  return AbiCoder.defaultAbiCoder().encode(types, fields);
}
