// A small module of its own, for long text files. The host passes them through a window that stays in the cache.
export { capacity, startsAt, textAt, valuesAt } from "./text/window";
export { findLines } from "./text/lines";
export { scanRows } from "./text/rows";
