import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: "#saver", replacement: source("runtime/checkpoint/saver.ts") },
      { find: "#platform", replacement: source("node/platform.ts") },
      { find: /^birkhoff$/, replacement: source("index.ts") },
      { find: /^birkhoff\/(.+)$/, replacement: source("$1/index.ts") },
    ],
  },
  test: {
    testTimeout: 240_000,
    hookTimeout: 240_000,
    maxWorkers: 2,
    projects: [
      {
        extends: true,
        test: { name: "unit", isolate: false, include: ["test/**/*.test.ts"], exclude: ["test/peers/**"] },
      },
      { extends: true, test: { name: "peers", include: ["test/peers/**/*.test.ts"] } },
    ],
  },
});
