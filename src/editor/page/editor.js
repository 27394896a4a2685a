/** The editor's page. It shows what its back end draws, and sends that every edit. */
/* global FigureView */

import { connect } from "./backend.js";
import { ARROWS, element, one } from "./elements.js";
import { draggable } from "./handles.js";
import { offerPlacements, optionFields } from "./options.js";

/**
 * @typedef {import("./options.js").Options} Options
 * @typedef {{name: string, text: string, isHidden: boolean}} Label
 * @typedef {{svg: string, warnings: string[], chosen: Options | null, isBare: boolean, frames: number[][],
 *   pictures: number[][], properties: string[], labels: Label[], handles: import("./handles.js").Handle[]}} Drawn
 * @typedef {{revision: number, file: string, options: Options, figure: Drawn | null, error: string | null,
 *   notices: string[], canUndo: boolean, canRedo: boolean, lost: string[]}} State
 */

const POLL_MS = 250;
const MOST_BYTES = 512 * 2 ** 20;
const STAGES = new Map([["input", "Projecting"], ["project", "Placing the labels"], ["layout", "Drawing"]]);
const HINTS = {
  empty: "Drop in map data, a table, a drawing or a photograph.",
  bare: "Click a part of the picture to give it a name.",
  usual: "Drag a label, or the dot that it points at. Click the picture to add one. Drop in your own map data, table, drawing or photograph.",
};

const field = /** @type {HTMLTextAreaElement} */ (one("#text"));
const nameField = /** @type {HTMLInputElement} */ (one("#name"));
const fileField = /** @type {HTMLInputElement} */ (one("#files"));
const choices = /** @type {HTMLDetailsElement} */ (one("#choices"));
const backend = connect((stage) => (one("#progress span").textContent = STAGES.get(stage) ?? ""));

/** @type {State | undefined} What is on the page. */
let shown;
/** @type {State | undefined} What is newer, and waits until no label is held and no edit is under way. */
let newer;
let holds = 0;
let unanswered = 0;
/** The name of the label that is picked, the text that was put into its field, and the revision of that. */
let picked = { name: "", text: "", revision: 0 };
/** Requests go one after the other, so that their answers come in order. */
let queue = Promise.resolve();
/** @type {ReturnType<typeof optionFields> | undefined} */
let fillOptions;
/** The options that the other placements were drawn with. */
let offeredFor = "";

// Talking to the back end.

/** @param {unknown[]} texts */
const tell = (texts) => {
  one("#notices").replaceChildren(...texts.map((text) => element("li", {}, text instanceof Error ? text.message : String(text))));
  if (texts.length > 0) one("#notices").scrollIntoView({ block: "nearest" });
};

/**
 * Does some work in its turn, with a sign of that.
 * @param {string} doing
 * @param {() => Promise<void>} work
 */
const busy = (doing, work) => {
  unanswered += 1;
  document.body.classList.add("busy");
  queue = queue.then(() => {
    one("#progress span").textContent = doing;
    return work();
  }).catch((error) => {
    tell([error]);
    // Whatever was moved goes back.
    newer ??= shown;
  }).then(() => {
    unanswered -= 1;
    catchUp();
    document.body.classList.toggle("busy", unanswered > 0);
  });
  return queue;
};

/** @type {(request: string, body?: string) => Promise<any>} */
const askJson = async (request, body) => JSON.parse(await (await backend.ask(request, body)).text());

/** @param {object} details */
const send = async (details) => {
  const state = /** @type {State} */ (await askJson("edit", JSON.stringify({ revision: shown?.revision ?? 0, ...details })));
  newer = state;
  tell(state.notices);
};

/**
 * @param {string} action
 * @param {object} [details]
 */
const edit = (action, details) => {
  const all = { action, revision: shown?.revision ?? 0, label: picked.name, ...details };
  return busy("Placing the labels", () => send(all));
};

/** @param {Options} options */
const set = (options) => edit("set", { options });

/** @param {() => Promise<File[]>} files */
const open = (files) => busy("Reading", async () => {
  const all = await files();
  const huge = all.find((file) => file.size > MOST_BYTES);
  if (huge) throw new Error(`${huge.name}: ${huge.size} bytes of input are more than the limit of ${MOST_BYTES}\n  help: simplify or split the file`);
  for (const file of all) await backend.ask(`file?${encodeURIComponent(file.name)}`, file);
  pick(undefined);
  await send({ action: "open" });
});

const poll = () => {
  queue = queue.then(async () => {
    try {
      newer = (await askJson(`state?${(newer ?? shown)?.revision ?? 0}`)) ?? newer;
      catchUp();
    } catch (error) {
      showError(error instanceof Error ? error.message : String(error));
      if (shown) shown.revision = 0;
    }
    setTimeout(poll, POLL_MS);
  });
};

// Showing what it draws.

const catchUp = () => {
  if (!newer || holds > 0 || unanswered > 0) return;
  const state = newer;
  newer = undefined;
  show(state);
};

/** @param {string | null} text */
const showError = (text) => Object.assign(one("#error"), { hidden: !text, textContent: text });

/** @param {State} state */
const show = (state) => {
  const { figure } = state;
  shown = state;
  one("#file").textContent = backend.followsFiles ? state.file : [state.options.input ?? []].flat().join(", ");
  document.title = `${one("#file").textContent} · outlabel`;
  showError(state.error);
  one("#undo").toggleAttribute("disabled", !state.canUndo);
  one("#redo").toggleAttribute("disabled", !state.canRedo);
  one("#export").toggleAttribute("disabled", !figure || figure.isBare);
  one("#add").toggleAttribute("disabled", !figure?.frames.length);
  one("#hint").textContent = !figure ? HINTS.empty : figure.isBare ? HINTS.bare : HINTS.usual;
  one("#lost").hidden = state.lost.length === 0;
  one("#lost span").textContent = state.lost.join(", ");
  one("#messages").hidden = !figure?.warnings.length;
  one("#messages ul").replaceChildren(...(figure?.warnings ?? []).map((text) => element("li", {}, text)));
  fillOptions?.(state.options, figure?.chosen ?? {}, figure?.properties ?? []);

  const hidden = (figure?.labels ?? []).filter((label) => label.isHidden).map((label) => {
    const onclick = () => {
      one("#stage").focus();
      picked.name = label.name;
      edit("show");
    };
    const changes = /** @type {Record<string, {text?: string}> | undefined} */ (state.options.labels);
    return element("li", {}, changes?.[label.name]?.text ?? label.text, element("button", { onclick }, "Show"));
  });
  one("#hidden").hidden = hidden.length === 0;
  one("#hidden ul").replaceChildren(...hidden);
  if (figure) showFigure(figure, state.revision);
  else one("#figure").replaceChildren();
  showChoices();
};

/**
 * @param {Drawn} figure
 * @param {number} revision
 */
const showFigure = (figure, revision) => {
  const boxes = () => [.../** @type {NodeListOf<SVGElement>} */ (document.querySelectorAll("rect.handle"))];
  const focused = document.activeElement instanceof SVGElement ? document.activeElement : undefined;
  const rank = boxes().findIndex((box) => box.dataset.for === focused?.dataset.for);

  const parsed = new DOMParser().parseFromString(figure.svg, "image/svg+xml").documentElement;
  const svg = /** @type {SVGSVGElement} */ (/** @type {Element} */ (parsed));
  svg.setAttribute("role", "group");
  svg.querySelector(":scope > title")?.remove();
  // Each site follows its label, as Tab does.
  const handles = [...figure.handles].sort((a, b) => a.panel - b.panel || a.label - b.label).map((handle) => {
    const label = figure.labels[handle.label];
    return draggable(handle, label, svg, {
      pick: () => pick(label),
      hold: (isHeld) => {
        holds += isHeld ? 1 : -1;
        // The event that ended the hold may still be on its way to this figure.
        setTimeout(catchUp);
      },
      drop: (to) => edit(handle.size ? "move" : "point", { label: label.name, revision, ...inPanel(figure, handle.panel, to) }),
    });
  });
  svg.append(...handles);
  one("#figure").replaceChildren(svg);
  viewport.show(svg);
  pick(figure.labels.find((label) => label.name === picked.name && !label.isHidden));

  // The focus stays on its label, or goes on to the next where that is gone.
  if (!focused) return;
  const isSame = (/** @type {SVGElement} */ handle) =>
    handle.tagName === focused.tagName && handle.dataset.for === focused.dataset.for && handle.dataset.panel === focused.dataset.panel;
  (handles.find(isSame) ?? boxes()[rank] ?? boxes().pop() ?? one("#stage")).focus({ preventScroll: true });
};

/**
 * @param {Drawn} figure
 * @param {number} panel
 * @param {number[]} at In px of the figure.
 */
const inPanel = (figure, panel, [x, y]) => {
  const [left, top, width, height] = figure.frames[panel];
  return { panel, to: [(x - left) / width, (y - top) / height] };
};

const showChoices = () => {
  const options = JSON.stringify({ ...shown?.options, placement: null, auto: null, keep: null, labels: null });
  if (!choices.open || !shown?.figure || shown.error || options === offeredFor) return;
  offeredFor = options;
  // One at a time, so that an edit need not wait for all.
  const choice = (/** @type {string} */ placement) => new Promise((resolve) => {
    queue = queue.then(async () => resolve(offeredFor === options ? await askJson(`choice?${placement}`).catch(() => null) : undefined));
  });
  offerPlacements(choice, shown.options.placement ?? shown.figure.chosen?.placement, set);
};

// The label that is picked.

/** Sends its text, if that was changed. */
const reword = () => {
  if (!picked.name || field.value === picked.text) return;
  picked.text = field.value;
  edit("reword", { text: field.value, revision: picked.revision });
};

/** @param {Label | undefined} label */
const pick = (label) => {
  const isSame = label?.name === picked.name;
  if (!isSame) reword();
  if (!isSame || (field.value === picked.text && unanswered === 0)) {
    picked = { name: label?.name ?? "", text: label?.text ?? "", revision: shown?.revision ?? 0 };
    if (field.value !== picked.text) field.value = picked.text;
  }
  one("#label").hidden = !label;
  for (const handle of document.querySelectorAll(".handle")) {
    const isPicked = handle.getAttribute("data-for") === picked.name;
    handle.classList.toggle("picked", isPicked);
    if (handle.tagName === "circle") handle.setAttribute("tabindex", isPicked ? "0" : "-1");
  }
};

const focusPicked = () => (one("rect.picked") ?? one("#stage")).focus({ preventScroll: true });

field.addEventListener("change", reword);
field.addEventListener("keydown", (event) => {
  if (event.key === "Escape") field.value = picked.text;
  else if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
  event.preventDefault();
  reword();
  focusPicked();
});
one("#label").addEventListener("submit", (event) => {
  event.preventDefault();
  reword();
  focusPicked();
});
for (const action of ["hide", "reset"]) {
  one(`#${action}`).addEventListener("click", () => {
    focusPicked();
    edit(action);
  });
}
one("#figure").addEventListener("dblclick", () => field.select());
one("#figure").addEventListener("focusin", ({ target }) => target instanceof Element && target.matches(":focus-visible") && viewport.reveal(target));
one("#figure").addEventListener("keydown", (event) => {
  if (event.key === "Delete" || event.key === "Backspace") edit("hide");
  else if (event.key === "Enter") field.select();
  else if (event.key === "Escape") one("#stage").focus();
  else return;
  event.preventDefault();
});

// Adding a label: a cross marks its site, and a field beside that takes its name.

/** @type {{panel: number, to: number[]} | undefined} */
let site;

/** @param {{clientX: number, clientY: number}} at */
const moveCross = (at) => {
  const stage = one("#stage").getBoundingClientRect();
  const x = Math.min(Math.max(at.clientX - stage.left, 0), stage.width);
  const y = Math.min(Math.max(at.clientY - stage.top, 0), stage.height);
  Object.assign(one("#cross").style, { left: `${x}px`, top: `${y}px` });
  Object.assign(one("#naming").style, { left: `${Math.max(0, Math.min(x - 20, stage.width - 270))}px`, top: `${y + (y > stage.height - 70 ? -62 : 16)}px` });
  one("#cross").hidden = false;
};
const crossAt = () => {
  const { x, y, width, height } = one("#cross").getBoundingClientRect();
  return { clientX: x + width / 2, clientY: y + height / 2 };
};
const endNaming = () => {
  if (one("#stage").contains(document.activeElement)) one("#stage").focus();
  one("#cross").hidden = one("#naming").hidden = true;
};

/** @param {{clientX: number, clientY: number}} at */
const startNaming = (at) => {
  const [x, y] = viewport.inFigure(at);
  const panel = shown?.figure?.pictures.findIndex(([left, top, width, height]) => x >= left && x <= left + width && y >= top && y <= top + height) ?? -1;
  if (!shown?.figure || panel < 0) return endNaming();
  site = inPanel(shown.figure, panel, [x, y]);
  moveCross(at);
  one("#naming").hidden = false;
  // After a tap, the browser still gives the focus to what was tapped.
  nameField.focus();
  setTimeout(() => nameField.focus(), 50);
};

const viewport = new FigureView(one("#stage"), (event) => {
  if (picked.name) pick(undefined);
  else startNaming(event);
}, 2);
one("#naming").addEventListener("submit", (event) => {
  event.preventDefault();
  if (nameField.value.trim()) edit("add", { ...site, text: nameField.value });
  nameField.value = "";
  endNaming();
});
one("#add").addEventListener("click", () => {
  const { x, y, width, height } = one("#stage").getBoundingClientRect();
  pick(undefined);
  moveCross({ clientX: x + width / 2, clientY: y + height / 2 });
  one("#cross").focus();
  one("#hint").textContent = "Click where the label is to point. Or move the cross with the arrow keys, and press Enter.";
});
one("#cross").addEventListener("keydown", (event) => {
  const direction = ARROWS.get(event.key);
  const step = event.shiftKey ? 40 : 5;
  const at = crossAt();
  if (direction) moveCross({ clientX: at.clientX + step * direction[0], clientY: at.clientY + step * direction[1] });
  else if (event.key === "Enter") startNaming(at);
  else return;
  event.preventDefault();
});
one("#stage").addEventListener("keydown", (event) => event.key === "Escape" && endNaming());

// The bars and the side panel.

for (const action of ["undo", "redo", "restore", "dismiss"]) one(`#${action}`).addEventListener("click", () => edit(action));
document.addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof Element && event.target.matches("textarea, input:not([type=checkbox])");
  const key = event.key.toLowerCase();
  if (isTyping || !(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key)) return;
  event.preventDefault();
  edit(key === "y" || event.shiftKey ? "redo" : "undo");
});
one("#in").addEventListener("click", () => viewport.zoom(1.5));
one("#out").addEventListener("click", () => viewport.zoom(1 / 1.5));
one("#fit").addEventListener("click", () => viewport.fit());
Object.assign(one("#stop"), { hidden: !backend.stop, onclick: backend.stop });
choices.addEventListener("toggle", showChoices);

one("[data-format=zip]").hidden = backend.followsFiles;
for (const button of one("#formats").querySelectorAll("button")) {
  button.addEventListener("click", () => {
    one("#formats").hidePopover();
    busy("Exporting", async () => {
      const href = URL.createObjectURL(await backend.ask(`export?${button.dataset.format}`));
      const stem = String([shown?.options.input].flat()[0] ?? "figure").replace(/^.*[\\/]|\..*$/g, "");
      element("a", { href, download: `${stem}-labeled.${button.dataset.format}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    });
  });
}

/** @param {FileList | null | undefined} list */
const openFiles = (list) => {
  const files = [...(list ?? [])];
  if (files.length > 0) open(async () => files);
};
one("#open").addEventListener("click", () => fileField.click());
fileField.addEventListener("change", () => {
  openFiles(fileField.files);
  fileField.value = "";
});
for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop") openFiles(event.dataTransfer.files);
  });
}
const samples = /** @type {HTMLSelectElement} */ (one("#samples"));
samples.hidden = backend.samples.size === 0;
samples.append(...["", ...backend.samples.keys()].map((name) => element("option", { value: name }, name || "Samples")));
samples.addEventListener("change", () => {
  const files = backend.samples.get(samples.value);
  if (files) open(files);
  samples.value = "";
});

await busy("Starting", async () => {
  newer = await askJson("state");
  fillOptions = optionFields(await askJson("schema"), set);
});
const [firstSample] = backend.samples.values();
if (firstSample && shown && !shown.figure && !shown.error) open(firstSample);
if (backend.followsFiles) poll();
