/** The side panel: a field for each key in the schema of figure files. */

import { element, one } from "./elements.js";

/**
 * @typedef {{type?: string | string[], description?: string, $ref?: string, anyOf?: Schema[], enum?: string[],
 *   oneOf?: {const: string}[]}} Schema
 * @typedef {Record<string, unknown>} Options
 */

/** The keys that come first, with what the page calls them. */
const MAIN = new Map([["label", "Names from"], ["size", "Size"], ["style", "Style"], ["title", "Title"], ["fill", "Colour by"]]);
/** These are changed on the figure itself, or have no use here. */
const LEFT_OUT = "version input output figure panel grid labels add rule layer keep tolerance pixel_budget".split(" ");
const OF_PROPERTIES = "label fill radius detail short priority facet group order key mark hold_by".split(" ");
const SUGGESTED = new Map([
  ["size", ["85mm", "120mm", "170mm", "170x230mm", "1280x720"]],
  ["style", ["atlas", "anatomy", "news", "journal", "mono", "dark", "patent", "balloons"]],
  ["base", ["land", "countries", "none"]],
  ["dpi", ["150", "300", "600"]],
]);
/** For these, a list says more than a field to type in. */
const CHOSEN_FROM_A_LIST = ["label", "fill", "style", "size"];

/** @param {unknown} value */
const asText = (value) => (value === undefined ? "" : typeof value === "object" ? JSON.stringify(value) : String(value));

/** @param {string} text A list is typed as in JSON. */
const asValue = (text) => {
  try {
    return text.startsWith("[") ? JSON.parse(text) : text || null;
  } catch {
    return text;
  }
};

/**
 * Makes the fields, and gives a function that fills them.
 * @param {{properties: Record<string, Schema>, $defs: Record<string, Schema>}} schema
 * @param {(options: Options) => void} set
 */
export const optionFields = (schema, set) => {
  const keys = [...MAIN.keys(), ...Object.keys(schema.properties).filter((key) => !MAIN.has(key) && !LEFT_OUT.includes(key))];
  const fields = keys.map((key) => {
    const { type, anyOf, description = "" } = schema.properties[key];
    const defined = schema.$defs[anyOf?.[0].$ref?.split("/").pop() ?? ""];
    const words = defined?.enum ?? defined?.oneOf?.map((word) => word.const);
    const isNumber = ["number", "integer"].includes(type?.[0] ?? "");
    const list = element("datalist", { id: `list-${key}` });
    const isListed = words || (CHOSEN_FROM_A_LIST.includes(key) && key !== "size");
    /** @type {HTMLSelectElement | HTMLInputElement} */
    const field = isListed ? element("select", {}) : element("input", { type: type === "boolean" ? "checkbox" : "text", autocomplete: "off" });
    field.setAttribute("list", list.id);
    let isTyped = false;
    field.addEventListener("input", () => (isTyped = field.type === "text"));
    field.addEventListener("change", () => {
      isTyped = false;
      const text = field.value.trim();
      if (field instanceof HTMLInputElement && field.type === "checkbox") set({ [key]: field.checked || null });
      else set({ [key]: isNumber && text && Number.isFinite(Number(text)) ? Number(text) : asValue(text) });
    });
    const name = MAIN.get(key) ?? key[0].toUpperCase() + key.slice(1).replaceAll("_", " ");
    const caption = element("span", { id: `name-${key}` }, name);
    field.setAttribute("aria-labelledby", caption.id);
    one(MAIN.has(key) ? "#main-options" : "#more-options").append(element("label", { title: description }, caption, field, list));

    return (/** @type {Options} */ options, /** @type {Options} */ chosen, /** @type {string[]} */ properties) => {
      const value = asText(options[key]);
      const offered = words ?? (OF_PROPERTIES.includes(key) ? properties : SUGGESTED.get(key) ?? []);
      const usual = asText(chosen[key]);
      if (field instanceof HTMLSelectElement) {
        const open = key === "fill" ? "Nothing" : usual ? `Automatic (${usual})` : "Automatic";
        field.replaceChildren(...[...new Set(["", ...offered, value])].map((word) => element("option", { value: word }, word || open)));
        field.disabled = field.length === 1;
      } else {
        list.replaceChildren(...offered.map((word) => element("option", { value: word })));
        Object.assign(field, { checked: options[key] === true, placeholder: usual });
      }
      if (!isTyped) field.value = value;
    };
  });
  return (/** @type {Options} */ options, /** @type {Options} */ chosen, /** @type {string[]} */ properties) => {
    for (const fill of fields) fill(options, chosen, properties);
  };
};

const PLACEMENTS = new Map([["near", "In place"], ["contour", "Around it"], ["boundary", "At the sides"], ["mixed", "Inside and at the sides"]]);

/**
 * Offers the best figure in each placement, the best first. It stops once `choice` gives undefined.
 * @param {(placement: string) => Promise<{score: number, leftOut: number, png: string} | null | undefined>} choice
 * @param {unknown} current
 * @param {(options: Options) => void} set
 */
export const offerPlacements = async (choice, current, set) => {
  const box = one("#choices div");
  box.replaceChildren();
  for (const [placement, name] of PLACEMENTS) {
    const found = await choice(placement);
    if (found === undefined) return;
    if (!found) continue;
    const picture = element("img", { src: `data:image/png;base64,${found.png}`, alt: "" });
    const remark = element("small", {}, found.leftOut > 0 ? `${found.leftOut} left out` : "all names");
    const button = element("button", { value: placement }, picture, name, remark);
    button.setAttribute("aria-pressed", String(placement === current));
    button.dataset.score = String(found.score);
    button.addEventListener("click", () => {
      for (const other of box.children) other.setAttribute("aria-pressed", String(other === button));
      set({ placement, auto: true });
    });
    box.insertBefore(button, [...box.querySelectorAll("button")].find((other) => Number(other.dataset.score) > found.score) ?? null);
  }
};
