import { type CurveState, progressAt, shapeOf } from "../../math/curve.js";
import type { Sale, SaleHeading } from "../state.js";

export function onCurve(heading: SaleHeading, state: CurveState): Sale & { stage: "curve" } {
  const { curve, supply, threshold } = state;
  const { price, reserve } = shapeOf(curve);
  const progress = progressAt(curve, supply, threshold);
  return {
    ...heading,
    stage: "curve",
    price: price(supply),
    reserve: reserve(supply),
    raise: reserve(threshold),
    progress,
    ...state,
  };
}
