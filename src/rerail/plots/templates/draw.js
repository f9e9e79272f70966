const figures = JSON.parse(document.getElementById("figures").textContent);
const config = {
  responsive: true,
  displaylogo: false,
  modeBarButtons: [["toImage", "zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "autoScale2d"]],
};
for (const place of document.querySelectorAll("[data-figure]")) {
  Plotly.newPlot(place, { ...figures[place.dataset.figure], config });
}
