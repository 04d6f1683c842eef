// The list that a node is added from.
import { type JSX, type KeyboardEvent, useMemo, useState } from "react";

import type { NodeKind, Pair, PinName } from "../api/types";
import { classes } from "../editors/classes";
import { functionNamesFor, type Graph } from "../state/outline";
import { canLink, useStore } from "../state/store";
import { editAndSelect } from "./actions";
import { colorOfKind } from "./elements";

export interface SearchRequest {
  /** On the screen, and in the graph. */
  pointer: Pair;
  position: Pair;
  /** The ends of a wire that the new node is to be linked to. */
  from?: PinName;
  to?: PinName;
}

interface Entry {
  kind: NodeKind;
  title: string;
  function?: string;
}

function listEntries(graph: Graph, { from, to }: SearchRequest): Entry[] {
  const { library, outline } = useStore.getState();
  const given =
    from && graph.byName.get(from.node)?.outputs.find(({ name }) => name === from.pin)?.type;
  const wanted =
    to && graph.byName.get(to.node)?.inputs.find(({ pin }) => pin.name === to.pin)?.pin.type;
  // A kind with a formula gets its inputs from that.
  const takesWire = (kind: NodeKind): boolean =>
    given === undefined ||
    kind.inputs.some((pin) => canLink(given, pin.name === "expression" ? "number" : pin.type));
  const feedsWire = (kind: NodeKind): boolean =>
    wanted === undefined ||
    kind.outputs.some(({ type }) => canLink(type === "number" ? "constant" : type, wanted));

  const entries: Entry[] = library.kinds
    .filter((kind) => takesWire(kind) && feedsWire(kind))
    .map((kind) => ({ kind, title: kind.name }));
  const call = library.kinds.find((kind) => kind.inputs.some((pin) => pin.type === "function"));
  if (call !== undefined && takesWire(call)) {
    entries.unshift(
      ...functionNamesFor(graph, outline).map((name) => ({
        kind: call,
        title: name,
        function: name,
      })),
    );
  }
  return entries;
}

/** Lower is better, and Infinity is no match. */
function rank({ kind, title }: Entry, query: string): number {
  const words = query.toLowerCase().split(/\s+/);
  const [name, joined] = [title.toLowerCase(), words.join("")];
  const holdsAll = (text: string): boolean =>
    words.every((word) => text.toLowerCase().includes(word));
  const tests = [
    name === joined,
    name.startsWith(joined),
    holdsAll(name),
    kind.aliases.some(holdsAll),
    holdsAll(`${name} ${kind.group} ${kind.description}`),
  ];
  return tests.includes(true) ? tests.indexOf(true) : Infinity;
}

interface Props {
  graph: Graph;
  request: SearchRequest;
  onClose: () => void;
}

export function NodeSearch({ graph, request, onClose }: Props): JSX.Element {
  const kinds = useStore((state) => state.library.kinds);
  const [query, setQuery] = useState("");
  const [active, setActive] = useState(0);
  const entries = useMemo(() => listEntries(graph, request), [graph, request]);
  const found = entries
    .map((entry) => ({ entry, rank: rank(entry, query.trim()) }))
    .filter((ranked) => ranked.rank < Infinity)
    .sort((a, b) => a.rank - b.rank)
    .map((ranked) => ranked.entry);

  const add = (entry: Entry): void => {
    const { position, from, to } = request;
    void editAndSelect({
      kind: "addNode",
      type: entry.kind.name,
      function: entry.function,
      position,
      from,
      to,
    });
    onClose();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const entry = found[active];
    if (event.key === "Escape") {
      onClose();
    } else if (event.key === "Enter" && entry !== undefined) {
      add(entry);
    } else if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      const next = Math.max(
        Math.min(active + (event.key === "ArrowDown" ? 1 : -1), found.length - 1),
        0,
      );
      setActive(next);
      event.currentTarget.querySelectorAll("li")[next]?.scrollIntoView({ block: "nearest" });
      event.preventDefault();
    }
  };

  const [width, height] = [340, 420];
  const left = Math.max(Math.min(request.pointer[0], innerWidth - width - 8), 0);
  const top = Math.max(Math.min(request.pointer[1], innerHeight - height - 8), 0);
  return (
    <div className="veil" onPointerDown={onClose} onContextMenu={(event) => event.preventDefault()}>
      <div
        className="search"
        style={{ left, top, width, height }}
        onKeyDown={onKeyDown}
        onPointerDown={(event) => event.stopPropagation()}
      >
        <input
          autoFocus
          placeholder="Search nodes"
          spellCheck={false}
          value={query}
          onChange={(event) => {
            setQuery(event.target.value);
            setActive(0);
          }}
        />
        <ul role="listbox">
          {found.map((entry, index) => (
            <li
              key={`${entry.kind.name} ${entry.title}`}
              role="option"
              aria-label={entry.title}
              aria-selected={index === active}
              className={classes({ "is-on": index === active })}
              onPointerMove={() => setActive(index)}
              onClick={() => add(entry)}
            >
              <i style={{ background: colorOfKind(entry.kind, kinds) }} />
              {entry.title}
              <small>{entry.kind.group}</small>
            </li>
          ))}
        </ul>
        <footer>
          {found[active]?.kind.description.replaceAll("`", "") ??
            "No node that fits has such a name."}
        </footer>
      </div>
    </div>
  );
}
