// Makes a potential from its spec.
import { show } from "../checks.js";
import type { ConstraintSpec } from "../constraints/specs.js";
import { InputError } from "../errors.js";
import type { Fitted, Spec } from "./calculator.js";
import type { Context, Definition } from "./definition.js";
import type { Potential } from "./potential.js";
import * as registry from "./registry.js";

/** The built-in potentials, in the order of their names in the registry. */
export function builtInDefinitions(): Definition[] {
  return Object.values(registry);
}

/**
 * The definition and the settings of the potential at the bottom of a spec.
 * @throws InputError if the spec names none of the `definitions`.
 */
export function baseOf(
  spec: Fitted,
  definitions = builtInDefinitions(),
): { definition: Definition; settings: never } {
  if (spec?.restraints) return baseOf(spec.over as Spec, definitions);
  const [name, ...others] = Object.keys(spec ?? {});
  const definition = definitions.find((one) => one.name === name);
  if (definition && others.length === 0) return { definition, settings: spec[name] as never };
  throw new InputError(
    `The potential ${show(JSON.stringify(spec))} must have one key, which is one of ${definitions.map((one) => one.name).join(", ")}; or the two keys restraints and over.`,
  );
}

/** @param extra Settings that replace those of the potential at the bottom, such as a charge. */
export async function potentialOf(
  spec: Spec,
  context: Context,
  definitions?: Definition[],
  extra: object = {},
): Promise<Potential> {
  const { definition, settings } = baseOf(spec, definitions);
  if (spec.restraints)
    return (await import("./restraints.js")).restrainedBySpecs(
      await potentialOf(spec.over as Spec, context, definitions, extra),
      spec.restraints as ConstraintSpec[],
    );
  return definition.create({ ...(settings as object), ...extra } as never, context);
}
