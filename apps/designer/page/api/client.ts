// Calls to the server; server/workspace.cpp answers them.
import { Packet } from "./packet";

const token = new URLSearchParams(location.search).get("token") ?? "";

/** The server has answered, and says no. Any other error means that it cannot be reached. */
export class Refusal extends Error {}

export function addressOf(path: string, query: Record<string, string> = {}): string {
  return `${path}?${new URLSearchParams({ ...query, token }).toString()}`;
}

async function post<Header>(
  address: string,
  body: Blob,
  signal?: AbortSignal,
): Promise<Packet<Header>> {
  const response = await fetch(address, { method: "POST", body, signal });
  if (!response.ok) {
    throw new Refusal(await response.text());
  }
  return new Packet(await response.arrayBuffer());
}

export function call<Header>(
  name: string,
  request: object = {},
  signal?: AbortSignal,
): Promise<Packet<Header>> {
  return post(
    addressOf(`/api/${name}`),
    new Blob([JSON.stringify(request)], { type: "application/json" }),
    signal,
  );
}

export async function upload<Header>(graph: string, file: File): Promise<Packet<Header>> {
  const mebibytes = 64;
  if (file.size > mebibytes * 2 ** 20) {
    throw new Refusal(
      `${file.name} has more than ${mebibytes} MiB; copy it into the world's folder yourself`,
    );
  }
  const bytes = new Blob([file], { type: "application/octet-stream" });
  return post(addressOf("/api/addFile", { graph, name: file.name }), bytes);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/**
 * Returns a function that asks for a job to be run. However often it is called while the job waits
 * or runs, the job runs just once more. So a slow answer never has a queue of stale requests behind it.
 */
export function oneAtATime(job: () => Promise<void>, delay = 0): () => void {
  let isRunning = false;
  let isWanted = false;
  const run = async (): Promise<void> => {
    isRunning = true;
    while (isWanted) {
      await sleep(delay);
      isWanted = false;
      await job().catch(() => undefined); // The status bar says when the server is gone.
    }
    isRunning = false;
  };
  return () => {
    isWanted = true;
    if (!isRunning) {
      void run();
    }
  };
}
