// Runs `karst design` on a folder of its own.
import { type ChildProcessWithoutNullStreams, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";

import { Packet } from "../../../apps/designer/page/api/packet";

process.setMaxListeners(100);

export const karst = process.env.KARST ?? "karst";
export const sourceFolder = process.env.KARST_SOURCE_DIR ?? ".";

export class Folder {
  /** The world's folder is inside another, so that there is an outside to it. */
  readonly outside = mkdtempSync(path.join(tmpdir(), "karst-designer-"));
  readonly path = path.join(this.outside, "world");

  constructor() {
    mkdirSync(this.path);
    process.on("exit", () => rmSync(this.outside, { recursive: true }));
  }

  withExamples(): this {
    cpSync(path.join(sourceFolder, "examples/worlds"), this.path, { recursive: true });
    return this;
  }

  write(name: string, contents: string | object): void {
    writeFileSync(
      path.join(this.path, name),
      typeof contents === "string" ? contents : JSON.stringify(contents),
    );
  }

  read(name: string): string {
    return readFileSync(path.join(this.path, name), "utf8");
  }

  karst(...words: string[]): string {
    return execFileSync(karst, words, { cwd: this.path, encoding: "utf8" });
  }

  /** What `karst sample` prints for points in and above the ground. */
  sample(world: string): string {
    const points = Array.from(
      { length: 60 },
      (_, i) => `${37 * i - 1000},${3 * i - 60},${(i * i * 13) % 900}`,
    );
    this.write("points.csv", `x,y,z\n${points.join("\n")}\n`);
    return this.karst("sample", world, "--points", "points.csv");
  }
}

export class Server {
  errors = "";
  url = new URL("about:blank");

  private constructor(readonly child: ChildProcessWithoutNullStreams) {
    child.stderr.on("data", (text: Buffer) => (this.errors += text.toString()));
  }

  static start(folder: Folder, world: string, ...options: string[]): Promise<Server> {
    return Server.startProgram(folder, karst, ["design", world, "--no-browser", ...options]);
  }

  static async startProgram(folder: Folder, program: string, words: string[]): Promise<Server> {
    const child = spawn(program, words, { cwd: folder.path });
    process.on("exit", () => child.kill());
    const server = new Server(child);
    server.url = await new Promise((resolve, reject) => {
      createInterface(child.stdout).once("line", (line) => resolve(new URL(line)));
      child.once("close", () => reject(new Error(server.errors)));
    });
    return server;
  }

  /** Asks as the page does. Throws the server's message if it refuses. */
  async call<Header>(name: string, request: object = {}): Promise<Packet<Header>> {
    const response = await fetch(`${this.url.origin}/api/${name}${this.url.search}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(request),
    });
    if (!response.ok) {
      throw new Error(await response.text());
    }
    return new Packet(await response.arrayBuffer());
  }

  async stop(): Promise<void> {
    if (this.child.exitCode === null && this.child.signalCode === null) {
      this.child.kill();
      await once(this.child, "exit");
    }
  }
}
