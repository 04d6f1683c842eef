// A test that has a browser, a folder with the example worlds, and no fault in the page at its end.
import assert from "node:assert/strict";
import { after, test } from "node:test";

import { Editor, findChromium, launchBrowser } from "./editor";
import { Folder, Server } from "./server";

const skipped = 77;
if (findChromium() === undefined) {
  console.log("There is no chromium on the path, and CHROMIUM is not set.");
  process.exit(skipped);
}

const browser = await launchBrowser();
after(() => browser.close());

/** Graphs that are quick to draw without a GPU. */
export function smallWorld(generator: object): object {
  return {
    karst: 1,
    generator,
    view: { viewer: [0, 70, 110], look: [0, 0, 0], view_distance: 200 },
    lod: { lod_count: 3, lod_distance: 32 },
  };
}

export const smallHills = {
  parameters: { height: { value: 20, min: 0, max: 60 } },
  nodes: {
    hills: { type: "Noise2D", period: 120 },
    ground: { type: "Expression", expression: "y - height * hills" },
    out: { type: "OutputSDF", sdf: "ground" },
  },
};

/** `open` starts `karst design`, or another program, on a file of the folder, and opens a window on it. */
export function scenario(
  name: string,
  run: (folder: Folder, open: (file: string, program?: string) => Promise<Editor>) => Promise<void>,
): void {
  void test(name, async () => {
    const context = await Editor.newContext(browser);
    const folder = new Folder().withExamples();
    const [servers, editors]: [Server[], Editor[]] = [[], []];
    try {
      await run(folder, async (file, program) => {
        const server = await (program === undefined
          ? Server.start(folder, file)
          : Server.startProgram(folder, program, [file]));
        servers.push(server);
        const editor = await Editor.open(context, server);
        editors.push(editor);
        return editor;
      });
      assert.deepEqual(
        editors.flatMap((editor) => editor.faults),
        [],
      );
      assert.ok(servers.every(({ child }) => child.exitCode === null && child.signalCode === null));
    } catch (error) {
      await editors.at(-1)?.photograph(`failed ${name.slice(0, 20)}`);
      throw error;
    } finally {
      await context.close();
      await Promise.all(servers.map((server) => server.stop()));
    }
  });
}
