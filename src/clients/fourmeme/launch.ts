import {
  Contract,
  type ContractTransactionResponse,
  type Signer,
  type TransactionReceipt,
  isError,
  parseEther,
} from "ethers";
import { GantryError } from "../../errors.js";
import { BPS, ceilDiv } from "../../math/integers.js";
import { type FourMemeOptions, type SignedCreation, createFourMemeClient } from "./client.js";
import { type NewToken, checkToken } from "./token.js";

const MANAGER = { chainId: 56n, address: "0x5c952063c7fc8610FFDB798152D69F0B9550762b" };
const RECEIPT_TIMEOUT_MS = 5 * 60_000;
const ABI = [
  "function _launchFee() view returns (uint256)",
  "function _tradingFeeRate() view returns (uint256)",
  "function createToken(bytes args, bytes signature) payable",
  "event TokenCreate(address creator, address token, uint256 requestId, string name, string symbol, uint256 totalSupply, uint256 launchTime, uint256 launchFee)",
];

export interface CreateTokenOptions extends FourMemeOptions {
  /** On BNB Chain. It logs in, and pays. */
  signer: Signer;
  payload: NewToken;
  /** One of the two. */
  image?: Uint8Array | Blob;
  imgUrl?: string;
}

export interface CreatedToken {
  token: string;
  accountAddress: string;
  accessToken: string;
  imgUrl: string;
  api: SignedCreation;
  txReceipt: TransactionReceipt;
}

/** Logs in, uploads the image, has four.meme sign the launch, and sends it. What it pays comes from the chain and the payload alone. */
export async function createTokenFlow({
  signer,
  payload,
  image,
  imgUrl: given,
  ...options
}: CreateTokenOptions): Promise<CreatedToken> {
  const { preSale, symbol } = checkToken(payload);
  const bought = parseEther(preSale);
  if ((image === undefined) === (given === undefined))
    throw new GantryError("InvalidImage", "Give an image or an imgUrl, and not both.");
  if (bought > 0n && symbol.toUpperCase() !== "BNB")
    throw new GantryError("InvalidToken", "preSale: Can be paid only in BNB here. Buy after the launch instead.");
  if ((await signer.provider?.getNetwork())?.chainId !== MANAGER.chainId)
    throw new GantryError("WrongNetwork", "four.meme launches on BNB Chain. Connect the signer to that.");
  const manager = new Contract(MANAGER.address, ABI, signer);
  const [launchFee, feeBps]: bigint[] = await Promise.all([
    manager.getFunction("_launchFee")(),
    manager.getFunction("_tradingFeeRate")(),
  ]);
  const value = (launchFee as bigint) + bought + ceilDiv(bought * (feeBps as bigint), BPS);

  const client = createFourMemeClient(options);
  const accessToken = await client.login(signer);
  const imgUrl = given ?? (await client.uploadImage(accessToken, image as Blob));
  const api = await client.createToken(accessToken, { ...payload, imgUrl });
  const sent: ContractTransactionResponse = await manager
    .getFunction("createToken")(api.createArg, api.signature, { value })
    .catch((cause: Error & { shortMessage?: string }) => {
      throw new GantryError("LaunchFailed", `createToken was not sent: ${cause.shortMessage ?? cause.message}.`, {
        cause,
      });
    });
  const txReceipt = await sent.wait(1, RECEIPT_TIMEOUT_MS).catch((cause: unknown) => {
    if (isError(cause, "CALL_EXCEPTION"))
      throw new GantryError("Reverted", `Transaction ${sent.hash} failed on chain.`, { cause });
    throw new GantryError(
      "OutcomeUnknown",
      `Transaction ${sent.hash} was sent but not seen to succeed. Look it up before trying again.`,
      { cause },
    );
  });
  const created = txReceipt?.logs
    .map((log) => log.address === MANAGER.address && manager.interface.parseLog(log))
    .find(Boolean);
  if (!txReceipt || !created)
    throw new GantryError("EventMissing", `Transaction ${sent.hash} has landed, and names no token. Do not repeat it.`);
  return { token: created.args.token, accountAddress: txReceipt.from, accessToken, imgUrl, api, txReceipt };
}
