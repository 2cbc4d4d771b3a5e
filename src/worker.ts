// The program of a worker thread, which the build embeds as text. A solver's own tasks are listed here.
import { serve, task } from "./runtime/workers/serve.js";
import { LocalGeodesic, MIDPOINT } from "./methods/trajectory/birkhoff/local-geodesic.js";
import type { Port } from "./platform/platform.js";

declare const port: Port;

serve(port, [
  task(MIDPOINT, (evaluator, { settings, start, end, node }) =>
    new LocalGeodesic(evaluator, settings).midpoint(start, end, node),
  ),
]);
