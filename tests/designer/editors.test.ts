// The editors of curves, colours, images and formulas.
import assert from "node:assert/strict";
import path from "node:path";

import { eventually, middleOf } from "./support/editor";
import { scenario, smallHills, smallWorld } from "./support/scenario";
import type { Folder } from "./support/server";

function savedPin(folder: Folder, node: string, pin: string): unknown {
  return (
    JSON.parse(folder.read("w.json")) as {
      generator: { nodes: Record<string, Record<string, unknown>> };
    }
  ).generator.nodes[node]?.[pin];
}

function withNodes(nodes: object): object {
  return smallWorld({ ...smallHills, nodes: { ...smallHills.nodes, ...nodes } });
}

scenario("a curve's points are added, dragged and smoothed", async (folder, open) => {
  folder.write(
    "w.json",
    withNodes({
      shape: {
        type: "Curve",
        x: "hills",
        curve: {
          points: [
            [-1, 0],
            [1, 10],
          ],
          resolution: 64,
        },
      },
    }),
  );
  const editor = await open("w.json");
  await editor.select("shape");
  const plot = editor.page.locator(".curve-editor svg.curve");
  await plot.dblclick();
  await plot.locator("circle").nth(2).waitFor();
  const [x, y] = await middleOf(plot.locator("circle").nth(1));
  await editor.drag([x, y], [x, y - 38]);
  await editor.button("Smooth this point").click();
  await plot.locator("rect").first().waitFor();
  await editor.photograph("curve");
  await editor.save();
  const { points, resolution } = savedPin(folder, "shape", "curve") as {
    points: number[][];
    resolution: number;
  };
  const [across = NaN, up = NaN, ...slopes] = points[1] ?? [];
  assert.ok(Math.abs(across) < 0.02 && Math.abs(up - 7.5) < 0.2, JSON.stringify(points));
  assert.deepEqual([slopes, resolution], [[5, 5], 64]);
});

scenario("a formula completes names, and its variables become pins", async (folder, open) => {
  folder.write("w.json", withNodes({ detail: { type: "Noise3D" } }));
  const editor = await open("w.json");
  await editor.node("ground").getByLabel("Formula").click();
  await editor.page.keyboard.press("Control+End");
  await editor.page.keyboard.type(" + ab");
  await editor.page.keyboard.press("Tab");
  await editor.page.keyboard.type("det");
  await editor.node("ground").locator(".completions").getByText("detail").click();
  await editor.page.keyboard.type(")\n");
  await editor.hasWires(3);
  await editor.save();
  assert.equal(savedPin(folder, "ground", "expression"), "y - height * hills + abs(detail)");

  await editor.type(editor.node("ground").getByLabel("Formula"), "y - hils");
  await editor
    .node("ground")
    .getByText(/"hils".*"hills"/)
    .waitFor();
});

scenario("colours are picked for pins and for materials", async (folder, open) => {
  folder.write("w.json", withNodes({ tint: { type: "BreakColor" } }));
  const editor = await open("w.json");
  await editor.node("tint").getByLabel("color").fill("#ff3300");
  await editor.page.mouse.click(...(await editor.spot(0.5, 0.97)));
  await editor.button("Add a material").click();
  await editor.page.getByLabel("Colour of material 0").fill("#aa5500");
  await editor.save();
  assert.deepEqual(savedPin(folder, "tint", "color"), [1, 0.2, 0, 1]);
  assert.match(folder.read("w.json"), /"color": "#aa5500"/);
});

scenario("an image is brought in from elsewhere, and shown", async (folder, open) => {
  folder.write("w.json", withNodes({ hills: { type: "Image" } }));
  const editor = await open("w.json");
  await editor.node("hills").getByText('"image" is missing').waitFor();
  await editor.select("hills");
  await editor.page.locator("input[type=file]").setInputFiles(path.join(folder.path, "island.png"));
  await editor.page.getByText("320 × 320 pixels").waitFor();
  await editor.photograph("image");
  await editor.save();
  assert.equal(savedPin(folder, "hills", "image"), "island_2.png");
  const imported = folder.sample("w.json");

  await editor.page.getByLabel("File of image").selectOption("island.png");
  await editor.save();
  await eventually(() => assert.equal(savedPin(folder, "hills", "image"), "island.png"));
  assert.equal(folder.sample("w.json"), imported);
});

scenario("a curve and a vector become parameters, and are edited there", async (folder, open) => {
  const line = [
    [-1, 0],
    [1, 10],
  ];
  folder.write(
    "w.json",
    withNodes({
      shape: { type: "Curve", x: "hills", curve: line },
      twin: {
        type: "Curve",
        curve: [
          [0, 0],
          [1, 1],
        ],
      },
      parts: { type: "BreakVector", vector: [1, 2, 3] },
    }),
  );
  const editor = await open("w.json");
  await editor.select("shape");
  await editor.button("Expose curve as a parameter").click();
  await editor.node("shape").locator(".chip").getByText("curve").waitFor();
  await editor.select("twin");
  await editor.page.getByLabel("Link curve to").selectOption("curve");
  await editor.select("parts");
  await editor.button("Expose vector as a parameter").click();
  await editor.button("Settings of vector").click();
  await editor.type(editor.page.getByRole("spinbutton", { name: "vector 2" }), "7");
  await editor.button("Settings of curve").click();
  const plot = editor.page.locator(".curve-editor svg.curve");
  await plot.dblclick();
  await plot.locator("circle").nth(2).waitFor();
  await editor.photograph("parameter");

  await editor.button("Add a parameter").click();
  await editor.button("Settings of parameter").click();
  await editor.page.getByLabel("Type", { exact: true }).selectOption("table");
  await editor.type(editor.page.getByLabel("Rows of parameter as JSON"), "[[1, 2], [3, 4]]");
  await editor.page.mouse.click(...(await editor.spot(0.5, 0.97)));
  await editor.page.getByLabel("Double precision").click();
  await editor.page.getByLabel("Use the world's seed").click();
  await editor.save();

  const { parameters, precision, use_world_seed } = (
    JSON.parse(folder.read("w.json")) as {
      generator: {
        parameters: Record<string, { type?: string; value: unknown[] } | undefined>;
        precision: string;
        use_world_seed: boolean;
      };
    }
  ).generator;
  assert.deepEqual([precision, use_world_seed], ["double", true]);
  assert.deepEqual([parameters.curve?.type, parameters.curve?.value.length], ["curve", 3]);
  assert.deepEqual(parameters.vector?.value, [1, 7, 3]);
  assert.deepEqual(parameters.parameter, {
    type: "table",
    value: [
      [1, 2],
      [3, 4],
    ],
  });
  assert.deepEqual(savedPin(folder, "shape", "curve"), { parameter: "curve" });
  assert.deepEqual(savedPin(folder, "twin", "curve"), { parameter: "curve" });
  assert.equal(savedPin(folder, "parts", "vector"), "vector");
  folder.sample("w.json");
});
