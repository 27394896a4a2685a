/** The boxes of labels and the dots of sites, which are dragged or nudged. */

import { ARROWS } from "./elements.js";

/**
 * @typedef {{label: number, panel: number, at: number[], size?: number[], angle?: number}} Handle
 * @typedef {object} Listener
 * @property {() => void} pick
 * @property {(isHeld: boolean) => void} hold While it is held, the figure must stay on the page.
 * @property {(to: number[]) => void} drop At a position in px of the figure.
 */

/** A press that moves less than this many px of the screen only picks. */
const LEAST_DRAG = 3;
/** Taps of arrow keys that follow within so many ms are one move. */
const PAUSE = 250;

/**
 * @param {Handle} handle
 * @param {{name: string, text: string}} label
 * @param {SVGSVGElement} svg
 * @param {Listener} listener
 */
export const draggable = ({ label: index, panel, at: [x, y], size, angle }, label, svg, listener) => {
  /** @type {SVGElement} */
  const shape = document.createElementNS("http://www.w3.org/2000/svg", size ? "rect" : "circle");
  const attributes = size
    ? { x: x - size[0] / 2, y: y - size[1] / 2, width: size[0], height: size[1], tabindex: 0, "aria-label": label.text }
    : { cx: x, cy: y, r: 5, tabindex: -1, "aria-label": `The site of ${label.text}` };
  for (const [key, value] of Object.entries({ ...attributes, role: "button", class: "handle", "data-for": label.name, "data-panel": panel })) {
    shape.setAttribute(key, String(value));
  }
  if (angle) shape.setAttribute("transform", `rotate(${angle} ${x} ${y})`);

  /** @type {[Element, string][] | undefined} What moves with it, each with the transform that it had. */
  let moving;
  let offset = [0, 0];
  const shift = (/** @type {number[]} */ to) => {
    // The labels that two pictures share are drawn with the second.
    const words = (/** @type {string} */ scope) => [...svg.querySelectorAll(`${scope} .label[data-label="${index}"]`)];
    const inPanel = words(`#panel-${panel + 1}`);
    const texts = size ? (inPanel.length > 0 ? inPanel : words(".panel")) : [];
    moving ??= [shape, ...texts].map((moved) => [moved, moved.getAttribute("transform") ?? ""]);
    offset = to;
    for (const [moved, transform] of moving) moved.setAttribute("transform", `translate(${to}) ${transform}`);
  };
  const drop = () => listener.drop([x + offset[0], y + offset[1]]);

  let timer = 0;
  const endNudge = () => {
    if (!timer) return;
    clearTimeout(timer);
    timer = 0;
    drop();
    listener.hold(false);
  };
  shape.addEventListener("focus", listener.pick);
  shape.addEventListener("blur", endNudge);
  shape.addEventListener("keydown", (event) => {
    const direction = ARROWS.get(event.key);
    if (!direction) return event.key === "Shift" || endNudge();
    event.preventDefault();
    shift(offset.map((along, axis) => along + direction[axis] * (event.shiftKey ? 10 : 1)));
    if (!timer) listener.hold(true);
    clearTimeout(timer);
    timer = window.setTimeout(endNudge, PAUSE);
  });

  shape.addEventListener("pointerdown", (press) => {
    if (press.button !== 0) return;
    // The figure is not to pan.
    press.stopPropagation();
    const scale = svg.getScreenCTM()?.a ?? 1;
    const start = offset;
    const listening = new AbortController();
    let hasMoved = false;
    listener.hold(true);
    listener.pick();
    shape.setPointerCapture(press.pointerId);
    shape.addEventListener("pointermove", (event) => {
      const dx = event.clientX - press.clientX;
      const dy = event.clientY - press.clientY;
      hasMoved ||= Math.hypot(dx, dy) >= LEAST_DRAG;
      if (hasMoved) shift([start[0] + dx / scale, start[1] + dy / scale]);
    }, listening);
    shape.addEventListener("pointerup", () => hasMoved && drop(), listening);
    shape.addEventListener("pointercancel", () => shift(start), listening);
    shape.addEventListener("lostpointercapture", () => {
      listening.abort();
      listener.hold(false);
    }, listening);
  });
  return shape;
};
