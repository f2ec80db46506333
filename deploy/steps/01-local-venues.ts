import { step } from "../lib/context.js";
import { placeVenues } from "../lib/place.js";

export default step(async ({ hre, network }) => {
  if (network.name === "local") await placeVenues(hre.network.provider, network);
});
