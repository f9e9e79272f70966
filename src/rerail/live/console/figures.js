// The service draws the figures; this only puts them up.

import { call } from "./api.js";
import { $ } from "./dom.js";

const CONFIG = { responsive: true, displayModeBar: false, doubleClick: "reset" };

let track = null;
let tab = "time_distance";
let isDrawing = false;
let isOutdated = false;

export async function showTrack() {
  const figure = await call("GET", "figures/schematic");
  figure.layout.height = Math.min(figure.layout.height, Math.max(360, figure.layout.height / 2));
  figure.layout.xaxis.fixedrange = figure.layout.yaxis.fixedrange = true;
  track = figure;
  await Plotly.react($("schematic"), figure.data, figure.layout, CONFIG);
}

export function moveTrains(traces) {
  if (!track || document.hidden) return;
  const data = [...track.data.slice(0, -traces.length), ...traces];
  Plotly.react($("schematic"), data, track.layout, CONFIG);
}

// States can come faster than figures are drawn. Then only the last one is.
export async function showDiagram() {
  isOutdated = true;
  if (isDrawing) return;
  isDrawing = true;
  try {
    while (isOutdated && tab !== "trains") {
      isOutdated = false;
      const name = tab;
      const which = $("preview").checked ? "proposed" : "in_force";
      const { data, layout } = await call("GET", `figures/${name}?which=${which}`);
      if (name === tab) await Plotly.react($("diagram"), data, { ...layout, uirevision: name }, CONFIG);
    }
  } catch {
    // The stream notices a lost service, and says so.
  } finally {
    isDrawing = false;
  }
}

$("preview").addEventListener("change", showDiagram);
$("diagrams").addEventListener("click", ({ target }) => {
  if (!target.dataset.tab) return;
  tab = target.dataset.tab;
  for (const button of $("diagrams").children) button.ariaPressed = String(button === target);
  $("trains").hidden = tab !== "trains";
  $("diagram").hidden = tab === "trains";
  showDiagram();
});
