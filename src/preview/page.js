"use strict";

/**
 * @typedef {{label: number, panel: number, at: number[], size?: number[], angle?: number}} Handle
 * @typedef {{name: string, text: string, isHidden: boolean}} Label
 * @typedef {{svg: string, warnings: string[], frames: number[][], labels: Label[], handles: Handle[]}} Drawn
 * @typedef {{revision: number, file: string, figure: Drawn | null, error: string | null, notices: string[],
 *   canUndo: boolean, lost: string[]}} State
 */
{
  const POLL_MS = 250;
  /** A press that moves less than this many px of the screen only picks. */
  const LEAST_DRAG = 3;

  /** @param {string} selector */
  const one = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));
  const field = /** @type {HTMLTextAreaElement} */ (one("#text"));

  let revision = 0;
  /** The name of the label that is picked, and the revision at which its text was put into the field. */
  let picked = "";
  let pickedAt = 0;
  let isDragging = false;
  /** Requests go one after the other, so that their answers come in order. */
  let queue = Promise.resolve();

  /**
   * Sends an edit, or else asks for news since the revision that is shown when its turn comes.
   * @param {object} [edit]
   */
  const ask = (edit) => {
    queue = queue.then(async () => {
      document.body.classList.toggle("busy", edit !== undefined);
      try {
        const response = await fetch(edit ? "edit" : `state?${revision}`, edit && { method: "POST", body: JSON.stringify(edit) });
        if (!response.ok) throw new Error(await response.text());
        const state = await response.json();
        if (state && (edit || !isDragging)) show(state);
      } catch (error) {
        revision = 0;
        showError(`The preview does not answer (${error}). Start it again with: outlabel preview`);
      }
      document.body.classList.remove("busy");
    });
    return queue;
  };

  /**
   * @param {string} action
   * @param {object} [details]
   */
  const edit = (action, details) => ask({ action, revision, label: picked, ...details });

  /** @param {string | null} text */
  const showError = (text) => Object.assign(one("#error"), { hidden: !text, textContent: text });

  /**
   * @param {string} tag
   * @param {...(string | Node)} content
   */
  const element = (tag, ...content) => {
    const made = document.createElement(tag);
    made.append(...content);
    return made;
  };

  /** @param {Label | undefined} label */
  const pick = (label) => {
    const isTyping = label?.name === picked && document.activeElement === field;
    picked = label?.name ?? "";
    one("#label").hidden = !label;
    if (!isTyping) [field.value, pickedAt] = [label?.text ?? "", revision];
    for (const handle of document.querySelectorAll(".handle")) {
      handle.classList.toggle("picked", handle.getAttribute("data-for") === picked);
    }
  };

  /** @param {State} state */
  const show = (state) => {
    const { figure } = state;
    revision = state.revision;
    document.title = one("#file").textContent = state.file;
    showError(state.error);
    one("#undo").toggleAttribute("disabled", !state.canUndo);
    one("#lost").hidden = state.lost.length === 0;
    one("#lost span").textContent = state.lost.join(", ");
    one("#messages").replaceChildren(...[...state.notices, ...(figure?.warnings ?? [])].map((text) => element("li", text)));
    if (!figure) return;

    const hidden = figure.labels.filter((label) => label.isHidden).map((label) => {
      const button = element("button", "Show");
      button.addEventListener("click", () => edit("show", { label: label.name }));
      return element("li", label.text, button);
    });
    one("#hidden").hidden = hidden.length === 0;
    one("#hidden ul").replaceChildren(...hidden);

    const hadFocus = document.activeElement?.classList.contains("handle");
    const parsed = new DOMParser().parseFromString(figure.svg, "image/svg+xml").documentElement;
    const svg = /** @type {SVGSVGElement} */ (/** @type {Element} */ (parsed));
    svg.setAttribute("role", "group");
    svg.querySelector(":scope > title")?.remove();
    one("#figure").replaceChildren(svg);
    for (const handle of figure.handles) svg.append(draggable(handle, figure, svg));
    pick(figure.labels.find((label) => label.name === picked && !label.isHidden));
    if (hadFocus) one("rect.picked")?.focus({ preventScroll: true });
  };

  /**
   * @param {Handle} handle
   * @param {Drawn} figure
   * @param {SVGSVGElement} svg
   */
  const draggable = ({ label: index, panel, at: [x, y], size, angle }, figure, svg) => {
    const [label, [left, top, width, height], seen] = [figure.labels[index], figure.frames[panel], revision];
    /** @type {SVGElement} */
    const shape = document.createElementNS("http://www.w3.org/2000/svg", size ? "rect" : "circle");
    const attributes = size
      ? { x: x - size[0] / 2, y: y - size[1] / 2, width: size[0], height: size[1], tabindex: 0, "aria-label": label.text }
      : { cx: x, cy: y, r: 5 };
    for (const [key, value] of Object.entries({ ...attributes, class: "handle", "data-for": label.name })) {
      shape.setAttribute(key, String(value));
    }
    // The labels that two pictures share are drawn with the second.
    const words = (/** @type {string} */ scope) => svg.querySelectorAll(`${scope} .label[data-label="${index}"]`);
    const inPanel = words(`#panel-${panel + 1}`);
    const texts = size ? (inPanel.length > 0 ? inPanel : words(".panel")) : [];
    const moving = [shape, ...texts];
    if (angle) shape.setAttribute("transform", `rotate(${angle} ${x} ${y})`);
    const transforms = moving.map((moved) => moved.getAttribute("transform") ?? "");
    let offset = [0, 0];

    /** @param {number[]} to */
    const shift = (to) => {
      offset = to;
      moving.forEach((moved, k) => moved.setAttribute("transform", `translate(${to}) ${transforms[k]}`));
    };
    const drop = () => {
      const to = [(x + offset[0] - left) / width, (y + offset[1] - top) / height];
      edit(size ? "move" : "point", { label: label.name, revision: seen, panel, to });
    };

    shape.addEventListener("focus", () => pick(label));
    shape.addEventListener("dblclick", () => field.select());
    shape.addEventListener("keydown", (event) => {
      const step = event.shiftKey ? 10 : 1;
      const arrow = ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"].indexOf(event.key);
      if (arrow >= 0) shift([offset[0] + [-step, step, 0, 0][arrow], offset[1] + [0, 0, -step, step][arrow]]);
      else if (event.key === "Delete" || event.key === "Backspace") edit("hide");
      else if (event.key === "Enter") field.select();
      else return;
      event.preventDefault();
    });
    shape.addEventListener("keyup", (event) => event.key.startsWith("Arrow") && drop());
    shape.addEventListener("pointerdown", (press) => {
      if (press.button !== 0) return;
      const [scale, listening] = [svg.getScreenCTM()?.a ?? 1, new AbortController()];
      let hasMoved = false;
      pick(label);
      isDragging = true;
      shape.setPointerCapture(press.pointerId);
      shape.addEventListener("pointermove", (event) => {
        const [dx, dy] = [event.clientX - press.clientX, event.clientY - press.clientY];
        hasMoved ||= Math.hypot(dx, dy) >= LEAST_DRAG;
        if (hasMoved) shift([dx / scale, dy / scale]);
      }, listening);
      shape.addEventListener("pointerup", () => hasMoved && drop(), listening);
      shape.addEventListener("pointercancel", () => shift([0, 0]), listening);
      shape.addEventListener("lostpointercapture", () => {
        isDragging = false;
        listening.abort();
      }, listening);
    });
    return shape;
  };

  const reword = () => {
    edit("reword", { text: field.value, revision: pickedAt });
    field.blur();
  };
  one("#label").addEventListener("submit", (event) => {
    event.preventDefault();
    reword();
  });
  field.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    reword();
  });
  for (const action of ["hide", "reset", "undo", "restore", "dismiss"]) {
    one(`#${action}`).addEventListener("click", () => edit(action));
  }
  document.addEventListener("keydown", (event) => {
    if ((event.ctrlKey || event.metaKey) && event.key === "z" && event.target !== field) edit("undo");
  });

  const poll = () => ask().then(() => setTimeout(poll, POLL_MS));
  poll();
}
