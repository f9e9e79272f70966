const figures = JSON.parse(document.getElementById("figures").textContent);
const config = {
  responsive: true,
  displaylogo: false,
  modeBarButtons: [["toImage", "zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "autoScale2d"]],
};
for (const place of document.querySelectorAll("[data-figure]")) {
  const figure = figures[place.dataset.figure];
  // When the window is resized, Plotly forgets a figure's height and takes that of its element.
  place.style.height = `${figure.layout.height}px`;
  Plotly.newPlot(place, { ...figure, config });
}
