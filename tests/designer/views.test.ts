// The terrain, the slice, and what nodes show of themselves.
import assert from "node:assert/strict";

import type { Locator } from "playwright-core";

import { type Editor, eventually, middleOf } from "./support/editor";
import { scenario, smallHills, smallWorld } from "./support/scenario";

/** The mean red, green and blue of the middle of an element's lower half, as it is on the screen. */
async function colorOf(editor: Editor, element: Locator): Promise<[number, number, number]> {
  const [x, y] = await middleOf(element);
  const picture = await editor.page.screenshot({
    clip: { x: x - 60, y: y + 20, width: 120, height: 100 },
  });
  return editor.page.evaluate(
    async (bytes) => {
      const context = new OffscreenCanvas(120, 100).getContext("2d");
      context?.drawImage(await createImageBitmap(new Blob([new Uint8Array(bytes)])), 0, 0);
      const pixels = context?.getImageData(0, 0, 120, 100).data ?? new Uint8ClampedArray();
      const mean = (channel: number) =>
        pixels.reduce((sum, value, index) => sum + (index % 4 === channel ? value : 0), 0) / 12000;
      return [mean(0), mean(1), mean(2)] as [number, number, number];
    },
    [...picture],
  );
}

scenario(
  "the terrain follows a slider while it is still held, and the camera moves",
  async (folder, open) => {
    folder.write("w.json", smallWorld(smallHills));
    const editor = await open("w.json");
    const view = editor.page.locator(".terrain");
    await editor.waitForTerrain();
    const [red, green, blue] = await colorOf(editor, view);
    assert.ok(green > red && green > blue + 20, "grass");

    const [x, y] = await middleOf(
      editor.page.locator(".sidebar").getByRole("spinbutton", { name: "height" }),
    );
    await editor.page.mouse.move(x, y);
    await editor.page.mouse.down();
    for (const pixels of [30, 60]) {
      const world = await editor.terrainFigure("world");
      await editor.page.mouse.move(x + pixels, y);
      await eventually(async () => assert.ok((await editor.terrainFigure("world")) > world));
    }
    await editor.page.mouse.up();
    await editor.button("Undo").click();
    await editor.button("Saved").waitFor();

    const savedView = async () => {
      await editor.button("Make this the first view").click();
      await editor.save();
      return (
        JSON.parse(folder.read("w.json")) as {
          view: { viewer: [number, number, number]; look: number[] };
        }
      ).view;
    };
    const [left, top] = await middleOf(view);
    await editor.drag([left, top], [left + 80, top]);
    const orbited = await savedView();
    assert.ok(
      Math.abs(orbited.viewer[0]) > 50 && orbited.viewer[1] === 70,
      JSON.stringify(orbited),
    );

    await editor.button("Fly").click();
    await editor.drag([left, top], [left, top - 200]);
    await eventually(async () => {
      const sky = await colorOf(editor, view);
      assert.ok(sky[2] > sky[1], "sky");
    });
    await editor.page.keyboard.down("w");
    for (let frame = 0; frame < 20; frame++) {
      await editor.page.evaluate(() => new Promise(requestAnimationFrame));
    }
    await editor.page.keyboard.up("w");
    assert.ok((await savedView()).viewer[1] > 70);
  },
);

scenario("a slice shows the value under the cursor as it pans and zooms", async (folder, open) => {
  folder.write(
    "w.json",
    smallWorld({
      ...smallHills,
      nodes: { ...smallHills.nodes, ramp: { type: "Expression", expression: "x + 2 * z" } },
    }),
  );
  const editor = await open("w.json");
  await editor.waitForTerrain();
  await editor.select("ramp");
  await editor.page.getByRole("tab", { name: "Slice" }).click();
  const slice = editor.page.locator(".details .slice");
  const [left, top] = await middleOf(slice);
  const readAt = async (across: number): Promise<number> => {
    await editor.page.mouse.move(left + across, top + 30);
    const [x = NaN, , z = NaN, value] =
      (await slice.locator("output").textContent())?.match(/-?[\d.]+/g)?.map(Number) ?? [];
    assert.ok(Math.abs((value ?? NaN) - (x + 2 * z)) < 0.01);
    return x;
  };
  const [middle, width] = [await readAt(0), (await readAt(100)) - (await readAt(0))];
  assert.ok(width > 10);

  await editor.drag([left, top], [left - 100, top]);
  await eventually(async () => assert.ok(Math.abs((await readAt(0)) - middle - width) < 3));
  await editor.page.mouse.wheel(0, -347);
  await eventually(async () =>
    assert.ok(Math.abs((await readAt(100)) - (await readAt(0)) - width / 2) < 3),
  );

  await editor.button("Drape the selected node").click();
  await editor.page.locator(".legend", { hasText: "ramp" }).waitFor();
  await editor.select("hills");
  await editor.page.locator(".legend", { hasText: /hills: -0\.\d+ +0\.\d+/ }).waitFor();
  await editor.photograph("drape");
});

scenario(
  "nodes show their range and time, and are greyed where they are skipped",
  async (folder, open) => {
    const nodes = {
      west: { type: "Noise2D" },
      east: { type: "Noise2D", seed: 1 },
      pick: { type: "Select", t: "x", threshold: 1000, a: "west", b: "east" },
      ground: { type: "SdfPlane", height: "pick" },
      out: { type: "OutputSDF", sdf: "ground" },
    };
    folder.write("w.json", smallWorld({ nodes }));
    const editor = await open("w.json");
    await editor.waitForTerrain();
    await editor.node("east").and(editor.page.locator(".is-skipped")).waitFor();
    await editor
      .node("west")
      .getByText(/^-\d.* … \d/)
      .waitFor();
    await editor
      .node("west")
      .getByText(/\d (µs|ms)/)
      .waitFor();
    await editor.node("west").locator("canvas[data-painted=true]").waitFor();

    await editor.page.getByRole("tab", { name: "Slice" }).click();
    await editor.type(editor.page.getByRole("spinbutton", { name: "box x" }), "2000");
    await editor.node("west").and(editor.page.locator(".is-skipped")).waitFor();
    assert.equal(await editor.page.locator(".is-skipped").count(), 1);
    await editor.photograph("skipped");
  },
);

scenario("foliage and blocks are drawn", async (folder, open) => {
  for (const name of ["valley.json", "blocky.json"]) {
    folder.write(name, folder.read(name).replace(/"view_distance": \d+/, '"view_distance": 250'));
  }
  const valley = await open("valley.json");
  await valley.waitForTerrain();
  assert.ok((await valley.terrainFigure("instances")) > 100);
  await valley.page.close();

  const blocky = await open("blocky.json");
  await blocky.waitForTerrain();
  const [red, green, blue] = await colorOf(blocky, blocky.page.locator(".terrain"));
  assert.ok(green > blue + 20 && red > 30, "textured grass, not the sky or black");
});

scenario("a further surface has its material's colour and opacity", async (folder, open) => {
  const nodes = {
    ...smallHills.nodes,
    level: { type: "MakeHeightSurface", height: 25.5 },
    sea: { type: "RenderSurface", surface: "level", material: 1 },
  };
  const materials = [{ color: "#30a030" }, { color: "#d02020" }];
  folder.write("w.json", { ...smallWorld({ ...smallHills, nodes }), materials });
  const editor = await open("w.json");
  const view = editor.page.locator(".terrain");
  await editor.waitForTerrain();
  const [red, green] = await colorOf(editor, view);
  assert.ok(red > 2 * green, `${red}, ${green}`);

  await editor.type(editor.page.getByRole("spinbutton", { name: "opacity" }).nth(1), "0.4");
  await eventually(async () => {
    const [paler, greener] = await colorOf(editor, view);
    assert.ok(paler < red - 20 && greener > green + 20, `${paler}, ${greener}`);
  });
  await editor.waitForTerrain();
  await editor.photograph("surface");
});

scenario("a world in doubles is drawn and sliced a billion voxels out", async (folder, open) => {
  const view = { viewer: [1e9, 70, 110], look: [1e9, 0, 0], view_distance: 200 };
  folder.write("w.json", { ...smallWorld({ ...smallHills, precision: "double" }), view });
  const editor = await open("w.json");
  await editor.waitForTerrain();
  const [red, green, blue] = await colorOf(editor, editor.page.locator(".terrain"));
  assert.ok(green > red && green > blue + 20, "grass");
  await editor.select("hills");
  await editor.page.getByText("In the chosen box").waitFor();
  await editor.photograph("far");
});
