import { Braces, EyeOff, Maximize, Network, Plus, SquareDashed, Trash2 } from "lucide-react";
import type { JSX } from "react";

import type { Pair } from "../api/types";
import { IconButton } from "../editors/IconButton";
import { selectedNodes, useStore } from "../state/store";
import { addFrame, arrangeNodes, makeFunction, removeSelection, toggleBypass } from "./actions";

interface Props {
  onAdd: (pointer: Pair) => void;
  /** Of the view, in the graph. */
  middle: () => Pair;
}

export function CanvasTools({ onAdd, middle }: Props): JSX.Element {
  const hasNodes = useStore((state) => selectedNodes(state).length > 0);
  const canRemove = useStore((state) => state.selection.kind !== "nodes") || hasNodes;
  return (
    <div className="floating canvas-tools">
      <button
        className="accent"
        title="Add a node (A, or double-click)"
        onClick={(event) => onAdd([event.clientX - 20, event.clientY + 24])}
      >
        <Plus /> Add node
      </button>
      <IconButton
        icon={SquareDashed}
        label="Add a frame"
        keys="C"
        onClick={() => void addFrame(middle())}
      />
      <IconButton
        icon={Braces}
        label="Make a function"
        keys="Ctrl+G"
        disabled={!hasNodes}
        onClick={makeFunction}
      />
      <IconButton
        icon={EyeOff}
        label="Bypass"
        keys="B"
        disabled={!hasNodes}
        onClick={toggleBypass}
      />
      <IconButton
        icon={Trash2}
        label="Delete"
        keys="Del"
        disabled={!canRemove}
        onClick={removeSelection}
      />
      <hr />
      <IconButton icon={Network} label="Arrange" keys="L" onClick={() => void arrangeNodes()} />
      <IconButton
        icon={Maximize}
        label="Show all"
        keys="F"
        onClick={() => useStore.setState({ reveal: [] })}
      />
    </div>
  );
}
