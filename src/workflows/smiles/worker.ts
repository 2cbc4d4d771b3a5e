// The program of a thread that makes whole attempts, which the build embeds as text.
import type { Port } from "../../platform/platform.js";
import { serve, task } from "../../runtime/workers/serve.js";
import { ATTEMPT, attempt, packTrial } from "./attempt.js";

declare const port: Port;

serve(port, [task(ATTEMPT, async ({ potential }, plan) => packTrial(await attempt(plan, { potential })))]);
