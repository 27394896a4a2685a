/** The back end of `outlabel preview`: its server, which has the files. The site has another of this name. */

/**
 * @typedef {object} Backend
 * @property {(request: string, body?: Blob | string) => Promise<Blob>} ask
 * @property {boolean} followsFiles Other programs may change its files.
 * @property {Map<string, () => Promise<File[]>>} samples
 * @property {() => void} [stop] Gives up the request that is under way.
 */

/** @type {(onStage: (stage: string) => void) => Backend} */
export const connect = () => ({
  followsFiles: true,
  samples: new Map(),
  async ask(request, body) {
    const response = await fetch(request, { method: "POST", body }).catch(() => {
      throw new Error("The preview does not answer. Start it again with: outlabel preview");
    });
    if (!response.ok) throw new Error(await response.text());
    return response.blob();
  },
});
