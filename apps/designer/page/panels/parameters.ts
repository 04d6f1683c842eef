import type { Edit, Json, Pair, Parameter } from "../api/types";

export function editOf({ name, type, text, value, min, max, description }: Parameter): Edit {
  return {
    kind: "setParameter",
    name,
    type,
    text,
    value,
    min: min ?? undefined,
    max: max ?? undefined,
    description,
  };
}

/** The types that a parameter may have, each with the value that it starts with. */
export const firstValues: Record<string, Json> = {
  number: 1,
  vector2: [0, 0],
  vector: [0, 0, 0],
  color: [1, 1, 1, 1],
  range: [0, 1],
  rotation: [0, 0, 0, 1],
  box: [-16, -16, -16, 16, 16, 16],
  transform: [0, 0, 0, 0, 0, 0, 1, 1, 1, 1],
  curve: [
    [-1, -1],
    [1, 1],
  ],
  image: { width: 1, height: 1, pixels: [0] },
  mesh: "",
  table: [],
};

/** For its slider: its limits if it has both, or else the usual range of a pin that it feeds. */
export function sliderRangeOf({ min, max, usual }: Parameter): Pair | undefined {
  return min !== null && max !== null ? [min, max] : (usual ?? undefined);
}
