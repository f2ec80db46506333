import { AbiCoder, Contract, Signature, TypedDataEncoder, isError } from "ethers";
import { type LaunchToken, LaunchToken__factory } from "../../typechain-types/index.js";
import { NATIVE } from "../launch/terms.js";
import { readText } from "./assets.js";
import { type Connection, signerOf } from "./connect.js";
import { ifSupported } from "./errors.js";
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
  /** For the Portal's `permitData`. */
  permitData: string;
  approvals: Sent[];
}

/** Lets the Portal take exactly `amount`: by the allowance there is, else by a permit, else by an approval. */
export async function allowPortal(
  gantry: Connection,
  asset: string,
  amount: bigint,
  permit = true,
): Promise<Allowance> {
  if (asset === NATIVE || amount === 0n) return { permitData: "0x", approvals: [] };
  const token = LaunchToken__factory.connect(asset, gantry.runner);
  const current = await token.allowance(await signerOf(gantry).getAddress(), gantry.portalAddress);
  if (current >= amount) return { permitData: "0x", approvals: [] };
  const permitData = permit ? await signPermit(gantry, token, amount) : undefined;
  if (permitData) return { permitData, approvals: [] };

  const approvals: Sent[] = [];
  // USDT and its like change an allowance only from zero.
  for (const value of current === 0n ? [amount] : [0n, amount]) {
    approvals.push(sentOf(await send(gantry, await token.approve.populateTransaction(gantry.portalAddress, value))));
  }
  return { permitData: "0x", approvals };
}

/** Undefined if the token has no ERC-2612 permit, or would not take this signer's. */
async function signPermit(gantry: Connection, token: LaunchToken, value: bigint): Promise<string | undefined> {
  const signer = signerOf(gantry);
  const [owner, spender, verifyingContract] = [
    await signer.getAddress(),
    gantry.portalAddress,
    await token.getAddress(),
  ];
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
