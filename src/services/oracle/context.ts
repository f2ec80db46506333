import type { FlapAIProvider } from "../../../typechain-types/index.js";
import type { GMGNClient } from "../../clients/gmgn/client.js";
import type { Model } from "../../clients/openai/model.js";
import type { Connection } from "../../evm/connect.js";
import type { Logger } from "../log.js";
import type { Outbox } from "../outbox/outbox.js";
import type { Store } from "../store/store.js";

/** What the parts of one worker share. */
export interface Worker {
  gantry: Connection;
  oracle: FlapAIProvider;
  store: Store;
  outbox: Outbox;
  model: Model;
  /** Answers the market tool for tokens of no known launchpad. */
  gmgn?: GMGNClient;
  log: Logger;
  /** The chain and the provider. It names the cursor and the queue, so one store can serve several. */
  scope: string;
  pollMs: number;
  /** For one request's whole conversation. */
  timeoutMs: number;
  pins: boolean;
  hide(text: string): string;
}

export const PIN_QUEUE = "oracle-pins";
/** The provider's `REFUND_DELAY`. A question that old has gone stale, and anyone could refund it. */
export const MAX_AGE_SECONDS = 3600;
