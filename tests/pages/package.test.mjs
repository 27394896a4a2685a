/** The npm package in Node, beside the command. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { draw } from "../../web/dist/index.js";

const OUTLABEL = process.env.OUTLABEL ?? "target/debug/outlabel";

for (const [file, size] of [["countries.geojson", "170mm"], ["capitals.csv", "120mm"], ["animal-cell.svg", "85mm"]]) {
  test(`${file} has the pixels that the command gives it`, async () => {
    const path = `samples/data/${file}`;
    const drawing = await draw({ input: file, size }, { [file]: readFileSync(path) });
    const expected = execFileSync(OUTLABEL, ["draw", path, "--size", size, "--format", "png", "-o", "-"], { stdio: "pipe" });
    assert.ok(expected.equals(drawing.encode("png")));
    assert.ok(drawing.layout.labels.length > 5);
  });
}

test("a mistake is an error with its remedy, and no file outlives its call", async () => {
  const files = { "a.csv": "name,lon,lat\nA,1,50\nB,5,52" };
  await assert.rejects(draw({ input: "a.csv", titel: "T" }, files), /did you mean `title`/);
  await assert.rejects(draw({ input: "a.csv" }), /a\.csv: this file was not given/);
});

test("all of it is at most 5 MB when gzipped", () => {
  const entries = readdirSync("web/dist", { recursive: true }).filter((name) => /\.\w+$/.test(name));
  assert.ok(entries.reduce((sum, name) => sum + gzipSync(readFileSync(`web/dist/${name}`)).length, 0) <= 5_000_000);
});
