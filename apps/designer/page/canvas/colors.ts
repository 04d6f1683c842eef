// The colours of wires and of nodes' headers.

const numberColor = "#8fb4d9";

const byType: Record<string, string | undefined> = {
  number: numberColor,
  constant: "#7fd1ae",
  integer: "#7fd1ae",
  any: "#aeb4bf",
  vector: "#f2c14e",
  vector2: "#e3cf7a",
  color: "#f285b8",
  range: "#9fd86b",
  rotation: "#b39df3",
  box: "#d9a679",
  transform: "#f29559",
  surface: "#4fd1d9",
  material: "#e86f68",
  points: "#c98bf0",
  spawner: "#8b9cf7",
  execution: "#f0f0f0",
};

export function colorOfType(type: string): string {
  return byType[type] ?? numberColor;
}

/** Groups that follow each other in the library get hues that are far apart. */
export function colorOfGroup(group: string, groups: string[]): string {
  const goldenAngle = 137.5;
  return `oklch(0.72 0.12 ${(200 + goldenAngle * groups.indexOf(group)) % 360})`;
}
