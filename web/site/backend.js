/** The back end of the site: the library in a worker, so that the page never waits for it. */

import { SAMPLES } from "./samples.js";

/** @param {string | File} file */
const fetched = async (file) => {
  if (typeof file !== "string") return file;
  const response = await fetch(`samples/${file}`);
  if (!response.ok) throw new Error(`The sample ${file} cannot be loaded.`);
  return new File([await response.blob()], file);
};

/** @type {typeof import("../../src/editor/page/backend.js").connect} */
export const connect = (onStage) => {
  /** @type {{resolve: (answer: Blob) => void, reject: (error: Error) => void} | undefined} */
  let waiting;
  /** @type {Worker | undefined} */
  let worker;

  /** @param {string} why The next request starts another worker, from the files that were saved. */
  const stop = (why) => {
    worker?.terminate();
    worker = undefined;
    waiting?.reject(new Error(why));
  };
  const start = () => {
    const started = new Worker("worker.js", { type: "module" });
    started.addEventListener("error", () => stop("The editor cannot start. It needs a current browser, and an address that starts with http."));
    started.addEventListener("message", ({ data }) => {
      if (data.stage) onStage(data.stage);
      else if (data.isBroken) stop("This is too much for the memory of a browser, so nothing was changed. Simplify or split the file, or use the command.");
      else if (data.error) waiting?.reject(new Error(data.error));
      else waiting?.resolve(data.answer);
    });
    return started;
  };
  worker = start();

  return {
    followsFiles: false,
    samples: new Map([...SAMPLES].map(([name, files]) => [name, () => Promise.all(files.map(fetched))])),
    stop: () => stop("Stopped. Nothing was changed."),
    ask: (request, body) => new Promise((resolve, reject) => {
      waiting = { resolve, reject };
      worker ??= start();
      worker.postMessage({ request, body });
    }),
  };
};
