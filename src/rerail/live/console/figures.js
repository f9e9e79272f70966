// The service draws the figures; this only puts them up.

import { call } from "./api.js";
import { $ } from "./dom.js";

const CONFIG = { responsive: true, displayModeBar: false, doubleClick: "reset" };

let track = null;
let tab = "time_distance";
let isDrawing = false;
let isOutdated = false;

// When the window is resized, Plotly forgets a figure's height and takes that of its element.
function draw(place, data, layout) {
  place.style.height = `${layout.height}px`;
  return Plotly.react(place, data, { ...layout }, CONFIG);
}

export async function showTrack() {
  const figure = await call("GET", "figures/schematic");
  figure.layout.height = Math.min(figure.layout.height, Math.max(420, Math.round(figure.layout.height / 2)));
  figure.layout.xaxis.fixedrange = figure.layout.yaxis.fixedrange = true;
  track = figure;
  await draw($("schematic"), figure.data, figure.layout);
}

export function moveTrains(traces) {
  if (!track || document.hidden) return;
  const data = [...track.data.slice(0, -traces.length), ...traces];
  draw($("schematic"), data, track.layout);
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
      if (name === tab) await draw($("diagram"), data, { ...layout, uirevision: name });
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
