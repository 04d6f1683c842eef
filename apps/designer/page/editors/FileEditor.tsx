// Choosing the file of an image, a mesh or a function.
import { Upload } from "lucide-react";
import { type JSX, useEffect, useRef, useState } from "react";

import { call } from "../api/client";
import type { Span } from "../api/packet";
import type { Json, PinName } from "../api/types";
import { paintValues } from "../pictures/painting";
import { addFile, command } from "../state/commands";
import { functionNamesFor, isObject, valueAt } from "../state/outline";
import { currentGraph, currentStop, useStore } from "../state/store";
import { IconButton } from "./IconButton";
import { formatNumber } from "./numbers";

export type FileKind = "image" | "mesh" | "function";

const endings: Record<FileKind, string[]> = {
  image: [".png", ".exr", ".tif", ".tiff", ".hgt", ".raw", ".r8", ".r16", ".r32", ".f32"],
  mesh: [".obj", ".gltf", ".glb"],
  function: [".json", ".tres"],
};

/** Empty if the value holds its data itself. */
export function fileOf(value: Json | undefined): string {
  const file = isObject(value) ? valueAt(value, "file") : value;
  return typeof file === "string" ? file : "";
}

export function ImagePreview({ input }: { input: PinName }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const revision = useStore((state) => state.draft?.revision);
  const [caption, setCaption] = useState("");
  const { node, pin } = input;
  useEffect(() => {
    const abort = new AbortController();
    const request = { graph: currentStop()?.graph, input: { node, pin } };
    call<{ width: number; height: number; columns: number; values: Span }>(
      "image",
      request,
      abort.signal,
    ).then(
      (packet) => {
        const { width, height, columns, values } = packet.header;
        const { image, range } = paintValues({
          plane: "xz",
          parts: 1,
          columns,
          values: packet.floats(values),
        });
        if (canvas.current !== null) {
          [canvas.current.width, canvas.current.height] = [image.width, image.height];
          canvas.current.getContext("2d")?.putImageData(image, 0, 0);
        }
        setCaption(
          `${width} × ${height} pixels, from ${formatNumber(range[0])} to ${formatNumber(range[1])}`,
        );
      },
      () => setCaption((known) => (abort.signal.aborted ? known : "")), // The node shows why.
    );
    return () => abort.abort();
  }, [node, pin, revision]);
  return (
    <figure className="image-preview" hidden={caption === ""}>
      <canvas ref={canvas} />
      <figcaption>{caption}</figcaption>
    </figure>
  );
}

interface Props {
  kind: FileKind;
  label: string;
  value: Json | undefined;
  onChange: (value: Json) => unknown;
}

export function FileEditor({ kind, label, value, onChange }: Props): JSX.Element {
  const picker = useRef<HTMLInputElement>(null);
  const graph = useStore(currentGraph);
  const outline = useStore((state) => state.outline);
  const [files, setFiles] = useState<string[]>([]);
  const [id, current] = [graph?.id, fileOf(value)];
  useEffect(() => {
    void command<{ files: string[] }>("files", () => ({ graph: id })).then((answer) =>
      setFiles(answer?.files ?? []),
    );
  }, [id, current]);

  /** The options that go with the file stay. */
  const choose = (file: string): unknown =>
    onChange(isObject(value) && "file" in value ? { ...value, file } : file);
  const importFile = async (file: File | undefined): Promise<void> => {
    const name = file && id !== undefined ? await addFile(id, file) : undefined;
    if (name !== undefined) {
      choose(name);
    }
  };

  const named = kind === "function" && graph !== undefined ? functionNamesFor(graph, outline) : [];
  const fitting = files.filter((file) =>
    endings[kind].some((ending) => file.toLowerCase().endsWith(ending)),
  );
  return (
    <div
      className="fields"
      onDragOver={(event) => event.preventDefault()}
      onDrop={(event) => {
        event.preventDefault();
        void importFile(event.dataTransfer.files[0]);
      }}
    >
      <select aria-label={label} value={current} onChange={(event) => choose(event.target.value)}>
        {[...new Set([current, ...named, ...fitting])].map((name) => (
          <option key={name} value={name} disabled={name === ""}>
            {name === "" ? (value === undefined ? "Choose a file" : "Written in the graph") : name}
          </option>
        ))}
      </select>
      <IconButton
        icon={Upload}
        label="Copy a file into the world's folder"
        onClick={() => picker.current?.click()}
      />
      <input
        ref={picker}
        type="file"
        hidden
        accept={endings[kind].join()}
        onChange={(event) => void importFile(event.target.files?.[0])}
      />
    </div>
  );
}
