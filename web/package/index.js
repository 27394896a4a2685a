/** outlabel for browsers and Node. index.d.ts describes it. */

import init, { Drawing, put, remove } from "./outlabel.js";

/** Node cannot fetch a file. */
const start = async () => {
  const url = new URL("outlabel_bg.wasm", import.meta.url);
  const files = "node:fs/promises";
  await init({ module_or_path: url.protocol === "file:" ? await (await import(files)).readFile(url) : url });
};
/** @type {Promise<void> | undefined} */
let started;

/** @param {import("./index.js").Data} data */
const bytesOf = async (data) => {
  if (typeof data === "string") return new TextEncoder().encode(data);
  if (data instanceof Blob) return new Uint8Array(await data.arrayBuffer());
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  return data instanceof ArrayBuffer ? new Uint8Array(data) : new TextEncoder().encode(JSON.stringify(data));
};

/** @type {typeof import("./index.js").draw} */
export const draw = async (keys, files = {}) => {
  await (started ??= start());
  const contents = await Promise.all(Object.values(files).map(bytesOf));

  // Nothing is awaited from here on, so no other call can see these files.
  Object.keys(files).forEach((name, index) => put(name, contents[index]));
  try {
    const drawing = new Drawing(JSON.stringify({ auto: true, ...keys }));
    return {
      encode: (format) => drawing.encode(format),
      layout: JSON.parse(new TextDecoder().decode(drawing.encode("json"))),
      warnings: drawing.warnings(),
    };
  } finally {
    Object.keys(files).forEach((name) => remove(name));
  }
};
