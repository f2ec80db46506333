import { type Provider, dataSlice, getAddress, id } from "ethers";

/** What the ERC-1967 proxy at `address` runs. The zero address if it is no such proxy. */
export async function implementationOf(provider: Pick<Provider, "getStorage">, address: string): Promise<string> {
  const slot = BigInt(id("eip1967.proxy.implementation")) - 1n;
  return getAddress(dataSlice(await provider.getStorage(address, slot), 12));
}
