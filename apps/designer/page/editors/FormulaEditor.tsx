import { type JSX, type KeyboardEvent, useRef, useState } from "react";
import { flushSync } from "react-dom";

import { currentGraph, useStore } from "../state/store";

const axes = ["x", "y", "z"];

/** The text with its numbers, functions and signs coloured. */
export function Formula({ text }: { text: string }): JSX.Element {
  const functions = useStore((state) => state.library.formulaFunctions);
  const classOf = (token: string): string | undefined => {
    if (/^[\d.]/.test(token)) {
      return "literal";
    }
    if (functions.includes(token)) {
      return "function";
    }
    return axes.includes(token) ? "axis" : /^[-+*/^(),]$/.test(token) ? "sign" : undefined;
  };
  const tokens = text.split(/([A-Za-z_]\w*|[\d.]+(?:e[-+]?\d+)?|[-+*/^(),])/);
  return (
    <code className="formula">
      {tokens.map((token, index) => (
        <span key={index} className={classOf(token)}>
          {token}
        </span>
      ))}
    </code>
  );
}

function completionsOf(start: string): string[] {
  const graph = currentGraph();
  const names = [
    ...(graph?.parameters ?? []).filter(({ type }) => type === "number").map(({ name }) => name),
    ...(graph?.nodes ?? []).filter((node) => node.outputs.length > 0).map(({ name }) => name),
    ...(graph?.constants ?? []),
  ].filter((name) => /^[A-Za-z_]\w*$/.test(name));
  const functions = useStore.getState().library.formulaFunctions.map((name) => `${name}(`);
  return [...names, ...functions]
    .filter((name) => name.startsWith(start) && name !== start)
    .slice(0, 6);
}

interface Props {
  value: string;
  onCommit: (text: string) => unknown;
}

/**
 * A transparent field lies over the coloured text. A formula counts only once it is entered, since
 * a name that is half typed would cost its pin the link that it has.
 */
export function FormulaEditor({ value, onCommit }: Props): JSX.Element {
  const field = useRef<HTMLTextAreaElement>(null);
  const [typed, setTyped] = useState<{ text: string; caret: number }>();
  const text = typed?.text ?? value;
  const word =
    typed === undefined
      ? ""
      : (/(?<![\w.])[A-Za-z_]\w*$/.exec(text.slice(0, typed.caret))?.[0] ?? "");
  const completions = word === "" ? [] : completionsOf(word);

  const complete = (name: string): void => {
    const end = typed?.caret ?? 0;
    const head = text.slice(0, end - word.length) + name;
    flushSync(() => setTyped({ text: head + text.slice(end), caret: head.length }));
    field.current?.setSelectionRange(head.length, head.length);
  };
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    if (event.key === "Tab" && completions[0] !== undefined) {
      event.preventDefault();
      complete(completions[0]);
    } else if (event.key === "Enter") {
      event.preventDefault();
      event.currentTarget.blur();
    } else if (event.key === "Escape") {
      setTyped(undefined);
    }
  };

  return (
    <div className="formula-editor nodrag">
      <Formula text={`${text} `} />
      <textarea
        ref={field}
        aria-label="Formula"
        spellCheck={false}
        value={text}
        onChange={({ target }) => setTyped({ text: target.value, caret: target.selectionStart })}
        onSelect={({ currentTarget }) =>
          setTyped((known) => known && { ...known, caret: currentTarget.selectionStart })
        }
        onKeyDown={onKeyDown}
        onBlur={() =>
          void Promise.resolve(text === value ? undefined : onCommit(text)).then(() =>
            setTyped(undefined),
          )
        }
      />
      {completions.length > 0 && (
        <ul className="floating completions" onPointerDown={(event) => event.preventDefault()}>
          {completions.map((name) => (
            <li key={name} onClick={() => complete(name)}>
              {name}
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
