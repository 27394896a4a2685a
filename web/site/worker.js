/** Runs the library, and saves its files in the browser after each change. */

import init, { Session, get, put, versions } from "./outlabel.js";

const FIGURE = "figure.toml";

/** @type {<T>(request: IDBRequest<T>) => Promise<T>} */
const result = (request) => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

/** A browser may refuse to store anything, and the editor then works without. */
const openDatabase = async () => {
  const opening = indexedDB.open(`outlabel ${location.pathname}`);
  opening.onupgradeneeded = () => opening.result.createObjectStore("files");
  return result(opening);
};

const start = async () => {
  const [database] = await Promise.all([openDatabase().catch(() => undefined), init({ module_or_path: "outlabel_bg.wasm" })]);
  const store = database?.transaction("files").objectStore("files");
  const [names, contents] = store ? await Promise.all([result(store.getAllKeys()), result(store.getAll())]) : [[], []];
  names.forEach((name, index) => put(String(name), contents[index]));
  const session = new Session(FIGURE, (/** @type {string} */ stage) => postMessage({ stage }));
  return { database, session, saved: /** @type {Record<string, number>} */ (JSON.parse(versions())) };
};
const started = start();

/**
 * Stores what the figure reads, and drops the rest. Gives the versions that are stored then.
 * @param {IDBDatabase} database
 * @param {string[]} needed
 * @param {Record<string, number>} saved
 */
const save = async (database, needed, saved) => {
  const now = Object.entries(JSON.parse(versions())).filter(([name]) => needed.includes(name));
  const transaction = database.transaction("files", "readwrite");
  const store = transaction.objectStore("files");
  for (const name of Object.keys(saved).filter((name) => !needed.includes(name))) store.delete(name);
  for (const [name] of now.filter(([name, version]) => saved[name] !== version)) store.put(get(name), name);
  await new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: reject }));
  return Object.fromEntries(now);
};

addEventListener("message", async ({ data: { request, body } }) => {
  try {
    const state = await started;
    const bytes = new Uint8Array(await new Blob(body === undefined ? [] : [body]).arrayBuffer());
    /** @type {BlobPart} */
    let answer = /** @type {Uint8Array<ArrayBuffer>} */ (state.session.answer(request, bytes));
    if (request === "edit") {
      const shown = JSON.parse(new TextDecoder().decode(answer));
      const needed = shown.error ? Object.keys(JSON.parse(versions())) : [FIGURE, ...shown.reads];
      try {
        state.saved = await save(/** @type {IDBDatabase} */ (state.database), needed, state.saved);
      } catch {
        shown.notices.push("This browser does not store your work, so export it before you leave the page.");
        answer = JSON.stringify(shown);
      }
    }
    postMessage({ answer: new Blob([answer]) });
  } catch (error) {
    const isBroken = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
    postMessage({ error: error instanceof Error ? error.message : String(error), isBroken });
  }
});
