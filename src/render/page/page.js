
/* global FigureView */
{
  const HINT = "Point at a part or a name, tap it, or press Tab. Scroll or pinch to zoom, and drag to pan.";
  /** In px of the screen: how far from a marker a finger may land. */
  const REACH = 12;
  const ANSWERS = 4;

  const one = (/** @type {string} */ selector) => /** @type {HTMLElement} */ (document.querySelector(selector));
  const figure = /** @type {SVGSVGElement} */ (document.querySelector("main > svg"));
  const all = (/** @type {string} */ selector) => [.../** @type {NodeListOf<SVGGraphicsElement>} */ (figure.querySelectorAll(selector))];
  const toggle = /** @type {HTMLInputElement} */ (one("#switch input"));
  const mode = /** @type {HTMLSelectElement} */ (one("#mode"));

  // A browser would show the title wherever the pointer rests.
  figure.setAttribute("role", "group");
  figure.setAttribute("aria-label", document.title);
  figure.querySelector(":scope > title")?.remove();

  // The page takes the figure's background.
  const background = figure.querySelector(":scope > g:first-of-type:not(.panel) > rect");
  const paper = background ? getComputedStyle(background).fill : "rgb(255, 255, 255)";
  document.body.style.setProperty("--paper", paper);
  if ((paper.match(/[\d.]+/g) ?? []).slice(0, 3).every((level) => Number(level) < 128)) document.body.style.setProperty("--ink", "#f0f2f4");

  // The parts go over their picture, and under its leaders and labels.
  const panels = all(":scope > .panel");
  all(":scope > .parts").forEach((parts, index) => {
    panels[index].insertBefore(parts, panels[index].querySelector(":scope > :is(.callouts, .markers, .text)"));
  });

  // Where a numeral stands for a name, the name is that in the key.
  const inKey = new Set(all(".key[data-label]").map((text) => text.dataset.label));
  for (const text of all(".text > [data-label]")) {
    const { x, y, width, height } = text.getBBox();
    const plate = document.createElementNS("http://www.w3.org/2000/svg", "rect");
    for (const [key, value] of Object.entries({ x: x - 2, y, width: width + 4, height, rx: 2, class: "plate" })) {
      plate.setAttribute(key, String(value));
    }
    text.prepend(plate);
    if (inKey.has(text.dataset.label) === text.classList.contains("key")) {
      text.classList.add("name");
      text.setAttribute("tabindex", "0");
      text.setAttribute("aria-label", text.dataset.name ?? "");
    }
  }
  const names = new Map(all("[data-label][data-name]").map((element) => [element.dataset.label ?? "", element.dataset.name ?? ""]));
  const markers = all(":is(.markers, .dots) [data-label]");

  /** The label of what lies under a pointer. Leaders and the blank around a name leave that to the part beneath. */
  const labelAt = (/** @type {PointerEvent} */ { clientX: x, clientY: y, pointerType }) => {
    const under = /** @type {SVGGraphicsElement[]} */ (document.elementsFromPoint(x, y));
    const text = /** @type {SVGGraphicsElement | null | undefined} */ (under.find((element) => element.matches(".plate"))?.parentNode);
    const isShown = !figure.classList.contains("hidden") || !text?.classList.contains("name");
    const box = text?.getBoundingClientRect();
    if (box && isShown && Math.abs(y - (box.top + box.bottom) / 2) < 0.3 * box.height && under.some((element) => element.closest("text"))) {
      return text?.dataset.label;
    }
    const gap = (/** @type {Element} */ marker) => {
      const { left, right, top, bottom } = marker.getBoundingClientRect();
      return Math.hypot(Math.max(left - x, 0, x - right), Math.max(top - y, 0, y - bottom));
    };
    const part = under.find((element) => element.matches(".parts path"));
    const reach = part ? 1 : pointerType === "mouse" ? REACH / 2 : REACH;
    // The dot of a leader is no larger a target than the part that it stands on.
    const near = markers.filter((marker) => (!part || marker.closest(".markers")) && gap(marker) <= reach);
    return (near.sort((a, b) => gap(a) - gap(b))[0] ?? (part?.dataset.label ? part : text))?.dataset.label;
  };

  /** @param {string | undefined} label */
  const light = (label) => {
    all(".lit").forEach((element) => element.classList.remove("lit"));
    all(`[data-label="${label}"]`).forEach((element) => element.classList.add("lit"));
    if (mode.value === "explore") one("#lit").textContent = names.get(label ?? "") ?? "";
  };

  // The quiz asks for each name once, in a new order each time.
  const quiz = { waiting: /** @type {string[]} */ ([]), asked: "", right: 0, count: 0, isOpen: false };
  const shuffled = (/** @type {string[]} */ labels) =>
    labels.map((label) => ({ label, key: Math.random() })).sort((a, b) => a.key - b.key).map(({ label }) => label);
  const askable = [...new Map(all(".name").map((text) => [text.dataset.name, text.dataset.label ?? ""])).values()];

  /** @param {[string, () => void][]} buttons */
  const offer = (buttons) => {
    const hadFocus = one("#answers").contains(document.activeElement) || figure.contains(document.activeElement);
    one("#answers").replaceChildren(...buttons.map(([text, onclick]) => Object.assign(document.createElement("button"), { textContent: text, onclick })));
    if (hadFocus) one("#answers button")?.focus();
  };
  const showAsked = () => {
    light(quiz.asked);
    viewport.reveal(figure.querySelector(".parts > .lit, .markers .lit") ?? figure.querySelector(".lit") ?? figure);
  };
  const ask = () => {
    if (quiz.waiting.length === 0) Object.assign(quiz, { waiting: shuffled(askable), right: 0, count: 0 });
    quiz.asked = quiz.waiting.pop() ?? "";
    quiz.isOpen = true;
    figure.classList.add("asking");
    one("#hint").textContent = `Question ${quiz.count + 1} of ${askable.length}`;
    if (mode.value === "find") {
      light(undefined);
      one("#lit").textContent = `Find: ${names.get(quiz.asked)}`;
      one("#hint").append(". Click or tap it, or reach it with Tab and press Enter.");
      return offer([["Show me", () => answer(undefined)]]);
    }
    showAsked();
    one("#lit").textContent = "What is lit?";
    const others = shuffled(askable.filter((label) => label !== quiz.asked)).slice(0, ANSWERS - 1);
    offer(shuffled([quiz.asked, ...others]).map((label) => [names.get(label) ?? "", () => answer(label)]));
  };
  /** @param {string | undefined} label */
  const answer = (label) => {
    const isRight = names.get(label ?? "") === names.get(quiz.asked);
    Object.assign(quiz, { isOpen: false, right: quiz.right + Number(isRight), count: quiz.count + 1 });
    figure.classList.remove("asking");
    showAsked();
    const verdict = isRight ? "Right: " : label ? `No, not ${names.get(label)}. This is ` : "This is ";
    one("#lit").textContent = verdict + names.get(quiz.asked);
    one("#hint").textContent = `${quiz.right} of ${quiz.count} right`;
    offer([[quiz.waiting.length > 0 ? "Next" : "Start again", ask]]);
  };
  const isFinding = () => mode.value === "find" && quiz.isOpen;
  const start = () => {
    const isQuiz = mode.value !== "explore";
    one("#switch").hidden = isQuiz;
    figure.classList.toggle("hidden", isQuiz || toggle.checked);
    figure.classList.remove("asking");
    for (const text of all(".name")) text.setAttribute("aria-label", isQuiz ? "A part" : text.dataset.name ?? "");
    quiz.waiting = [];
    if (isQuiz) return ask();
    offer([]);
    light(undefined);
    one("#hint").textContent = HINT;
  };

  const viewport = new FigureView(one("main"), (event) => {
    const label = labelAt(event);
    if (mode.value === "explore") light(label);
    else if (isFinding() && label) answer(label);
  }, 1.6);
  viewport.show(figure);
  // A browser also reports a mouse at rest, when the page changes under it.
  let rest = "";
  document.addEventListener("pointermove", (event) => {
    const hasMoved = rest !== `${event.screenX} ${event.screenY}`;
    rest = `${event.screenX} ${event.screenY}`;
    if (hasMoved && event.pointerType === "mouse" && !viewport.isPanning && mode.value === "explore") light(labelAt(event));
  });
  one("main").addEventListener("focusin", ({ target }) => {
    if (!(target instanceof SVGElement) || !target.matches(":focus-visible")) return;
    viewport.reveal(target);
    if (mode.value === "explore" || isFinding()) light(target.dataset.label);
  });
  one("main").addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !isFinding() || !(event.target instanceof SVGElement)) return;
    event.preventDefault();
    answer(event.target.dataset.label);
  });
  one("#in").addEventListener("click", () => viewport.zoom(1.5));
  one("#out").addEventListener("click", () => viewport.zoom(1 / 1.5));
  one("#fit").addEventListener("click", () => viewport.fit());
  toggle.addEventListener("change", start);
  mode.addEventListener("change", start);
  mode.hidden = askable.length < 2;
  start();
}
