import { ChevronRight, Mountain, Redo2, Undo2 } from "lucide-react";
import { Fragment, type JSX, useEffect } from "react";

import { addressOf } from "../api/client";
import { IconButton } from "../editors/IconButton";
import { command, save } from "../state/commands";
import { goTo, useStore } from "../state/store";

function onKeyDown(event: KeyboardEvent): void {
  const key = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : "";
  const field =
    event.target instanceof HTMLElement && event.target.matches("input:not([type]), textarea")
      ? event.target
      : undefined;
  if (key === "s") {
    event.preventDefault();
    field?.blur(); // What is being typed is saved too.
    void save();
  } else if ((key === "z" || key === "y") && field === undefined) {
    event.preventDefault();
    void command(key === "y" || event.shiftKey ? "redo" : "undo");
  }
}

export function TopBar(): JSX.Element {
  const name = useStore((state) => state.name);
  const draft = useStore((state) => state.draft);
  const trail = useStore((state) => state.trail);
  const graphs = useStore((state) => state.outline.graphs);
  const unsaved = draft?.unsaved.map(({ file }) => file) ?? [];
  const isSaved = unsaved.length === 0;

  useEffect(() => {
    document.title = `${isSaved ? "" : "• "}${name} – Karst`;
  }, [isSaved, name]);
  useEffect(() => {
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);

  return (
    <header className="top-bar">
      <a
        className="brand"
        href={addressOf("/licenses.txt")}
        target="_blank"
        rel="noreferrer"
        title="The licences of this page's libraries"
      >
        <Mountain /> Karst
      </a>
      <nav aria-label="Where you are">
        <strong>{name}</strong>
        {trail.map((stop, index) => (
          <Fragment key={index}>
            <ChevronRight />
            <button onClick={() => goTo(trail.slice(0, index + 1))}>
              {graphs.find((graph) => graph.id === stop.graph)?.title}
            </button>
          </Fragment>
        ))}
      </nav>
      <IconButton
        icon={Undo2}
        label="Undo"
        keys="Ctrl+Z"
        disabled={draft?.canUndo !== true}
        onClick={() => void command("undo")}
      />
      <IconButton
        icon={Redo2}
        label="Redo"
        keys="Ctrl+Y"
        disabled={draft?.canRedo !== true}
        onClick={() => void command("redo")}
      />
      <button
        className="accent save"
        disabled={isSaved}
        title={isSaved ? "Everything is saved" : `Write ${unsaved.join(", ")} (Ctrl+S)`}
        onClick={() => void save()}
      >
        {isSaved ? "Saved" : "Save"}
      </button>
    </header>
  );
}
