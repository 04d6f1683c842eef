// What the user must know at once.
import { type JSX, useEffect } from "react";

import { classes } from "../editors/classes";
import { command, save } from "../state/commands";
import { useStore } from "../state/store";

export function Banners(): JSX.Element {
  const outage = useStore((state) => state.outage);
  const unsaved = useStore((state) => state.draft?.unsaved);
  const conflicts = unsaved?.filter((file) => file.isInConflict).map(({ file }) => file) ?? [];
  return (
    <>
      {outage !== "" && (
        <div className="banner" role="alert">
          {outage}
        </div>
      )}
      {conflicts.length > 0 && (
        <div className="banner" role="alert">
          <span>
            Another program has changed {conflicts.join(", ")}, and you have unsaved edits there
            too.
          </span>
          <button title="Undo brings your edits back" onClick={() => void command("takeFromDisk")}>
            Take the file on disk
          </button>
          <button onClick={() => void save(true)}>Overwrite it</button>
        </div>
      )}
    </>
  );
}

/** The outcome of the last command, for a few seconds. */
export function Notice(): JSX.Element | undefined {
  const notice = useStore((state) => state.notice);
  useEffect(() => {
    const timer = setTimeout(
      () => useStore.setState({ notice: undefined }),
      notice?.isError === true ? 8000 : 1500,
    );
    return () => clearTimeout(timer);
  }, [notice]);
  return (
    notice && (
      <div
        className={classes({ floating: true, notice: true, "is-error": notice.isError })}
        role="status"
      >
        {notice.text}
      </div>
    )
  );
}
