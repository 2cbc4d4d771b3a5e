// The script of a report. scripts/build.js bundles it into text.
import type { ViewData } from "../view-data.js";
import { addStyle } from "./style.js";
import { resultView } from "./result.js";

const data: ViewData = JSON.parse(document.getElementById("data")?.textContent ?? "");
addStyle();
document.title = data.title;
document.querySelector("main")?.append(resultView(data, "h1"));
