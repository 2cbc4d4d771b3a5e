// JavaScript functions carry no parameter list or docstring, so these helpers work on metadata attached to them.
import { show } from "../checks.js";
import { InputError } from "../errors.js";
import { GoogleDocArgumentInjector } from "./google-docs.js";

/** One with a `default` is a keyword argument. The name "**kwargs" stands for any others. */
export interface Parameter {
  name: string;
  default?: unknown;
}

export interface Signature {
  parameters: Parameter[];
  doc: string;
}

type Callable = ((...args: never[]) => unknown) | (abstract new (...args: never[]) => unknown);
type ArgumentsOf<F> = F extends (...args: infer A) => unknown
  ? A
  : F extends abstract new (...args: infer A) => unknown
    ? A
    : never;

const signatures = new WeakMap<object, Signature>();

/** Attaches a signature to a function or class, and returns it. */
export function withSignature<F extends Callable>(
  target: F,
  { parameters = [], doc = "" }: { parameters?: (string | Parameter)[]; doc?: string },
): F {
  signatures.set(target, {
    parameters: parameters.map((one) => (typeof one === "string" ? { name: one } : one)),
    doc,
  });
  return target;
}

export function signatureOf(target: Callable): Signature {
  const { doc = "", parameters = [] } = signatures.get(target) ?? {};
  return { doc, parameters: [...parameters] };
}

function required(source: Callable): Signature {
  if (signatures.has(source)) return signatureOf(source);
  throw new InputError(
    `${source?.name || show(source)} has no signature to pass on. Give it one with withSignature.`,
  );
}

/** The docstring with an entry for each parameter: the injected one, or else its own, or else the source's. */
function documented(
  doc: string,
  parameters: Parameter[],
  source: string,
  injected: Record<string, string> = {},
): string {
  const [own, theirs] = [doc, source].map((text) => new GoogleDocArgumentInjector(text));
  const entry = (name: string) =>
    Object.hasOwn(injected, name)
      ? `${name} ${injected[name]}`
      : (own.args.get(name) ?? theirs.args.get(name));
  own.args = new Map(
    parameters.flatMap(({ name }) => [entry(name) ?? []].flat().map((text) => [name, text] as const)),
  );
  return own.newDocstring();
}

export interface ArgsFromOptions {
  only?: string[];
  allexcept?: string[];
  injectKwargs?: Record<string, unknown>;
  /** By name, as "(type): description". */
  injectDocs?: Record<string, string>;
  /** Also take the original's name and docstring. Default: if the parameters are unchanged. */
  wraps?: boolean;
  updateDocstringArgs?: boolean;
}

/** Returns a decorator that gives a function the original's parameters; without options, their types too. */
export function argsFrom<F extends Callable>(
  original: F,
): <R>(decorated: (...args: ArgumentsOf<F>) => R) => (...args: ArgumentsOf<F>) => R;
export function argsFrom(
  original: Callable,
  options: ArgsFromOptions,
): <G extends Callable>(decorated: G) => G;
export function argsFrom(
  original: Callable,
  options: ArgsFromOptions = {},
): <G extends Callable>(decorated: G) => G {
  const {
    only,
    allexcept,
    injectKwargs,
    injectDocs,
    wraps = !(only || allexcept || injectKwargs),
    updateDocstringArgs,
  } = options;
  const source = required(original);
  if (only && allexcept) throw new InputError("argsFrom takes only or allexcept, not both.");
  const unknown = (only ?? allexcept)?.find((name) => !source.parameters.some((one) => one.name === name));
  if (unknown !== undefined) throw new InputError(`${original.name} has no parameter ${show(unknown)}.`);
  const kept = source.parameters.filter(({ name }) => only?.includes(name) ?? !allexcept?.includes(name));
  const parameters = [
    ...kept,
    ...Object.entries(injectKwargs ?? {}).map(([name, value]) => ({ name, default: value })),
  ];
  return (decorated) => {
    const doc = wraps ? source.doc : signatureOf(decorated).doc;
    if (wraps) Object.defineProperty(decorated, "name", { value: original.name });
    return withSignature(decorated, {
      parameters,
      doc:
        injectDocs || updateDocstringArgs
          ? documented(doc, parameters, updateDocstringArgs ? source.doc : "", injectDocs)
          : doc,
    });
  };
}

/** Returns a decorator that puts the reference's keyword arguments in place of a function's "**kwargs". */
export function kwargsFrom(
  reference: Callable,
  { modDocs = true }: { modDocs?: boolean } = {},
): <G extends Callable>(decorated: G) => G {
  const source = required(reference);
  return (decorated) => {
    const { parameters: all, doc } = signatureOf(decorated);
    const own = all.filter(({ name }) => !name.startsWith("**"));
    const parameters = [
      ...own,
      ...source.parameters.filter((one) => "default" in one && !own.some(({ name }) => name === one.name)),
    ];
    return withSignature(decorated, {
      parameters,
      doc: modDocs ? documented(doc, parameters, source.doc) : doc,
    });
  };
}

/** Gives a method the docstring of the one that it overrides. */
export class DocInherit<F extends Callable> {
  constructor(readonly method: F) {}

  /** Finds the overridden method above `owner`, by default the instance's class. Returns the method, bound. */
  getWithInst(instance: object, owner: { prototype: object } = instance.constructor): F {
    return withSignature(
      Function.prototype.bind.call(this.method, instance) as F,
      signatureOf(docInherit(owner, this.method.name)),
    );
  }

  /** @throws InputError if there is no `source`. */
  useParentDoc<G extends Callable>(method: G, source: Callable | undefined): G {
    if (!source)
      throw new InputError(`No superclass has a documented method ${method.name} to inherit from.`);
    return withSignature(method, { ...signatureOf(method), doc: signatureOf(source).doc });
  }
}

/** Gives a class's method the docstring of the nearest documented one that it overrides, and returns the method. */
export function docInherit(owner: { prototype: object }, name: string): Callable {
  const method: Callable = Reflect.get(owner.prototype, name);
  if (typeof method !== "function") throw new InputError(`The class has no method ${show(name)}.`);
  let above = Object.getPrototypeOf(owner.prototype);
  while (above && !signatures.get(above[name])?.doc) above = Object.getPrototypeOf(above);
  return new DocInherit(method).useParentDoc(method, above?.[name]);
}
