// Each node's range, time and state in the chosen box.
import { call, oneAtATime } from "../api/client";
import type { NodeReport, Range } from "../api/types";
import { formatNumber } from "../editors/numbers";
import { currentStop, useStore, watch } from "../state/store";

export function keepReportsFresh(): void {
  // Timing a graph takes the processor from the terrain, so it is done at most a few times a second.
  const refresh = oneAtATime(async () => {
    const { cube, outline } = useStore.getState();
    const corner = (sign: number): number[] =>
      cube.center.map((middle, axis) =>
        outline.isTiles && axis === 2 ? 0 : middle + (sign * cube.side) / 2,
      );
    const root = currentStop()?.root;
    const reports = await call<{ reports: NodeReport[] }>("report", {
      root,
      min: corner(-1),
      max: corner(1),
    }).then(
      (packet) => packet.header.reports,
      () => [],
    );
    if (root === currentStop()?.root) {
      useStore.setState({ reports: new Map(reports.map((report) => [report.node, report])) });
    }
  }, 300);
  watch((state) => [state.draft?.revision, state.cube, currentStop(state)?.root], refresh);
}

/** For a node of the current graph. */
export function useReport(node: string): NodeReport | undefined {
  return useStore((state) => state.reports.get((currentStop(state)?.path ?? "") + node));
}

export function formatRange(range: Range | null | undefined): string {
  if (range === null || range === undefined) {
    return "";
  }
  const [least, most] = [
    formatNumber(range[0] ?? -Infinity, 3),
    formatNumber(range[1] ?? Infinity, 3),
  ];
  return least === most ? least : `${least} … ${most}`;
}

function formatTime(nanoseconds: number): string {
  if (nanoseconds === 0) {
    return "";
  }
  return nanoseconds < 1e6
    ? `${formatNumber(nanoseconds / 1e3, 2)} µs`
    : `${formatNumber(nanoseconds / 1e6, 2)} ms`;
}

export function describeReport(report: NodeReport | undefined): {
  range: string;
  time: string;
  state: string;
} {
  return {
    range: formatRange(report?.ranges[0]),
    time: formatTime(report?.nanoseconds ?? 0),
    state: report?.state ?? "",
  };
}
