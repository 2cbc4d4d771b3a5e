import { knownOptions } from "../checks.js";
import { type ReportOptions, viewDataOf } from "./data.js";
import type { PathResult } from "./specifics.js";
import type { ViewData } from "./view-data.js";
import { script } from "../generated/report-script.js";

/** The page may load nothing, and run only what it holds. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

/**
 * A result as one HTML page that works offline: the structure in motion, the energy profile, the convergence and the
 * key figures.
 */
export function writeReport(result: PathResult, options: ReportOptions = {}): string {
  knownOptions(options, "writeReport", ["title", "units", "mode"]);
  return pageOf(viewDataOf(result, options));
}

export function pageOf(view: ViewData): string {
  // Users' text reaches the page only in here, where it cannot close the element, and the views set it as text.
  const data = JSON.stringify(view).replaceAll("<", "\\u003c");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>birkhoff report</title>
</head>
<body>
<main></main>
<noscript>${view.converged ? "The run converged." : "The run did not converge."} The rest of this report needs JavaScript.</noscript>
<script type="application/json" id="data">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}
