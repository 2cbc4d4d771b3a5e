export { type Checkpoint, readCheckpoint } from "./checkpoints.js";
export { readStructures, writeStructures } from "./structures.js";
