import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["web/dist"] },
  js.configs.recommended,
  { files: ["src/editor/**/*.js", "web/**/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["src/render/**/*.js", "src/golden/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["web/**/*.mjs", "tests/**/*.mjs"], languageOptions: { globals: globals.node } },
];
