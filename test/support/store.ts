import { openStore } from "../../src/services/store/store.js";

let shared;

/** One PGlite for all suites, since it takes seconds to start. Their chains keep their rows apart. */
export const sharedStore = () => (shared ??= openStore({}));

after(async () => (await shared)?.destroy());
