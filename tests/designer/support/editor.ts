// The page in Chromium, used as a person would.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import path from "node:path";

import {
  type Browser,
  type BrowserContext,
  chromium,
  type Locator,
  type Page,
} from "playwright-core";

import type { Server } from "./server";

/** In milliseconds. Without a GPU, and beside other tests, a frame can take many seconds. */
const patience = Number(process.env.KARST_PATIENCE ?? 120_000);

type Point = [number, number];

/** That of CHROMIUM, or the one on the path. */
export function findChromium(): string | undefined {
  const onPath = (process.env.PATH ?? "")
    .split(path.delimiter)
    .map((folder) => path.join(folder, "chromium"));
  return process.env.CHROMIUM ?? onPath.find((file) => existsSync(file));
}

export function launchBrowser(): Promise<Browser> {
  return chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-quic", "--disable-sync"],
  });
}

export async function middleOf(element: Locator): Promise<Point> {
  const box = await element.boundingBox();
  assert.ok(box);
  return [box.x + box.width / 2, box.y + box.height / 2];
}

/** Waits until a check passes, and throws its last failure if it never does. */
export async function eventually(check: () => unknown): Promise<void> {
  for (const end = Date.now() + patience; ;) {
    try {
      await check();
      return;
    } catch (error) {
      if (Date.now() > end) {
        throw error;
      }
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }
}

export class Editor {
  /** Exceptions, and what the browser complains of, such as a shader or a breach of the page's policy. */
  readonly faults: string[] = [];

  private constructor(readonly page: Page) {
    page.setDefaultTimeout(patience);
    page.on("pageerror", (error) => this.faults.push(error.stack ?? error.message));
    page.on("console", (message) => {
      const isRefusal = message.text().includes("status of 400");
      if ((message.type() === "error" && !isRefusal) || message.text().includes("GL_INVALID")) {
        this.faults.push(message.text());
      }
    });
  }

  static newContext(browser: Browser, width = 1500, height = 860): Promise<BrowserContext> {
    return browser.newContext({
      viewport: { width, height },
      permissions: ["clipboard-read", "clipboard-write"],
    });
  }

  static async open(context: BrowserContext, server: Server): Promise<Editor> {
    const editor = new Editor(await context.newPage());
    await editor.page.goto(server.url.href);
    return editor;
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  node(name: string): Locator {
    return this.page.locator(`[data-node=${JSON.stringify(name)}]`);
  }

  output(node: string, pin?: string): Locator {
    return this.node(node).locator(
      pin === undefined ? ".socket.source" : `.socket.source[data-pin="${pin}"]`,
    );
  }

  input(node: string, pin: string): Locator {
    return this.node(node).locator(`.socket.target[data-pin="${pin}"]`);
  }

  number(node: string, pin: string): Locator {
    return this.node(node).getByRole("spinbutton", { name: pin, exact: true });
  }

  /** A point of the canvas, by its shares of the width and the height. */
  async spot(across: number, down: number): Promise<Point> {
    const box = await this.page.locator(".canvas").boundingBox();
    assert.ok(box);
    return [box.x + across * box.width, box.y + down * box.height];
  }

  async drag(from: Locator | Point, to: Locator | Point): Promise<void> {
    const pointOf = async (end: Locator | Point) => (Array.isArray(end) ? end : middleOf(end));
    const [start, end] = [await pointOf(from), await pointOf(to)];
    await this.page.mouse.move(...start);
    await this.page.mouse.down();
    await this.page.mouse.move(...end, { steps: 4 });
    await this.page.mouse.up();
  }

  async select(node: string, ...more: string[]): Promise<void> {
    await this.node(node).locator("header strong").click();
    for (const other of more) {
      await this.node(other)
        .locator("header strong")
        .click({ modifiers: ["Shift"] });
    }
  }

  /** From the search that is open. */
  async choose(type: string): Promise<void> {
    await this.page.getByPlaceholder("Search nodes").fill(type.toLowerCase());
    await this.page.getByRole("option", { name: type, exact: true }).click();
  }

  async type(field: Locator, text: string): Promise<void> {
    await field.click();
    await this.page.keyboard.press("Control+A");
    await this.page.keyboard.type(text);
    await this.page.keyboard.press("Enter");
  }

  async hasWires(count: number): Promise<void> {
    await eventually(async () =>
      assert.equal(await this.page.locator(".react-flow__edge").count(), count),
    );
  }

  async save(): Promise<void> {
    await this.button("Save").click();
    await this.button("Saved").waitFor();
  }

  async terrainFigure(name: "world" | "triangles" | "instances"): Promise<number> {
    return Number(await this.page.locator(".terrain").getAttribute(`data-${name}`));
  }

  async waitForTerrain(): Promise<void> {
    await this.page.locator(".terrain[data-complete=true]").waitFor();
  }

  /** Into the folder that KARST_PICTURES names, if it is set. */
  async photograph(name: string): Promise<void> {
    if (process.env.KARST_PICTURES !== undefined) {
      await this.page.screenshot({ path: path.join(process.env.KARST_PICTURES, `${name}.png`) });
    }
  }
}
