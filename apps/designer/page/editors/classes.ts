/** The names whose condition holds, for a `className`. */
export function classes(names: Record<string, boolean | undefined>): string {
  return Object.keys(names)
    .filter((name) => names[name])
    .join(" ");
}
