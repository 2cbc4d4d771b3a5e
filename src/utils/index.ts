export { Categorizer, DictLike, DotDict, OrderedDotDict } from "./dicts.js";
export { ExclusiveList } from "./exclusive-list.js";
export { GoogleDocArgumentInjector, prepareDocstring } from "./google-docs.js";
export { ModifyIter, PeekIter } from "./iterators.js";
export { binomialCoefficient, ifNotNone, isColor, methodcaller, removeDirectories } from "./misc.js";
export { type Writable, printflush, progressbar, textnotify } from "./printing.js";
export { Alias, Attribute, Synonym } from "./properties.js";
export {
  DocInherit,
  type Parameter,
  type Signature,
  argsFrom,
  docInherit,
  kwargsFrom,
  signatureOf,
  withSignature,
} from "./signatures.js";
export { SortedCollection } from "./sorted-collection.js";
export { BaseTable, MarkdownTable, PrintTable } from "./tables.js";
