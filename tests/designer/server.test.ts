// The server, asked directly.
import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { type IncomingMessage, request } from "node:http";
import { connect } from "node:net";
import path from "node:path";
import { test } from "node:test";

import type { SentState } from "../../apps/designer/page/api/types";
import type { TerrainNews } from "../../apps/designer/page/terrain/messages";
import { eventually } from "./support/editor";
import { Folder, Server } from "./support/server";

const isWindows = process.env.KARST_SYSTEM === "Windows";
const generator = "hills.json#/generator";

function withServer(
  name: string,
  run: (server: Server, folder: Folder) => Promise<void>,
  skip = false,
): void {
  void test(name, { skip }, async () => {
    const folder = new Folder().withExamples();
    const server = await Server.start(folder, "hills.json");
    try {
      await run(server, folder);
    } finally {
      await server.stop();
    }
  });
}

/** Sends only the head of a request, with exactly these headers. */
async function statusOf(
  server: Server,
  target: string,
  headers: Record<string, string> = {},
  method = "GET",
): Promise<number | undefined> {
  const sent = request({
    host: server.url.hostname,
    port: server.url.port,
    path: target,
    method,
    headers,
    agent: false,
  });
  sent.on("error", () => undefined).flushHeaders();
  const [response] = (await once(sent, "response")) as [IncomingMessage];
  sent.destroy();
  return response.statusCode;
}

async function errorsOf(server: Server): Promise<string[]> {
  const { state } = (await server.call<{ state: SentState }>("state")).header;
  return state.draft?.outline?.problems.map((problem) => problem.message) ?? [];
}

withServer("it listens on loopback alone, and its token is its own", async (server, folder) => {
  assert.match(server.url.href, /^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{32}$/);
  const port = Number(server.url.port).toString(16).toUpperCase().padStart(4, "0");
  const tables = ["/proc/net/tcp", "/proc/net/tcp6"]
    .filter((file) => existsSync(file))
    .map((file) => readFileSync(file, "utf8"));
  assert.deepEqual(tables.join().match(new RegExp(`\\w+(?=:${port} 0+:0000 0A)`, "g")), [
    "0100007F",
  ]);

  const other = await Server.start(folder, "caves.json");
  await other.stop();
  assert.notEqual(other.url.search, server.url.search);
  await assert.rejects(
    Server.start(folder, "caves.json", "--port", server.url.port),
    /cannot listen on port/,
  );
});

withServer("nothing is served without the token", async (server) => {
  const token = server.url.search;
  for (const target of ["/", "/page.js", "/api/state"]) {
    for (const query of [
      "",
      "?token=",
      token.slice(0, -1),
      `${token}0`,
      `?token=${"0".repeat(32)}`,
    ]) {
      assert.equal(await statusOf(server, target + query), 403, target + query);
    }
  }
  assert.equal(await statusOf(server, `/page.js${token}`), 200);
  assert.equal(await statusOf(server, `/hills.json${token}`), 404);
  assert.equal(await statusOf(server, `/../hills.json${token}`), 404);
});

withServer("another host or origin is refused, even with the token", async (server) => {
  const [target, { port, origin }] = [`/${server.url.search}`, server.url];
  for (const host of [
    `example.invalid:${port}`,
    `127.0.0.1.example.invalid:${port}`,
    "127.0.0.1",
  ]) {
    assert.equal(await statusOf(server, target, { Host: host }), 403, host);
  }
  for (const other of ["http://example.invalid", "null", "http://127.0.0.1", `${origin}0`]) {
    assert.equal(await statusOf(server, target, { Origin: other }), 403, other);
  }
  assert.equal(await statusOf(server, target, { Origin: origin }), 200);
  assert.equal(await statusOf(server, target, { Host: `localhost:${port}` }), 200);
  assert.match(
    (await fetch(server.url)).headers.get("content-security-policy") ?? "",
    /script-src 'self';/,
  );
});

withServer(
  "a request that is too large, or of no stated size, is refused before it is read",
  async (server) => {
    const post = (headers: Record<string, string>) =>
      statusOf(server, `/api/state${server.url.search}`, headers, "POST");
    assert.equal(await post({ "Content-Length": String(2 ** 26 + 1) }), 413);
    assert.equal(await post({ "Content-Length": "9".repeat(30) }), 413);
    assert.equal(await post({ "Transfer-Encoding": "chunked" }), 411);
    assert.equal(await post({ "Content-Length": "2", "Content-Encoding": "gzip" }), 411);
  },
);

/** Sends a start, then a piece over and over. Returns whether the server hung up before 32 MiB. */
async function hangsUp(server: Server, start: string, piece: string): Promise<boolean> {
  const socket = connect(Number(server.url.port), server.url.hostname);
  socket.on("error", () => undefined).resume();
  const send = (text: string) => new Promise((resolve) => socket.write(text, resolve));
  const block = piece.repeat(2 ** 16 / piece.length);
  let failure = await send(start);
  for (let sent = 0; sent < 2 ** 25 && !failure; sent += block.length) {
    failure = await send(block);
  }
  socket.destroy();
  return Boolean(failure);
}

withServer("a head without an end is cut off, and the server goes on", async (server) => {
  assert.ok(await hangsUp(server, "GET /", "a"));
  assert.ok(await hangsUp(server, "GET / HTTP/1.1\r\nName: ", "a"));
  assert.ok(await hangsUp(server, "GET / HTTP/1.1\r\n", "A: bcd\r\n"));
  assert.deepEqual(await errorsOf(server), []);
});

withServer("a malformed call gets its reason, and the server goes on", async (server) => {
  const grid = { root: generator, pins: [], plane: "xz", center: [0, 0, 0], step: 1, size: [4, 4] };
  await assert.rejects(server.call("stat"), /"state"/);
  await assert.rejects(
    server.call("edit", { graph: generator, edit: { kind: "addNode" } }),
    /"type"/,
  );
  await assert.rejects(
    server.call("edit", { graph: "none", edit: { kind: "convertGraph" } }),
    /no graph has the id/,
  );
  await assert.rejects(server.call("slices", { ...grid, size: [1e9, 4] }), /1 to 1024/);
  await assert.rejects(
    server.call("slices", { ...grid, pins: [{ node: "out", pin: "" }], step: 1e30 }),
    /within/,
  );
  await assert.rejects(
    server.call("report", { root: generator, min: [9, 0, 0], max: [0, 0, 0] }),
    /not a box/,
  );
  await assert.rejects(server.call("tiles", grid), /only a world of tiles/);
  assert.deepEqual(await errorsOf(server), []);
});

withServer(
  "files outside the world's folder are not read or written, not even through links",
  async (server, folder) => {
    const secret = path.join(folder.outside, "secret.json");
    writeFileSync(secret, '{"karst": 1, "nodes": {"hidden_name": {"type": "CustomOutput"}}}');
    const ways = ["../secret.json"];
    if (!isWindows) {
      symlinkSync(secret, path.join(folder.path, "link.json"));
      ways.push("link.json", secret);
    }
    for (const file of ways) {
      const edit = { kind: "addNode", type: "Function", function: file, position: [0, 0] };
      assert.doesNotMatch(
        JSON.stringify((await server.call("edit", { graph: generator, edit })).header),
        /hidden_name/,
      );
      assert.match((await errorsOf(server)).join(), /outside the folder/);
      await server.call("undo");
    }
    const query = `${server.url.search}&graph=${encodeURIComponent(generator)}&name=..%2Fup.png`;
    assert.equal(
      (await fetch(`${server.url.origin}/api/addFile${query}`, { method: "POST", body: "x" }))
        .status,
      400,
    );
    await server.call("save");
    assert.equal(existsSync(path.join(folder.outside, "up.png")), false);
  },
);

withServer("a new world comes coarse first, and each chunk is sent once", async (server) => {
  let [version, chunks] = [0, [] as number[]];
  const finestLods: number[] = [];
  await server.call("edit", {
    graph: generator,
    edit: { kind: "setSetting", keys: ["view", "view_distance"], value: "600" },
  });
  for (let isDone = false; !isDone;) {
    const news = (await server.call<TerrainNews>("terrain", { version, chunks, palette: "" }))
      .header;
    assert.deepEqual(
      news.added.map(({ id }) => id),
      news.shown.filter((id) => !chunks.includes(id)),
    );
    [version, chunks] = [news.version, news.shown];
    if (news.scenery?.viewDistance === 600 && news.added.length > 0) {
      finestLods.push(Math.min(...news.added.map(({ lod }) => lod)));
    }
    isDone = news.isComplete && news.scenery?.viewDistance === 600;
  }
  assert.equal(finestLods[0], 3);
  assert.equal(Math.min(...finestLods), 0);
});

withServer(
  "Ctrl+C ends it, but warns first of edits that are not saved",
  async (server, folder) => {
    await server.call("edit", { graph: generator, edit: { kind: "removeNodes", names: ["bend"] } });
    server.child.kill("SIGINT");
    await eventually(() => assert.match(server.errors, /not saved/));
    assert.deepEqual(await errorsOf(server), []);
    server.child.kill("SIGINT");
    assert.deepEqual(await once(server.child, "exit"), [0, null]);

    const untouched = await Server.start(folder, "hills.json");
    untouched.child.kill("SIGINT");
    assert.deepEqual(await once(untouched.child, "exit"), [0, null]);
  },
  isWindows,
);

void test("a world that cannot be opened is refused with the reason", async () => {
  const folder = new Folder();
  await assert.rejects(Server.start(folder, "none.tres"), /none.tres: cannot read it/);
  await assert.rejects(Server.start(folder, "none/new.json"), /no such folder/);
});
