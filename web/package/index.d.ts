import type { Keys } from "./keys.js";

export type { Keys };

/** The contents of a file: its bytes, its text, or GeoJSON as an object. */
export type Data = ArrayBuffer | ArrayBufferView | Blob | string | object;

/** `[x, y, width, height]` in px. */
export type Box = [number, number, number, number];

/** Where everything is. The manual's page on JSON formats has all of its fields. */
export interface Layout {
  size: [number, number];
  panels: { frame: Box; picture?: Box }[];
  sites: { panel: number; at: [number, number] }[];
  labels: { text: string; box: Box; place: string; angle?: number }[];
  leaders: { site: number; label: number; path: [number, number][] }[];
  unlabeled: { text: string; reason: string }[];
  report: { crossings: number; length: number; bends: number };
  chosen?: Keys;
  [field: string]: unknown;
}

export interface Drawing {
  /** The contents of a file. */
  encode(format: "svg" | "png" | "pdf" | "tif" | "jpg" | "html" | "json"): Uint8Array;
  readonly layout: Layout;
  /** What was guessed or left out. */
  readonly warnings: string[];
}

/**
 * Draws the best figure that its page can hold, as `outlabel draw` does. With `auto: false` it takes the defaults.
 *
 * @param keys Those of a figure file.
 * @param files Those that the keys name.
 * @throws An Error with the cause and a remedy, if the files cannot be read or a key does not fit them.
 */
export function draw(keys: Keys, files?: Record<string, Data>): Promise<Drawing>;
