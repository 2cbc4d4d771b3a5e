import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Each folder of src/ may import only from its own row and those below it, types included. */
const LAYERS = [
  ["cli", "playground"],
  ["node", "geometricmd"],
  ["report", "helpers"],
  ["workflows"],
  ["methods"],
  ["ends"],
  ["optimize"],
  ["runtime"],
  ["coordinates"],
  ["formats", "options"],
  ["potentials"],
  ["constraints", "symmetry", "biopolymers"],
  ["geometry"],
  ["molecule", "text"],
  ["math"],
  ["wasm", "platform"],
];

function restrict(files, folders, mayUseNode) {
  const above = {
    regex: `^(\\.\\./)+(${folders.join("|")})/`,
    message: "Imports point one way: see docs/architecture.md.",
  };
  const node = {
    regex: "^node:",
    message: "Only src/node, src/cli and src/utils/node may use Node's modules.",
  };
  return {
    files,
    rules: {
      "@typescript-eslint/no-restricted-imports": [
        "error",
        { patterns: mayUseNode ? [above] : [above, node] },
      ],
    },
  };
}

/** AssemblyScript puts decorators on functions, which no TypeScript parser takes. */
const blankDecorators = {
  preprocess: (text) => [text.replace(/^@\w+$/gm, "")],
  postprocess: (messages) => messages.flat(),
};

export default defineConfig(
  { ignores: ["**/dist/", "build/", "src/generated/"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }],
    },
  },
  { files: ["examples/as-loader/*.js"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  // A 64-bit integer literal is exact in AssemblyScript.
  { files: ["assembly/**/*.ts"], processor: blankDecorators, rules: { "no-loss-of-precision": "off" } },
  LAYERS.flatMap((row, depth) =>
    row.map((folder) =>
      restrict(
        [`src/${folder}/**`],
        ["utils", ...LAYERS.slice(0, depth).flat()],
        ["cli", "node"].includes(folder),
      ),
    ),
  ),
  // The search from one point serves methods that have no ends.
  restrict(
    ["src/methods/saddle/**"],
    ["utils", "ends", "barrier", "trajectory", ...LAYERS.slice(0, 4).flat()],
    false,
  ),
  restrict(["src/utils/*.ts"], ["cli", "node"], false),
  {
    files: ["src/**"],
    ignores: ["src/wasm/**"],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector: "MemberExpression[property.name=/^(pointer|kernels|reserve)$/]",
          message: "Only src/wasm knows a pointer.",
        },
      ],
    },
  },
);
