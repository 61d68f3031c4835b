// The fixed parts of the report. No name or metadata ever reaches its style or its script.
#pragma once

#include <string_view>

namespace klcf {

/// The colours are those of Okabe and Ito and of Paul Tol, which colour-blind readers can tell
/// apart.
inline constexpr std::size_t report_colours = 10;

inline constexpr std::string_view report_head = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>SNP clusters</title>
<style>
body { font: 14px/1.45 system-ui, sans-serif; max-width: 900px; margin: 2em auto; padding: 0 1em;
       color: #1c1c1c; background: #fff; overflow-wrap: anywhere; print-color-adjust: exact; }
h2 { margin-top: 1.8em; border-bottom: 1px solid #bbb; }
h2, h3 { break-after: avoid; }
table { border-collapse: collapse; width: 100%; }
th, td { text-align: left; vertical-align: top; padding: 3px 12px 3px 0; border-bottom: 1px solid #e4e4e4; }
th, td { overflow-wrap: break-word; max-width: 22em; }
tr, svg { break-inside: avoid; }
svg { display: block; width: 100%; font-size: 12px; }
path { fill: none; stroke: #666; }
path.far { stroke: #aaa; stroke-dasharray: 4 3; }
circle { fill: var(--c); stroke: #444; stroke-width: 0.4; }
circle.new { stroke: #000; stroke-width: 2; }
.name, .snps { text-anchor: middle; paint-order: stroke; stroke: #fff; stroke-width: 3px; }
.snps { font-size: 11px; font-weight: 600; fill: #a33; }
.more { fill: #666; }
.legend span { display: inline-block; margin-right: 1.2em; }
.legend span::before { content: "\25CF"; color: var(--c); font-size: 1.4em; margin-right: 0.2em; }
[data-c="0"] { --c: #0072b2; } [data-c="1"] { --c: #e69f00; } [data-c="2"] { --c: #009e73; }
[data-c="3"] { --c: #cc79a7; } [data-c="4"] { --c: #56b4e9; } [data-c="5"] { --c: #d55e00; }
[data-c="6"] { --c: #f0e442; } [data-c="7"] { --c: #332288; } [data-c="8"] { --c: #882255; }
[data-c="9"] { --c: #999933; } [data-c="o"] { --c: #999; } [data-c="n"] { --c: #e8e8e8; }
@media print { body { margin: 0; font-size: 11px; } select { appearance: none; border: 0; font: inherit; } }
</style></head><body>
)";

/// A dot's data-all has its colour in each choice, as one character.
inline constexpr std::string_view report_foot = R"(<script>
const choice = document.getElementById("colour");
function recolour() {
  const chosen = choice.selectedIndex;
  for (const dot of document.querySelectorAll("circle")) dot.dataset.c = dot.dataset.all[chosen];
  document.querySelectorAll(".legend").forEach((legend, i) => { legend.hidden = i !== chosen; });
}
choice.addEventListener("change", recolour);
window.addEventListener("pageshow", recolour);
</script></body></html>
)";

}  // namespace klcf
