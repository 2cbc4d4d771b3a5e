import type { ConstraintSpec } from "../constraints/specs.js";
import { methodOfModule } from "./adapter.js";
import type { Fitted, Method } from "./calculator.js";
import type { Definition } from "./definition.js";
import { restrainedMethod } from "./restraints.js";
import { baseOf } from "./specs.js";

/** A worker's method, from what the main thread has fitted to the job's atoms. */
export async function methodOfFitted(fitted: Fitted): Promise<Method> {
  if (fitted.module) return methodOfModule(fitted.module as string);
  if (fitted.restraints)
    return restrainedMethod(
      await methodOfFitted(fitted.over as Fitted),
      fitted.restraints as ConstraintSpec[],
    );
  const { definition, settings: data } = baseOf(fitted);
  return { open: () => (definition as Required<Definition>).open(data) };
}
