// The keys of the world file that are no graphs. docs/graphs.md and docs/passes.md explain them.
import { Plus, Trash2 } from "lucide-react";
import type { JSX } from "react";

import type { Json, Pair } from "../api/types";
import { ColorField, isHexColor } from "../editors/ColorField";
import { IconButton } from "../editors/IconButton";
import { JsonField } from "../editors/JsonField";
import { NumberField } from "../editors/NumberField";
import { TextField } from "../editors/TextField";
import { edit, setSetting } from "../state/commands";
import { valueAt } from "../state/outline";
import { useStore } from "../state/store";

function useSetting(...keys: string[]): Json | undefined {
  return valueAt(
    useStore((state) => state.outline.settings),
    ...keys,
  );
}

interface NumberProps {
  label: string;
  keys: string[];
  fallback: number;
  usual: Pair;
  isWhole?: boolean;
}

function NumberSetting({ label, keys, fallback, usual, isWhole = true }: NumberProps): JSX.Element {
  const value = useSetting(...keys);
  return (
    <NumberField
      label={label}
      value={typeof value === "number" ? value : fallback}
      usual={usual}
      isWhole={isWhole}
      isDefault={value === undefined}
      onChange={(number, gesture) => setSetting(keys, number, gesture)}
    />
  );
}

/** It is on while the setting is there and not false. */
function Switch({
  label,
  keys,
  whenOn,
}: {
  label: string;
  keys: string[];
  whenOn: Json;
}): JSX.Element {
  const value = useSetting(...keys);
  return (
    <label className="switch">
      <input
        type="checkbox"
        checked={value !== undefined && value !== false}
        onChange={(event) => void setSetting(keys, event.target.checked ? whenOn : undefined)}
      />
      {label}
    </label>
  );
}

function JsonSetting({
  label,
  keys,
  lines,
}: {
  label: string;
  keys: string[];
  lines: number;
}): JSX.Element {
  return (
    <>
      <h3>{label}</h3>
      <JsonField
        label={label}
        lines={lines}
        value={useSetting(...keys)}
        onCommit={(value) => edit({ kind: "setSetting", keys, value })}
      />
    </>
  );
}

/** Only further surfaces heed a material's opacity. */
function Materials(): JSX.Element {
  const listed = useSetting("materials");
  const materials = Array.isArray(listed) ? listed : [];
  const setAll = (all: Json[]): void =>
    void setSetting(["materials"], all.length > 0 ? all : undefined);
  return (
    <>
      <h3>
        <span>Materials</span>
        <IconButton
          icon={Trash2}
          label="Remove the last material"
          disabled={materials.length === 0}
          onClick={() => setAll(materials.slice(0, -1))}
        />
        <IconButton
          icon={Plus}
          label="Add a material"
          onClick={() => setAll([...materials, { name: "grass", color: "#526f2b" }])}
        />
      </h3>
      {materials.map((material, index) => {
        const [name, color] = [valueAt(material, "name"), valueAt(material, "color")];
        const keys = ["materials", String(index)];
        return (
          <div className="fields" key={index}>
            <small>{index}</small>
            <TextField
              label={`Name of material ${index}`}
              value={typeof name === "string" ? name : ""}
              onCommit={(text) => setSetting([...keys, "name"], text)}
            />
            <ColorField
              label={`Colour of material ${index}`}
              value={isHexColor(color) ? color : "#808080"}
              onChange={(hex, gesture) => setSetting([...keys, "color"], hex, gesture)}
            />
            <NumberSetting
              label="opacity"
              keys={[...keys, "opacity"]}
              fallback={1}
              usual={[0, 1]}
              isWhole={false}
            />
          </div>
        );
      })}
    </>
  );
}

export function WorldInspector(): JSX.Element {
  const [settings, water, passes] = [
    useSetting(),
    useSetting("view", "water"),
    useSetting("passes"),
  ];
  if (settings === undefined) {
    return (
      <p className="about">
        Select a node to see its pins. This file is a graph, so it has none of a world&apos;s
        settings.
      </p>
    );
  }
  return (
    <>
      <h3>World</h3>
      <div className="grid">
        <NumberSetting label="seed" keys={["seed"]} fallback={0} usual={[0, 1000]} />
        <NumberSetting
          label="view distance"
          keys={["view", "view_distance"]}
          fallback={2048}
          usual={[128, 32768]}
        />
        <NumberSetting label="LODs" keys={["lod", "lod_count"]} fallback={6} usual={[1, 22]} />
        <NumberSetting
          label="full detail within"
          keys={["lod", "lod_distance"]}
          fallback={128}
          usual={[32, 512]}
        />
        <Switch label="Draw a sea" keys={["view", "water"]} whenOn={0} />
        {water !== undefined && (
          <NumberSetting
            label="sea level"
            keys={["view", "water"]}
            fallback={0}
            usual={[-256, 256]}
          />
        )}
        {passes !== undefined && (
          <Switch label="A flat grid of tiles" keys={["view", "tiles"]} whenOn={true} />
        )}
      </div>
      {passes === undefined && <Materials />}
      {(passes !== undefined || valueAt(settings, "blocks") !== undefined) && (
        <JsonSetting label="Blocks" keys={["blocks"]} lines={1} />
      )}
    </>
  );
}

export function StructuresInspector({ pass }: { pass: number }): JSX.Element {
  const keysOf = (key: string): string[] => ["passes", String(pass), key];
  const hasCondition = useSetting(...keysOf("condition")) !== undefined;
  const condition = { nodes: { site: { type: "CustomOutput", value: 1 } } };
  return (
    <>
      <h3>Pass {pass + 1} places structures</h3>
      <div className="grid">
        <NumberSetting label="spacing" keys={keysOf("spacing")} fallback={16} usual={[1, 96]} />
        <NumberSetting
          label="chance"
          keys={keysOf("chance")}
          fallback={1}
          usual={[0, 1]}
          isWhole={false}
        />
        <NumberSetting
          label="lowest site"
          keys={keysOf("min_y")}
          fallback={-64}
          usual={[-256, 256]}
        />
        <NumberSetting
          label="highest site"
          keys={keysOf("max_y")}
          fallback={192}
          usual={[-256, 256]}
        />
        <NumberSetting label="seed" keys={keysOf("seed")} fallback={0} usual={[0, 1000]} />
        <button
          onClick={() => void setSetting(keysOf("condition"), hasCondition ? undefined : condition)}
        >
          {hasCondition ? "Remove its condition" : "Add a condition"}
        </button>
      </div>
      <JsonSetting label="Stands on" keys={keysOf("on")} lines={1} />
      <JsonSetting label="Structures" keys={keysOf("structures")} lines={5} />
    </>
  );
}
