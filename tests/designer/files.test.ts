// Saving, reloading, and files that change or are hostile.
import assert from "node:assert/strict";

import { eventually } from "./support/editor";
import { scenario, smallHills, smallWorld } from "./support/scenario";

const typed = `// My world\r\n${JSON.stringify(smallWorld(smallHills), undefined, "\t").replaceAll("\n", "\r\n")}`;

scenario("unsaved work survives a reload, and saving changes only that", async (folder, open) => {
  folder.write("w.json", typed);
  const editor = await open("w.json");
  await editor.select("hills");
  await editor.page.keyboard.press("Control+S");
  await editor.page.getByRole("status").waitFor();
  assert.equal(folder.read("w.json"), typed);

  await editor.type(editor.number("hills", "period"), "333");
  await editor.button("Save").waitFor();
  await editor.page.reload();
  assert.equal(await editor.number("hills", "period").getAttribute("aria-valuenow"), "333");
  assert.equal(folder.read("w.json"), typed);
  assert.ok(await editor.button("Undo").isEnabled());
  await editor.save();
  assert.equal(folder.read("w.json"), typed.replace("120", "333"));
});

scenario(
  "a change on disk shows at once, or asks if there are unsaved edits",
  async (folder, open) => {
    folder.write("w.json", typed);
    const editor = await open("w.json");
    const hasPeriod = (period: string) =>
      eventually(async () =>
        assert.equal(await editor.number("hills", "period").getAttribute("aria-valuenow"), period),
      );
    await hasPeriod("120");
    folder.write("w.json", typed.replace("120", "121"));
    await hasPeriod("121");

    await editor.type(editor.number("hills", "period"), "50");
    await editor.button("Save").waitFor();
    folder.write("w.json", typed.replace("120", "122"));
    await editor.button("Save").click();
    await editor.page.getByRole("alert").getByText("Another program has changed w.json").waitFor();
    await editor.photograph("conflict");
    assert.equal(folder.read("w.json"), typed.replace("120", "122"));
    await editor.button("Overwrite it").click();
    await eventually(() => assert.equal(folder.read("w.json"), typed.replace("120", "50")));
  },
);

scenario(
  "an example from the gallery is saved with the files that it needs",
  async (folder, open) => {
    const editor = await open("blocks/mine.json");
    await editor.button("Tiles").waitFor();
    await editor.photograph("gallery");
    await editor.button("Tiles").click();
    await editor.save();
    assert.equal(folder.karst("tiles", "blocks/mine.json"), folder.karst("tiles", "tiles.json"));
  },
);

scenario("names and comments stay text", async (folder, open) => {
  const markup = `<img src=x onerror="document['title']='run'">`;
  const nodes = {
    [markup]: { type: "Noise2D" },
    ["__proto__"]: { type: "Comment", text: markup },
    odd: { type: markup, [markup]: markup },
    out: { type: "OutputSDF" },
  };
  const frames = [
    { text: markup, position: [-300, 0], size: [200, 200], color: "red;background:url(x)" },
  ];
  const parameters = { [`${markup}!`]: { value: 1, description: markup } };
  folder.write(
    "w.json",
    smallWorld({ parameters, nodes, functions: { "<b>f": { nodes: {} } }, layout: { frames } }),
  );
  const editor = await open("w.json");
  await editor.select(markup);
  assert.equal(await editor.page.getByLabel("Name", { exact: true }).inputValue(), markup);
  await editor.drag(editor.output(markup), editor.input("out", "sdf"));
  await editor.hasWires(2);
  await editor.button("Arrange").click();
  await editor.save();
  assert.match(folder.read("w.json"), /"__proto__": \[/);
  assert.equal(await editor.page.locator(".frame-title").textContent(), markup);
  assert.equal(await editor.page.locator("img, b").count(), 0);
  assert.match(await editor.page.title(), /w\.json/);
});
