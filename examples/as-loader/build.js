// as-loader 0.7.1 needs AssemblyScript 0.18, so this package has its own compiler.
const webpack = require("webpack");

const rule = {
  test: /assembly[\\/].*\.ts$/,
  loader: "as-loader",
  options: { enable: ["simd"], runtime: "stub", noAssert: true, name: "kernels.wasm" },
};
const settings = {
  mode: "production",
  target: "node",
  context: __dirname,
  entry: "./index.js",
  module: { rules: [rule] },
  output: { publicPath: "" },
};

webpack(settings, (error, stats) => {
  if (error || stats.hasErrors()) throw error ?? new Error(stats.toString("errors-only"));
});
