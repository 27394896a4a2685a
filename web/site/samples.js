/** The samples of the site, each with its files. The first is shown to a newcomer. */

/** @param {string} keys */
const figure = (keys) => new File([`version = 1\nauto = true\ndpi = 300\noutput = "labeled.pdf"\n${keys.replace(/^ +/gm, "")}\n`], "figure.toml");

/** @type {Map<string, (string | File)[]>} */
export const SAMPLES = new Map([
  ["A drawing", ["animal-cell.svg"]],
  ["Two drawings, compared", ["plant-cell.svg", "animal-cell.svg"]],
  ["A micrograph", ["cell-channels.tif"]],
  ["A map of states", ["states.geojson"]],
  ["Places from a table", ["capitals.csv"]],
  ["A map of data", ["states.topojson", "engineers.csv", figure(`input = "states.topojson"
    size = "170mm"
    join = "engineers.csv"
    on = "id=fips"
    fill = "per_thousand"
    legend = "Engineers per 1,000"`)]],
  ["A locator map", ["derna.csv", figure(`input = "derna.csv"
    size = "85mm"
    style = "news"
    title = "Derna"
    locator = true
    scale_bar = true`)]],
]);
