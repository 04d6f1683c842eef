// What server/terrain_packets.cpp sends.
import type { Span } from "../api/packet";
import type { Triple } from "../api/types";

export type Opacity = "opaque" | "cutout" | "transparent";

/** A packed mesh, with each field of its vertices as an array of its own. */
export interface Ground {
  positionScale: number;
  positionBias: number;
  uvScale: number;
  min: Triple;
  max: Triple;
  parts: { opacity: Opacity; baseVertex: number; firstIndex: number; indexCount: number }[];
  vertices: Span;
  indices: Span;
  blocks?: Span;
  materials?: Span;
  weights?: Span;
  colors?: Span;
  drape?: Span;
}

export interface SentChunk {
  id: number;
  lod: number;
  origin: Triple;
  ground?: Ground;
  /** Seas and rivers. Their colours are linear. */
  surfaces: { color: Triple; opacity: number; mesh: Ground }[];
  instances: { layer: number; placements: Span }[];
}

export interface SentPalette {
  hash: string;
  materialTable: Span;
  hasMaterials: boolean;
  blockSide: number;
  blockCount: number;
  blockPixels: Span;
  models: { positions: Span; normals: Span; colors: Span; indices: Span }[];
}

export interface Scenery {
  /** Where the camera starts. */
  eye: Triple;
  target: Triple;
  planetRadius: number;
  viewDistance: number;
  sea: number | null;
}

export interface TerrainNews {
  version: number;
  /** Counts the worlds that have been shown. */
  world: number;
  isComplete: boolean;
  error: string;
  /** The ids of one whole surface. */
  shown: number[];
  added: SentChunk[];
  scenery?: Scenery;
  palette?: SentPalette;
}

export interface GroundLayers {
  side: number;
  count: number;
  colors: Span;
  normals: Span;
}
