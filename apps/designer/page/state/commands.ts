// Changing the draft. Commands go to the server one at a time, in order, and each answer brings
// the new state.
import { call, messageOf, Refusal, sleep, upload } from "../api/client";
import type { Packet } from "../api/packet";
import type { Change, Edit, Json, Library, PinName, SentState } from "../api/types";
import { readOutline } from "./outline";
import {
  currentGraph,
  currentStop,
  goTo,
  notify,
  selectedNodes,
  selectNodes,
  stopAt,
  useStore,
} from "./store";

let queue: Promise<unknown> = Promise.resolve();

/** Whatever the user was looking at may be gone, after an undo or a change on disk. */
function dropWhatIsGone(): void {
  const { outline, trail } = useStore.getState();
  const gone = trail.findIndex((stop) => !outline.graphs.some((graph) => graph.id === stop.graph));
  if (gone > 0) {
    goTo(trail.slice(0, gone));
  } else if (gone === 0 || trail.length === 0) {
    goTo(outline.graphs.slice(0, 1).map(stopAt));
  }
  const graph = currentGraph();
  const remaining = selectedNodes().filter((name) => graph?.byName.has(name));
  if (remaining.length < selectedNodes().length) {
    selectNodes(remaining);
  }
  const { probe } = useStore.getState();
  if (probe !== undefined && graph?.byName.has(probe.node) !== true) {
    useStore.setState({ probe: undefined });
  }
}

function takeState({ name, draft }: SentState): void {
  const before = useStore.getState();
  if (draft === undefined) {
    useStore.setState({ name });
    return;
  }
  const { outline, ...status } = draft;
  if (outline !== undefined) {
    useStore.setState({
      name,
      draft: status,
      outline: readOutline(outline, before.library, before.outline),
    });
    dropWhatIsGone();
  } else if (JSON.stringify(status) !== JSON.stringify(before.draft)) {
    useStore.setState({ draft: status });
  }
}

/** Gives undefined if it fails, after telling the user why. */
function enqueue<Answer>(
  send: () => Promise<Packet<Answer & { state: SentState }>>,
): Promise<Answer | undefined> {
  const done = queue.then(async () => {
    try {
      const { header } = await send();
      takeState(header.state);
      useStore.setState({ outage: "" });
      return header;
    } catch (error) {
      if (error instanceof Refusal) {
        notify(error.message, true);
      } else {
        useStore.setState({
          outage:
            "karst design does not answer. If it has ended, start it again and open the address that it prints.",
        });
      }
      return undefined;
    }
  });
  queue = done;
  return done;
}

export function command<Answer = object>(
  name: string,
  request: () => object = () => ({}),
): Promise<Answer | undefined> {
  return enqueue<Answer>(() =>
    call(name, { ...request(), revision: useStore.getState().draft?.revision }),
  );
}

export async function addFile(graph: string, file: File): Promise<string | undefined> {
  return (await enqueue<{ file: string }>(() => upload(graph, file)))?.file;
}

/** Edits with the same gesture are one step to undo. It is random, since other windows have theirs. */
export function newGesture(): number {
  return 1 + Math.floor(Math.random() * 2 ** 31);
}

export function edit(change: Edit, gesture = 0): Promise<Change | undefined> {
  const graph = currentStop()?.graph ?? "";
  return command<Change>("edit", () => ({ graph, edit: change, gesture }));
}

let waiting: { change: Edit; gesture: number; done: Promise<unknown> } | undefined;

/** For a value that is being dragged: of those that wait for the server, only the last is sent. */
export function editLive(change: Edit, gesture: number): Promise<unknown> {
  if (gesture === 0) {
    return edit(change);
  }
  if (waiting?.gesture === gesture) {
    waiting.change = change;
    return waiting.done;
  }
  const graph = currentStop()?.graph ?? "";
  const entry = { change, gesture, done: queue };
  waiting = entry;
  entry.done = command("edit", () => {
    waiting = waiting === entry ? undefined : waiting;
    return { graph, edit: entry.change, gesture };
  });
  return entry.done;
}

function toText(value: Json | undefined): string {
  return value === undefined ? "" : JSON.stringify(value);
}

/** Undefined stands for the default. */
export function setInput(input: PinName, value: Json | undefined, gesture = 0): Promise<unknown> {
  return editLive({ kind: "setInput", input, value: toText(value) }, gesture);
}

export function setSetting(keys: string[], value: Json | undefined, gesture = 0): Promise<unknown> {
  return editLive({ kind: "setSetting", keys, value: toText(value) }, gesture);
}

export async function save(overwrites = false): Promise<void> {
  if ((await command("save", () => ({ overwrites }))) !== undefined) {
    notify("Saved");
  } else {
    await command("state"); // It may have found a conflict.
  }
}

/** Loads the library, and then keeps asking what other windows and programs have changed. */
export async function connect(): Promise<void> {
  try {
    useStore.setState({ library: (await call<Library>("library")).header });
  } catch (error) {
    useStore.setState({ outage: messageOf(error) });
    return;
  }
  for (;;) {
    await command("state");
    await sleep(500);
  }
}
