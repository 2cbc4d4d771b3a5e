// The program of a thread that makes whole attempts, which the build embeds as text.
import type { Port } from "../../platform/platform.js";
import { JobGroup } from "../../runtime/job-group.js";
import { serve, task } from "../../runtime/workers/serve.js";
import { ATTEMPT, attempt, packTrial } from "./attempt.js";

declare const port: Port;

serve(port, [
  task(ATTEMPT, async ({ method }, plan) => {
    // The reaction's first job, which checks the forces, runs on the main thread.
    const group = Object.assign(new JobGroup({}), { jobs: 1, method: Promise.resolve(method) });
    return packTrial(await attempt(plan, group));
  }),
]);
