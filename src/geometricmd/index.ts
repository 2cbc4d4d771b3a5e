// GeometricMD's four modules, under its own names and with its positional arguments.
export * as curve_shorten from "./curve-shorten.js";
export * as curve_shorten_pbc from "./curve-shorten-pbc.js";
export * as geometry from "./geometry.js";
export * as geometry_pbc from "./geometry-pbc.js";
