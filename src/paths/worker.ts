// The program of a worker thread. scripts/build.js bundles it into text.
import { type PotentialError, messageOf } from "../errors.js";
import { Molecule } from "../molecule/molecule.js";
import type { Port } from "../platform/platform.js";
import { followRecipe } from "../potentials/load.js";
import { Arena, kernelModule } from "../wasm/arena.js";
import { Curve } from "./curve.js";
import type { Reply, Results, Setup, Task } from "./messages.js";
import { BudgetSpent, Sampler } from "./sampler.js";
import { Space } from "./space.js";
import { LocalGeodesic } from "./trajectory/local-geodesic.js";

async function prepare({ module, recipe, structure, extras, motion }: Setup): Promise<Sampler> {
  kernelModule(module);
  const template = Object.assign(new Molecule(structure), extras);
  const sampler = new Sampler(new Space(new Arena(), template, motion), await followRecipe(recipe));
  // The main thread has evaluated the ends.
  sampler.answered = true;
  return sampler;
}

async function perform(sampler: Sampler, task: Task): Promise<Results[keyof Results]> {
  const { space } = sampler;
  const { arena } = space;
  const top = arena.top;
  const before = sampler.calls;
  try {
    if (task.kind === "evaluate") {
      sampler.budget = Infinity;
      const curve = new Curve(space, task.blame.length);
      curve.points.set(task.points);
      await sampler.evaluate(curve, 0, curve.nodes, (index) => task.blame[index]);
      return curve.answers.toArray();
    }
    sampler.budget = before + task.budget;
    const midpoint = await new LocalGeodesic(sampler, task.settings).midpoint(
      task.start,
      task.end,
      task.node,
    );
    return { midpoint, calls: sampler.calls - before };
  } catch (error) {
    if (error instanceof BudgetSpent) return { calls: sampler.calls - before };
    throw error;
  } finally {
    arena.top = top;
  }
}

/** Takes a `Setup`, then answers one `Task` at a time. */
export function serve(port: Port): void {
  let sampler: Promise<Sampler> | undefined;
  port.listen(async (message) => {
    if (!sampler) {
      // The first task reports a failure to set up.
      (sampler = prepare(message as Setup)).catch(() => {});
      return;
    }
    try {
      const result = await perform(await sampler, message as Task);
      port.post(
        { result } satisfies Reply,
        result instanceof Float64Array ? [result.buffer as ArrayBuffer] : [],
      );
    } catch (error) {
      const { name, node } = Object(error) as PotentialError;
      port.post({ error: { name, message: messageOf(error), node } } satisfies Reply);
    }
  });
}
