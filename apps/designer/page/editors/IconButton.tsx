import type { LucideIcon } from "lucide-react";
import type { JSX } from "react";

import { classes } from "./classes";

interface Props {
  icon: LucideIcon;
  label: string;
  /** That do the same. */
  keys?: string;
  isOn?: boolean;
  disabled?: boolean;
  onClick: () => void;
}

export function IconButton({
  icon: Icon,
  label,
  keys,
  isOn,
  disabled,
  onClick,
}: Props): JSX.Element {
  return (
    <button
      className={classes({ icon: true, nodrag: true, "is-on": isOn })}
      aria-label={label}
      aria-pressed={isOn}
      title={keys === undefined ? label : `${label} (${keys})`}
      disabled={disabled}
      onClick={onClick}
    >
      <Icon />
    </button>
  );
}
