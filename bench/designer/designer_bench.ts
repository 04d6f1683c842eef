// Times the designer. docs/performance.md says how to run it.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";

import type { TerrainNews } from "../../apps/designer/page/terrain/messages";
import { Editor, launchBrowser } from "../../tests/designer/support/editor";
import { Folder, Server } from "../../tests/designer/support/server";

function report(name: string, milliseconds: number[], more = ""): void {
  const sorted = [...milliseconds].sort((a, b) => a - b);
  const at = (share: number): string =>
    (sorted[Math.floor(share * (sorted.length - 1))] ?? NaN).toFixed(1);
  console.log(`${name} median_ms=${at(0.5)} worst_ms=${at(1)} runs=${sorted.length} ${more}`);
}

/** From sending a parameter's new value until the last byte of the first terrain that has it. */
async function timeSlider(folder: Folder): Promise<void> {
  const server = await Server.start(folder, "hills.json");
  let news: TerrainNews | undefined;
  let palette = "";
  const waitFor = async (isThere: (latest: TerrainNews) => boolean): Promise<TerrainNews> => {
    while (news === undefined || !isThere(news)) {
      news = (
        await server.call<TerrainNews>("terrain", {
          version: news?.version ?? 0,
          chunks: news?.shown ?? [],
          palette,
        })
      ).header;
      palette = news.palette?.hash ?? palette;
    }
    return news;
  };
  const [firsts, wholes]: [number[], number[]] = [[], []];
  let triangles = 0;
  for (let run = 0; run < 15; run++) {
    const { world } = await waitFor((latest) => latest.isComplete);
    await sleep(100);
    const start = performance.now();
    const edit = { kind: "setParameter", name: "peaks", value: 400 + run, description: "" };
    const [first] = await Promise.all([
      waitFor((latest) => latest.world > world),
      server.call("edit", { graph: "hills.json#/generator", edit }),
    ]);
    firsts.push(performance.now() - start);
    triangles = first.added
      .flatMap((chunk) => chunk.ground?.parts ?? [])
      .reduce((sum, part) => sum + part.indexCount / 3, 0);
    await waitFor((latest) => latest.isComplete);
    wholes.push(performance.now() - start);
  }
  report("slider_to_first_terrain", firsts, `triangles=${triangles}`);
  report("slider_to_full_detail", wholes);
  await server.stop();
}

/** A hundred shaped noises, each of which also feeds the next, summed as a tree. It has no layout. */
function largeGraph(): Record<string, object> {
  const nodes: Record<string, object> = {};
  const terms: string[] = [];
  for (let i = 0; i < 100; i++) {
    nodes[`noise${i}`] = { type: "Noise2D", seed: i, period: 100 + 10 * i, octaves: 1 };
    nodes[`step${i}`] = { type: "Smoothstep", x: `noise${i}`, edge0: -0.5, edge1: 0.5 };
    nodes[`mask${i}`] = { type: "Max", a: `step${i}`, b: `noise${Math.max(i - 1, 0)}` };
    nodes[`scale${i}`] = { type: "Expression", expression: `(mask${i} - 0.5) * 6` };
    terms.push(`scale${i}`);
  }
  for (let i = 0; terms.length > 2; i++) {
    nodes[`sum${i}`] = { type: "Add", a: terms.shift(), b: terms.shift() };
    terms.push(`sum${i}`);
  }
  nodes.ground = { type: "Expression", expression: `y - ${terms.join(" - ")}` };
  nodes.out = { type: "OutputSDF", sdf: "ground" };
  return nodes;
}

/** From starting the command, with the browser running, until the graph has been painted. */
async function timeOpening(folder: Folder): Promise<void> {
  const nodes = largeGraph();
  assert.equal(Object.keys(nodes).length, 500);
  folder.write("large.json", { karst: 1, nodes });
  const browser = await launchBrowser();
  const times: number[] = [];
  for (let run = 0; run < 5; run++) {
    const context = await Editor.newContext(browser);
    const page = await context.newPage();
    await sleep(1000);
    const start = performance.now();
    const server = await Server.start(folder, "large.json");
    await page.goto(server.url.href, { waitUntil: "commit" });
    await page.waitForFunction(
      () =>
        document.querySelectorAll(".react-flow__minimap-node").length === 500 &&
        document.querySelector(".react-flow__edge") !== null,
    );
    await page.evaluate(
      () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))),
    );
    times.push(performance.now() - start);
    await context.close();
    await server.stop();
  }
  report("open_500_nodes", times);
  await browser.close();
}

const folder = new Folder().withExamples();
await timeSlider(folder);
await timeOpening(folder);
