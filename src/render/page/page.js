"use strict";
{
  const figure = /** @type {SVGSVGElement} */ (document.querySelector("main > svg"));
  const toggle = /** @type {HTMLInputElement} */ (document.querySelector("#switch input"));
  figure.setAttribute("role", "group");
  // A browser would show the title wherever the pointer rests.
  const title = figure.querySelector(":scope > title");
  figure.setAttribute("aria-label", title?.textContent ?? "");
  title?.remove();

  // The parts go over their picture, and under its leaders and labels.
  const panels = figure.querySelectorAll(":scope > .panel");
  figure.querySelectorAll(":scope > .parts").forEach((parts, index) => {
    const panel = panels[index];
    panel.insertBefore(parts, panel.querySelector(":scope > :is(.callouts, .markers, .text)"));
  });

  // Where numerals stand for the names, the names are those of the key.
  const hasKey = figure.querySelector(".key[data-label]") !== null;
  for (const element of figure.querySelectorAll(".text > [data-label]")) {
    const text = /** @type {SVGGElement} */ (element);
    const { x, y, width, height } = text.getBBox();
    const plate = document.createElementNS("http://www.w3.org/2000/svg", "rect");
    for (const [key, value] of Object.entries({ x: x - 2, y, width: width + 4, height, rx: 2, class: "plate" })) {
      plate.setAttribute(key, String(value));
    }
    text.prepend(plate);
    if (hasKey === text.classList.contains("key")) {
      text.classList.add("name");
      text.setAttribute("tabindex", "0");
      text.setAttribute("aria-label", text.dataset.name ?? "");
    }
  }

  /** @param {EventTarget | null} target */
  const light = (target) => {
    const label = target instanceof Element ? target.closest("[data-label]")?.getAttribute("data-label") : null;
    figure.querySelectorAll(".lit").forEach((element) => element.classList.remove("lit"));
    figure.querySelectorAll(`[data-label="${label}"]`).forEach((element) => element.classList.add("lit"));
  };
  document.addEventListener("pointerover", (event) => light(event.target));
  document.addEventListener("focusin", (event) => light(event.target));
  document.addEventListener("focusout", () => light(null));
  toggle.addEventListener("change", () => figure.classList.toggle("hidden", toggle.checked));
}
