"use strict";

/** Zooms and pans an SVG within its stage: by wheel, drag, pinch and keys. The editor uses it too. */
// eslint-disable-next-line no-unused-vars
class FigureView {
  static MOST_ZOOM = 24;
  /** A press that moves less than this many px is a tap. */
  static LEAST_DRAG = 5;
  static MARGIN = 12;

  /** @type {SVGSVGElement | undefined} */
  #svg;
  /** The px of the stage for each of the figure, and where the figure's corner is. */
  #scale = 1;
  #corner = { x: 0, y: 0 };
  #isFitted = true;
  /** @type {Map<number, {x: number, y: number}>} */
  #pointers = new Map();
  #travel = 0;

  /**
   * @param {HTMLElement} stage
   * @param {(event: PointerEvent) => void} onTap
   * @param {number} largest How far a small figure is enlarged to fit.
   */
  constructor(stage, onTap, largest) {
    this.stage = stage;
    this.largest = largest;
    new ResizeObserver(() => this.#isFitted && this.fit()).observe(stage);
    // The browser scrolls to what has the focus, which here is done by panning.
    stage.addEventListener("scroll", () => stage.scrollTo(0, 0));
    stage.addEventListener("wheel", (event) => {
      event.preventDefault();
      const px = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      this.zoom(Math.exp(-px * (event.ctrlKey ? 0.01 : 0.002)), this.#within(event));
    }, { passive: false });
    stage.addEventListener("keydown", (event) => this.#onKey(event));
    stage.addEventListener("pointerdown", (event) => {
      if (event.button !== 0 || (event.target instanceof Element && event.target.closest("button, form, a"))) return;
      if (event.isPrimary) {
        this.#pointers.clear();
        this.#travel = 0;
      }
      this.#pointers.set(event.pointerId, this.#within(event));
    });
    addEventListener("pointermove", (event) => this.#onMove(event));
    addEventListener("pointercancel", (event) => this.#pointers.delete(event.pointerId));
    addEventListener("pointerup", (event) => {
      if (this.#pointers.delete(event.pointerId) && this.#travel < FigureView.LEAST_DRAG) onTap(event);
    });
  }

  get isPanning() {
    return this.#pointers.size > 0 && this.#travel >= FigureView.LEAST_DRAG;
  }

  /** @param {SVGSVGElement} svg It keeps the view of the last one, if that was about as large. */
  show(svg) {
    const isOther = Math.abs(svg.viewBox.baseVal.width / (this.#svg?.viewBox.baseVal.width ?? 0) - 1) > 0.2;
    this.#svg = svg;
    if (this.#isFitted || isOther) this.fit();
    else this.#apply();
  }

  fit() {
    this.#scale = this.#fitting();
    this.#isFitted = true;
    this.#apply();
  }

  /** @param {number} factor */
  zoom(factor, at = { x: this.stage.clientWidth / 2, y: this.stage.clientHeight / 2 }) {
    const least = this.#fitting();
    const scale = Math.min(Math.max(this.#scale * factor, least), FigureView.MOST_ZOOM);
    const change = scale / this.#scale;
    this.#corner = { x: at.x + (this.#corner.x - at.x) * change, y: at.y + (this.#corner.y - at.y) * change };
    this.#scale = scale;
    this.#isFitted = scale === least;
    this.#apply();
  }

  /** @param {Element} element It pans until that shows. */
  reveal(element) {
    const box = element.getBoundingClientRect();
    const stage = this.stage.getBoundingClientRect();
    const shift = (/** @type {number} */ before, /** @type {number} */ after) => (before > 0 ? before + 24 : after < 0 ? after - 24 : 0);
    this.#pan(shift(stage.left - box.left, stage.right - box.right), shift(stage.top - box.top, stage.bottom - box.bottom));
  }

  /** @param {{clientX: number, clientY: number}} event Gives its position in px of the figure. */
  inFigure(event) {
    const at = this.#within(event);
    return [(at.x - this.#corner.x) / this.#scale, (at.y - this.#corner.y) / this.#scale];
  }

  #fitting() {
    const { width = 1, height = 1 } = this.#svg?.viewBox.baseVal ?? {};
    const room = 2 * FigureView.MARGIN;
    return Math.max(0.01, Math.min((this.stage.clientWidth - room) / width, (this.stage.clientHeight - room) / height, this.largest));
  }

  /** @param {{clientX: number, clientY: number}} event */
  #within(event) {
    const { left, top } = this.stage.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  }

  /** @param {PointerEvent} event */
  #onMove(event) {
    const last = this.#pointers.get(event.pointerId);
    if (!last) return;
    const now = this.#within(event);
    const other = [...this.#pointers].find(([id]) => id !== event.pointerId)?.[1];
    this.#pointers.set(event.pointerId, now);
    this.#travel += other ? FigureView.LEAST_DRAG : Math.hypot(now.x - last.x, now.y - last.y);
    if (!other) return this.#pan(now.x - last.x, now.y - last.y);
    this.zoom(Math.hypot(now.x - other.x, now.y - other.y) / (Math.hypot(last.x - other.x, last.y - other.y) || 1), other);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.target instanceof HTMLInputElement) return;
    const step = { ArrowLeft: [40, 0], ArrowRight: [-40, 0], ArrowUp: [0, 40], ArrowDown: [0, -40] }[event.key];
    if (step) this.#pan(step[0], step[1]);
    else if (event.key === "+" || event.key === "=") this.zoom(1.4);
    else if (event.key === "-") this.zoom(1 / 1.4);
    else if (event.key === "0") this.fit();
    else return;
    event.preventDefault();
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  #pan(x, y) {
    this.#corner = { x: this.#corner.x + x, y: this.#corner.y + y };
    this.#apply();
  }

  /** A figure that fits is centred, and one that does not still covers the stage. */
  #apply() {
    if (!this.#svg) return;
    const width = this.#svg.viewBox.baseVal.width * this.#scale;
    const height = this.#svg.viewBox.baseVal.height * this.#scale;
    const held = (/** @type {number} */ start, /** @type {number} */ spare) =>
      spare >= 0 ? spare / 2 : Math.min(FigureView.MARGIN, Math.max(spare - FigureView.MARGIN, start));
    this.#corner = { x: held(this.#corner.x, this.stage.clientWidth - width), y: held(this.#corner.y, this.stage.clientHeight - height) };
    Object.assign(this.#svg.style, { position: "absolute", left: `${this.#corner.x}px`, top: `${this.#corner.y}px`, width: `${width}px`, height: `${height}px` });
    this.#svg.style.setProperty("--scale", String(this.#scale));
  }
}
