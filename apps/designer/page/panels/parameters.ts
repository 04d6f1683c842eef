import type { Edit, Pair, Parameter } from "../api/types";

export function editOf({ name, value, min, max, description }: Parameter): Edit {
  return {
    kind: "setParameter",
    name,
    value,
    min: min ?? undefined,
    max: max ?? undefined,
    description,
  };
}

/** For its slider: its limits if it has both, or else the usual range of a pin that it feeds. */
export function sliderRangeOf({ min, max, usual }: Parameter): Pair | undefined {
  return min !== null && max !== null ? [min, max] : (usual ?? undefined);
}
