export const STYLE = `
@page { margin: 15mm 14mm; @bottom-right { content: counter(page) ' / ' counter(pages); color: #565f71; font: 8pt system-ui, sans-serif; } }
* { box-sizing: border-box; margin: 0; -webkit-print-color-adjust: exact; print-color-adjust: exact; }
html { color-scheme: light; background: #f3f4f7; }
body { color: #181c25; font: 14px/1.45 Inter, system-ui, sans-serif; overflow-wrap: anywhere; }
main { max-width: 880px; margin: 24px auto; padding: 36px 44px; border: 1px solid #dfe2e9; border-radius: 10px; background: white; }
main > * + *, section > * + * { margin-top: 0.9em; }
section { margin-top: 2.4em; }
h1 { font-size: 1.9em; line-height: 1.2; }
h2 { padding-bottom: 0.3em; border-bottom: 2px solid #181c25; font-size: 1.3em; }
a { color: inherit; }
ul { padding-left: 1.2em; }
code { font: 0.92em ui-monospace, 'DejaVu Sans Mono', Consolas, monospace; }
table { width: 100%; border-collapse: collapse; }
caption, figcaption { font-weight: 600; text-align: left; }
th, td { padding: 0.32em 0.5em; border-bottom: 1px solid #dfe2e9; font-weight: 400; text-align: left; vertical-align: top; }
tr > :first-child { padding-left: 0; }
tr > :last-child { padding-right: 0; }
thead th, dt, .small, .advice, .legend, .pose th { color: #565f71; }
thead th, .small, .legend { font-size: 0.87em; }
.number { font-variant-numeric: tabular-nums; text-align: right; white-space: nowrap; }
.doubt { color: #8a5200; font-weight: 600; white-space: normal; }
.pose { margin-bottom: 0.3em; table-layout: fixed; }
.pose tr > :first-child { width: 4.6em; white-space: nowrap; }
.pose .doubt { font-size: 0.87em; }
.files th { width: 46%; }
.aside { display: block; }
.badge { padding: 0.1em 0.65em; border: 1px solid; border-radius: 1em; font-size: 0.82rem; font-weight: 600; white-space: nowrap; }
h2 .badge { vertical-align: 0.15em; }
.good { background: #e3f5eb; color: #0f7040; }
.weak, .stale { background: #fdf1da; color: #8a5200; }
.simulated { background: #e8ecfd; color: #3451d1; }
.finding { padding: 0.45em 0.8em; border-left: 3px solid #b9bfcc; background: #f3f4f7; }
.finding.warning { border-color: #b87400; background: #fdf1da; }
.finding + .finding { margin-top: 0.4em; }
.metrics { display: grid; grid-template-columns: repeat(auto-fill, minmax(9.5em, 1fr)); gap: 0.4em 1em; }
.metrics dt { font-size: 0.87em; }
.metrics dd { font-weight: 600; }
.facts { display: grid; grid-template-columns: max-content 1fr; gap: 0.1em 1em; }
.pair, .plots { display: grid; grid-template-columns: 1fr 1fr; gap: 0.9em 1.2em; }
.moment { margin-left: 13%; color: #565f71; font-size: 0.87em; }
.legend { display: flex; flex-wrap: wrap; gap: 0 1.2em; }
.legend i { display: inline-block; width: 0.7em; height: 0.7em; margin-right: 0.35em; border-radius: 50%; }
svg { display: block; width: 100%; }
text { fill: #565f71; font-size: 9.5px; text-anchor: middle; }
text.end { text-anchor: end; }
.grid { stroke: #e6e8ee; stroke-width: 0.7; }
.frame { fill: none; stroke: #b9bfcc; stroke-width: 0.7; }
.line { fill: none; stroke-width: 1.3; stroke-linecap: round; stroke-linejoin: round; }
.dots { stroke-linecap: round; opacity: 0.7; }
figure, tr, .whole, .finding, .metrics, .facts { break-inside: avoid; }
h2, h2 + .small, caption { break-after: avoid; }
@media print {
  html { background: none; font-size: 12px; }
  body { font-size: 9pt; }
  main { max-width: none; margin: 0; padding: 0; border: 0; }
  th, td { padding-block: 0.16em; }
  section { margin-top: 1.8em; }
  a { text-decoration: none; }
}
@media screen and (max-width: 700px) {
  main { margin: 0; padding: 16px; }
  .pair, .plots { grid-template-columns: 1fr; }
  .number { white-space: normal; }
}
`;
