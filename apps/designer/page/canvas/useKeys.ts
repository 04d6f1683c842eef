// The canvas's keys, and pasting. docs/designer.md lists them.
import { useEffect } from "react";

import type { Pair } from "../api/types";
import {
  currentGraph,
  goTo,
  nothingSelected,
  select,
  selectedNodes,
  selectNodes,
  useStore,
} from "../state/store";
import * as actions from "./actions";

export interface KeyTargets {
  /** Where the mouse last was, in the graph. */
  place: () => Pair;
  search: () => void;
}

/** Keys that go to a field or to the 3D view are not the canvas's. */
export function isForAField(event: Event): boolean {
  return (
    event.target instanceof Element &&
    event.target.closest("input, textarea, select, .has-own-keys") !== null
  );
}

function goBack(): void {
  const { trail, selection } = useStore.getState();
  if (trail.length > 1 && selection.kind === "nodes" && selection.names.length === 0) {
    goTo(trail.slice(0, -1));
  } else {
    select(nothingSelected);
  }
}

function actionOf(
  event: KeyboardEvent,
  { place, search }: KeyTargets,
): (() => unknown) | undefined {
  const withControl: Record<string, (() => unknown) | undefined> = {
    a: () => selectNodes(currentGraph()?.nodes.map((node) => node.name) ?? []),
    c: getSelection()?.isCollapsed === false ? undefined : actions.copySelection,
    x: actions.cutSelection,
    d: () => actions.duplicateSelection(place()),
    g: actions.makeFunction,
  };
  const plain: Record<string, (() => unknown) | undefined> = {
    a: search,
    b: actions.toggleBypass,
    c: () => actions.addFrame(place()),
    f: () => useStore.setState({ reveal: [...selectedNodes()] }),
    l: actions.arrangeNodes,
    delete: actions.removeSelection,
    backspace: actions.removeSelection,
    escape: goBack,
  };
  return event.altKey
    ? undefined
    : (event.ctrlKey || event.metaKey ? withControl : plain)[event.key.toLowerCase()];
}

export function useKeys(targets: KeyTargets): void {
  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const action = isForAField(event) ? undefined : actionOf(event, targets);
      if (action !== undefined) {
        event.preventDefault();
        action();
      }
    };
    const onPaste = (event: ClipboardEvent): void => {
      const text = event.clipboardData?.getData("text/plain") ?? "";
      if (text !== "" && !isForAField(event)) {
        void actions.editAndSelect({ kind: "pasteNodes", text, position: targets.place() });
      }
    };
    addEventListener("keydown", onKeyDown);
    addEventListener("paste", onPaste);
    return () => {
      removeEventListener("keydown", onKeyDown);
      removeEventListener("paste", onPaste);
    };
  }, [targets]);
}
