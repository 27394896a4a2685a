"use strict";
// A slider shows the old image at its left and the new one at its right.
for (const wipe of document.querySelectorAll(".wipe")) {
  const section = /** @type {HTMLElement} */ (wipe.closest("section"));
  const slider = /** @type {HTMLInputElement} */ (section.querySelector("input"));
  for (const image of section.querySelectorAll("svg.expected, svg.actual")) {
    const copy = /** @type {SVGElement} */ (image.cloneNode(true));
    for (const mark of copy.querySelectorAll("rect")) mark.remove();
    wipe.append(copy);
  }
  slider.addEventListener("input", () => section.style.setProperty("--share", `${slider.value}%`));
}

// A click enlarges an image, and another click or Escape closes it.
const enlarged = /** @type {HTMLDialogElement} */ (document.querySelector("dialog"));
enlarged.addEventListener("click", () => enlarged.close());
for (const opener of document.querySelectorAll(".evidence button")) {
  opener.addEventListener("click", () => {
    enlarged.replaceChildren(...opener.cloneNode(true).childNodes);
    enlarged.showModal();
  });
}
