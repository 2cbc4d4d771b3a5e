export { CompressedJsonDbm } from "./compressed-json.js";
export { ReadOnlyDumb } from "./dumb.js";
export { PipedFile, fromFilepath } from "./files.js";
export { Hdf5Dbm } from "./hdf5.js";
export { recursionlimitAtleast } from "./recursion.js";
export { redirectStderr, redirectStdout } from "./redirect.js";
