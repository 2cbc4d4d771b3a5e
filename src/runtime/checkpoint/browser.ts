// What `#saver` in package.json picks for a browser, whose bundle then holds nothing of checkpoints.
import { noFiles } from "../../platform/browser.js";

export class Saver {
  constructor(path: string) {
    throw noFiles(path);
  }
}
