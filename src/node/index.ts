export { type Checkpoint, readCheckpoint } from "./checkpoints.js";
export { readStructures, writeStructures } from "./structures.js";
export { type XtbOptions, xtb } from "./xtb.js";
export { type IpiOptions, type IpiPotential, ipi } from "./ipi/server.js";
export { type Drive, type DriveOptions, driveIpi } from "./ipi/drive.js";
export type { Screening, ScreenOptions } from "./screen/options.js";
export type { ScreenProgress } from "../options/services.js";
export { screenReactions } from "./screen/screen.js";
