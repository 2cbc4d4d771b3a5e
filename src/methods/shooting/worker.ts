// The program of a thread that flies whole legs, which the build embeds as text.
import type { Port } from "../../platform/platform.js";
import { serve, task } from "../../runtime/workers/serve.js";
import { FLY, flyTogether } from "./legs.js";

declare const port: Port;

serve(port, [
  task(FLY, async (evaluator, { leg, settings }) => {
    evaluator.guesses.put(leg.guess);
    const sweeps = flyTogether(evaluator, [leg], settings);
    while (!(await sweeps.next()).done);
    return leg;
  }),
]);
