import { type JSX, type KeyboardEvent, useState } from "react";

interface Props {
  label: string;
  value: string;
  /** With Enter, or when the field is left. */
  onCommit: (text: string) => unknown;
  onEnd?: () => void;
  lines?: number;
  placeholder?: string;
  className?: string;
  autoFocus?: boolean;
}

/** It keeps what is being typed to itself, and otherwise shows `value`. */
export function TextField({
  label,
  value,
  onCommit,
  onEnd,
  lines,
  placeholder,
  className = "",
  autoFocus,
}: Props): JSX.Element {
  const [typed, setTyped] = useState<string>();
  const shared = {
    "aria-label": label,
    className: `text nodrag nowheel ${className}`,
    value: typed ?? value,
    placeholder,
    autoFocus,
    spellCheck: false,
    onChange: (event: { target: { value: string } }) => setTyped(event.target.value),
    onFocus: (event: { target: { select: () => void } }) => {
      if (autoFocus === true) {
        event.target.select();
      }
    },
    onBlur: () => {
      const committed = typed !== undefined && typed !== value ? onCommit(typed) : undefined;
      void Promise.resolve(committed).then(() => setTyped(undefined));
      onEnd?.();
    },
    onKeyDown: (event: KeyboardEvent<HTMLElement>) => {
      if (event.key === "Escape") {
        setTyped(undefined);
        onEnd?.();
      } else if (event.key === "Enter" && !event.shiftKey) {
        event.preventDefault();
        event.currentTarget.blur();
      }
    },
  };
  return lines === undefined ? <input {...shared} /> : <textarea rows={lines} {...shared} />;
}
