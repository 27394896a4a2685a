/** Prints the keys of a figure file as a TypeScript interface: `node web/keys.mjs < docs/figure.schema.json`. */

import { text } from "node:stream/consumers";

/**
 * @typedef {{$ref?: string, anyOf?: Schema[], oneOf?: Schema[], enum?: string[], const?: string, type?: string | string[],
 *   items?: Schema, properties?: Record<string, Schema>, additionalProperties?: Schema | boolean, description?: string}} Schema
 */

/** @type {Schema & {$defs: Record<string, Schema>}} */
const root = JSON.parse(await text(process.stdin));

/** @type {(schema: Schema) => string} */
const typeOf = (schema) => {
  const options = schema.anyOf ?? schema.oneOf;
  if (schema.$ref) return schema.$ref === "#" ? "Keys" : typeOf(root.$defs[schema.$ref.split("/")[2]]);
  if (options) return options.map(typeOf).join(" | ");
  if (schema.enum ?? schema.const) return (schema.enum ?? [schema.const]).map((word) => JSON.stringify(word)).join(" | ");
  if (Array.isArray(schema.type)) return schema.type.map((type) => typeOf({ ...schema, type })).join(" | ");
  if (schema.type === "array") return `(${typeOf(schema.items ?? {})})[]`;
  if (schema.properties) {
    const field = (/** @type {[string, Schema]} */ [key, value]) => `  /** ${value.description ?? key} */\n  ${key}?: ${typeOf(value)};\n`;
    return `{\n${Object.entries(schema.properties).map(field).join("")}}`;
  }
  if (schema.type === "object") return `Record<string, ${typeOf(typeof schema.additionalProperties === "object" ? schema.additionalProperties : {})}>`;
  return schema.type === "integer" ? "number" : schema.type ?? "unknown";
};

console.log(`/** The keys of a figure file. */\nexport interface Keys ${typeOf(root)}`);
