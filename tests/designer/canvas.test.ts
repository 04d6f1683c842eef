// Building graphs with the mouse.
import assert from "node:assert/strict";

import { eventually, middleOf } from "./support/editor";
import { scenario, smallHills, smallWorld } from "./support/scenario";

scenario("a world built from nothing is the one typed by hand", async (folder, open) => {
  const editor = await open("new.json");
  const { page } = editor;
  await editor.button("Empty").click();
  await page.getByText("it makes no voxels").waitFor();
  await editor.type(page.getByRole("spinbutton", { name: "view distance" }), "200");

  await page.mouse.dblclick(...(await editor.spot(0.7, 0.12)));
  await editor.choose("OutputSDF");
  await editor.drag(editor.input("output_sdf", "sdf"), await editor.spot(0.64, 0.12));
  await editor.choose("SdfPlane");
  await page.mouse.click(...(await editor.spot(0.03, 0.4)), { button: "right" });
  await editor.choose("Noise2D");
  await editor.drag(editor.output("noise2d"), await editor.spot(0.38, 0.55));
  await page.getByPlaceholder("Search nodes").fill("mul");
  await editor.photograph("searching");
  await editor.choose("Multiply");
  await editor.drag(editor.output("multiply"), editor.input("sdf_plane", "height"));
  await editor.hasWires(3);
  await editor.type(editor.number("multiply", "b"), "25");
  await editor.node("noise2d").getByLabel("fractal").selectOption("ridged");
  const [x, y] = await middleOf(editor.number("noise2d", "gain"));
  await editor.drag([x, y], [x - 30, y]);
  await eventually(async () => assert.ok((await editor.terrainFigure("triangles")) > 1000));

  // An error shows on its node while the terrain stays, and is mended.
  await editor.type(editor.number("noise2d", "period"), "-4");
  await editor.node("noise2d").getByText('"period" is -4').waitFor();
  await page.getByText("The last terrain without errors").waitFor();
  assert.ok((await editor.terrainFigure("triangles")) > 1000);
  await editor.photograph("error");
  await editor.type(editor.number("noise2d", "period"), "300");
  await page.getByLabel("Problems").waitFor({ state: "detached" });

  // A mistake is undone.
  await editor.select("multiply");
  await page.keyboard.press("Delete");
  await editor.hasWires(1);
  await editor.button("Undo").click();
  await editor.hasWires(3);
  await page.keyboard.press("Control+Y");
  await editor.hasWires(1);
  await page.keyboard.press("Control+Z");
  await editor.hasWires(3);
  await editor.save();

  const nodes = {
    n: { type: "Noise2D", period: 300, fractal: "ridged", gain: 0.4 },
    g: { type: "Expression", expression: "y - n * 25" },
    o: { type: "OutputSDF", sdf: "g" },
  };
  folder.write("typed.json", { karst: 1, nodes });
  assert.equal(folder.sample("new.json"), folder.sample("typed.json"));
});

scenario(
  "a wrong link is refused with its reason, and a wire is moved or taken off",
  async (folder, open) => {
    const nodes = { ...smallHills.nodes, ball: { type: "MakeSphereSurface" } };
    folder.write("w.json", smallWorld({ ...smallHills, nodes }));
    const editor = await open("w.json");
    const colorOf = (node: string) =>
      editor.output(node).evaluate((socket) => getComputedStyle(socket).borderColor);
    assert.notEqual(await colorOf("ball"), await colorOf("hills"));
    assert.equal(await colorOf("ground"), await colorOf("hills"));

    await editor.drag(editor.output("ball"), editor.input("hills", "x"));
    await editor.page.getByText("it takes number but is given surface").waitFor();
    await editor.drag(editor.output("ground"), editor.input("hills", "x"));
    await editor.page.getByText("feed itself").waitFor();
    await editor.hasWires(2);
    assert.ok(await editor.button("Saved").isVisible());

    const besidePin = async (node: string, pin: string): Promise<[number, number]> => {
      const [x, y] = await middleOf(editor.input(node, pin));
      return [x - 18, y];
    };
    await editor.drag(await besidePin("ground", "hills"), editor.input("ball", "radius"));
    await editor.drag(await besidePin("out", "sdf"), await editor.spot(0.7, 0.1));
    await editor.hasWires(1);
    await editor.save();
    assert.match(folder.read("w.json"), /"radius": "hills"/);
    assert.doesNotMatch(folder.read("w.json"), /"sdf"/);
  },
);

scenario("a node dropped on a wire goes into it, and can be bypassed", async (folder, open) => {
  const positions = { hills: [0, 0], ground: [450, 0], out: [720, 0], fold: [260, 330] };
  folder.write(
    "w.json",
    smallWorld({
      ...smallHills,
      nodes: { ...smallHills.nodes, fold: { type: "Abs" } },
      layout: { nodes: positions },
    }),
  );
  const before = folder.sample("w.json");
  const editor = await open("w.json");
  const [[x0, y0], [x1, y1]] = [
    await middleOf(editor.output("hills")),
    await middleOf(editor.input("ground", "hills")),
  ];
  await editor.drag(editor.node("fold").locator("header"), [(x0 + x1) / 2, (y0 + y1) / 2]);
  await editor.hasWires(3);
  await editor.save();
  assert.notEqual(folder.sample("w.json"), before);

  await editor.page.keyboard.press("b");
  await editor.node("fold").getByText("bypassed").waitFor();
  await editor.save();
  assert.equal(folder.sample("w.json"), before);
  await editor.button("Undo").click();
  await editor.button("Undo").click();
  await editor.hasWires(2);
});

scenario("a selection becomes a function, whose pin becomes a parameter", async (folder, open) => {
  folder.write("w.json", smallWorld(smallHills));
  const before = folder.sample("w.json");
  const editor = await open("w.json");
  await editor.select("hills", "ground");
  await editor.button("Make a function").click();
  await editor.button("Enter the function").click();
  await editor.select("hills");
  await editor.button("Expose period as a parameter").click();
  await editor.page.locator(".sidebar").getByRole("spinbutton", { name: "period" }).waitFor();
  await editor.node("ground").locator("canvas[data-painted=true]").waitFor();
  await editor.photograph("function");
  await editor.page.getByLabel("Where you are").getByText("Generator").click();
  await editor.save();
  assert.equal(folder.sample("w.json"), before);

  await editor.type(editor.number("call", "period"), "77");
  await editor.save();
  folder.write(
    "typed.json",
    smallWorld({
      ...smallHills,
      nodes: { ...smallHills.nodes, hills: { type: "Noise2D", period: 77 } },
    }),
  );
  assert.equal(folder.sample("w.json"), folder.sample("typed.json"));
});

scenario("nodes are copied from one window and pasted into another", async (folder, open) => {
  folder.write("from.json", smallWorld(smallHills));
  folder.write("to.json", smallWorld({ nodes: {} }));
  const source = await open("from.json");
  await source.hasWires(2);
  await source.drag(await source.spot(0.01, 0.12), await source.spot(0.99, 0.75));
  await source.page.getByText("3 nodes are selected").waitFor();
  await source.page.keyboard.press("Control+C");
  await source.page.getByText("Copied").waitFor();

  const target = await open("to.json");
  await target.page.mouse.click(...(await target.spot(0.03, 0.2)));
  await target.page.keyboard.press("Control+V");
  await target.hasWires(2);
  await target.save();
  assert.equal(folder.sample("to.json"), folder.sample("from.json"));
});

scenario("a frame has a comment, takes its nodes along, and is resized", async (folder, open) => {
  folder.write("w.json", smallWorld(smallHills));
  const editor = await open("w.json");
  const layout = () =>
    (
      JSON.parse(folder.read("w.json")) as {
        generator: {
          layout: { nodes: Record<string, number[]>; frames: { text: string; size: number[] }[] };
        };
      }
    ).generator.layout;
  await editor.select("hills");
  await editor.page.keyboard.press("c");
  await editor.type(editor.page.getByLabel("Comment"), "Rolling land");
  await editor.page.locator(".frame-title", { hasText: "Rolling land" }).waitFor();
  await editor.save();
  const before = layout();

  const [x, y] = await middleOf(editor.page.locator(".frame-title"));
  await editor.drag([x, y], [x, y - 80]);
  await editor.save();
  assert.ok((layout().nodes.hills?.[1] ?? 0) < (before.nodes.hills?.[1] ?? 0) - 40);
  assert.deepEqual(layout().nodes.ground, before.nodes.ground);

  const corner = await middleOf(editor.page.locator(".frame .handle.bottom.right"));
  await editor.drag(corner, [corner[0], corner[1] + 60]);
  await editor.save();
  assert.ok((layout().frames[0]?.size[1] ?? 0) > (before.frames[0]?.size[1] ?? 0) + 30);
  await editor.photograph("frame");
  assert.equal(await editor.page.locator(".react-flow__minimap-node").count(), 4);
});

scenario("a pass is added and edited, and the tiles follow", async (folder, open) => {
  const editor = await open("tiles.json");
  const tiles = editor.page.locator(".result .slice");
  await editor.button("Add a pass").click();
  await editor.select("out");
  await editor.page.getByLabel("Link value to").selectOption("sand");
  await editor.save();
  const sand = folder.karst("tiles", "tiles.json", "--size", "1,1").trim();
  await tiles.hover({ position: { x: 30, y: 30 } });
  await tiles.getByText(new RegExp(`= ${sand}$`)).waitFor();

  await editor.button("Remove the pass").click();
  await tiles.hover({ position: { x: 30, y: 30 } });
  await tiles.getByText(/= 0$/).waitFor();
});

scenario("a game's own node is found, described and drawn like any other", async (folder, open) => {
  folder.write("w.json", smallWorld(smallHills));
  const editor = await open("w.json", process.env.KARST_OWN_DESIGNER);
  await editor.drag(editor.input("ground", "height"), await editor.spot(0.35, 0.1));
  await editor.choose("Dunes");
  await editor.hasWires(3);
  await editor.page.getByText("From crest to crest").waitFor();
  await editor.node("dunes").locator("canvas[data-painted=true]").waitFor();
});
