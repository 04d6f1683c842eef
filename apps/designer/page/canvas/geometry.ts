// Where a node's parts are. It is worked out rather than measured, so that a graph can be laid out
// and wired without drawing the nodes that are out of view.
import { type GraphNode, type Input, parameterIn } from "../state/outline";
import { canLink, takesLinks } from "../state/store";

export const nodeWidth = 216;
export const headerHeight = 38;
export const thumbnailHeight = 60;
export const rowHeight = 24;
const bottomPadding = 6;

export interface InputRow {
  input: Input;
  height: number;
}

export interface Socket {
  pin: string;
  type: string;
  isInput: boolean;
  isLinked: boolean;
  y: number;
}

export interface Geometry {
  height: number;
  hasThumbnail: boolean;
  rows: InputRow[];
  sockets: Socket[];
}

export function isFormula(input: Input): boolean {
  return input.pin.type === "text" && input.pin.name === "expression";
}

/** As the browser wraps it in a node, or about so. */
function countLines(text: string): number {
  const lettersPerLine = 27;
  const lines = text.match(new RegExp(`.{1,${lettersPerLine}}(\\s|$)|.{${lettersPerLine}}`, "g"));
  return lines?.length ?? 1;
}

function heightOf(input: Input, node: GraphNode): number {
  if (input.pin.type === "curve" && parameterIn(input.value) === undefined) {
    return 64;
  }
  const isNote = input.pin.type === "text" && node.inputs.length === 1 && node.outputs.length === 0;
  if (!isFormula(input) && !isNote) {
    return rowHeight;
  }
  return 12 + 15 * Math.min(countLines(typeof input.value === "string" ? input.value : ""), 8);
}

/** Whether values of a type are numbers at each position, and so can be drawn. */
export function hasPicture(type: string): boolean {
  return canLink("number", type) && type !== "material";
}

function measure(node: GraphNode): Geometry {
  const sockets: Socket[] = [];
  const shownType = node.outputs[0]?.type ?? node.inputs[0]?.pin.type ?? "";
  const hasThumbnail = hasPicture(shownType) || shownType === "constant";
  let y = headerHeight + (hasThumbnail ? thumbnailHeight : 0) + 4;
  for (const { name, type } of node.outputs) {
    const isLone = node.outputs.length === 1;
    sockets.push({
      pin: name,
      type,
      isInput: false,
      isLinked: true,
      y: isLone ? headerHeight / 2 : y + rowHeight / 2,
    });
    y += isLone ? 0 : rowHeight;
  }
  const rows = node.inputs
    .filter((input) => input.pin.advanced !== true || input.value !== undefined)
    .map((input) => ({ input, height: heightOf(input, node) }));
  for (const { input, height } of rows) {
    if (takesLinks(input.pin.type)) {
      const { name, type } = input.pin;
      sockets.push({
        pin: name,
        type,
        isInput: true,
        isLinked: input.link !== undefined,
        y: y + rowHeight / 2,
      });
    }
    y += height;
  }
  return { height: y + bottomPadding, hasThumbnail, rows, sockets };
}

const known = new WeakMap<GraphNode, Geometry>();

export function geometryOf(node: GraphNode): Geometry {
  const geometry = known.get(node) ?? measure(node);
  known.set(node, geometry);
  return geometry;
}
