import { type NodeProps, NodeResizer } from "@xyflow/react";
import type { JSX } from "react";

import { classes } from "../editors/classes";
import { isHexColor } from "../editors/ColorField";
import { select, useStore } from "../state/store";
import type { FrameElement } from "./elements";

export const frameColor = "#6f8bb3";

export function FrameView({
  data: { frame, index },
  selected,
}: NodeProps<FrameElement>): JSX.Element {
  const choose = (): void => {
    select({ kind: "frame", index });
    useStore.setState({ tab: "inspector" });
  };
  return (
    <div
      className={classes({ frame: true, "is-selected": selected })}
      style={{ color: isHexColor(frame.color) ? frame.color : frameColor }}
    >
      <NodeResizer isVisible={selected} minWidth={120} minHeight={60} />
      <div className="frame-title" onClick={choose}>
        {frame.text}
      </div>
    </div>
  );
}
