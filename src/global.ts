// What a script tag puts in the global `birkhoff`.
export * as geometricmd from "./geometricmd/index.js";
export * from "./index.js";
