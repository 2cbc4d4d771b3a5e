import { html } from "./dom.js";

const STYLE = `
:root { color-scheme: light; font: 16px/1.45 system-ui, sans-serif; color: #1c2430; background: #f3f5f8; }
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 1rem; max-width: 72rem; overflow-wrap: anywhere; }
h1, h2 { font-size: 1.4rem; margin: 0.4rem 0; }
h3 { font-size: 1rem; margin: 0 0 0.5rem; }
.columns { display: grid; gap: 1rem; grid-template-columns: repeat(auto-fit, minmax(min(100%, 25rem), 1fr)); align-items: start; }
.stack { display: contents; } .tall { grid-row: span 2; }
.card { background: #fff; border: 1px solid #d8dde6; border-radius: 8px; padding: 0.8rem; min-width: 0; }
.notice { padding: 0.5rem 0.8rem; border-radius: 6px; margin: 0.6rem 0; background: #fff4d6; }
.notice:empty { display: none; }
.good { background: #e0f3e6; } .bad { background: #fde3e1; font-weight: 600; }
dl { display: flex; flex-wrap: wrap; gap: 0.5rem 1.6rem; margin: 0.8rem 0; }
dt, small { font-size: 0.8rem; color: #4d5868; } dd { margin: 0; font-weight: 600; }
canvas, svg { display: block; width: 100%; }
canvas { aspect-ratio: 1; max-height: 70vh; object-fit: contain; touch-action: pan-y; }
.corner { float: right; } .corner button { min-height: 1.8rem; padding: 0 0.6rem; font-size: 0.8rem; }
.drawing { display: flex; flex-wrap: wrap; gap: 0.4rem 0.9rem; align-items: center; justify-content: center; font-size: 1.5rem; }
.drawing img { max-width: 100%; }
.row { display: flex; flex-wrap: wrap; gap: 0.6rem; align-items: center; margin-top: 0.6rem; }
.spread { justify-content: space-between; } .spread .row { margin: 0; overflow-wrap: normal; }
.row input[type=range] { flex: 1 1 8rem; }
button, select, input { font: inherit; max-width: 100%; }
button { padding: 0.4rem 0.9rem; min-height: 2.5rem; border: 1px solid #8894a6; border-radius: 6px; background: #fff; cursor: pointer; }
button:disabled { cursor: default; }
:focus-visible { outline: 3px solid #2563c9; outline-offset: 2px; }`;

export function addStyle(): void {
  document.head.append(html("style", {}, STYLE));
}
