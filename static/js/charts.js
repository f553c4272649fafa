// Draws each [data-chart] from the Plotly figure that it holds as JSON.

const style = getComputedStyle(document.body);
const config = {
  responsive: true,
  displaylogo: false,
  showSendToCloud: false,
  showTips: false,
  modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
  doubleClick: "reset",
};

function withColours(key, value) {
  const name = key.endsWith("color") && /^var\((--[\w-]+)\)$/.exec(value)?.[1];
  return name ? style.getPropertyValue(name).trim() : value;
}

function drawAll() {
  for (const source of document.querySelectorAll("[data-chart] > script")) {
    const { data, layout } = JSON.parse(source.textContent, withColours);
    const chart = source.parentElement;
    source.remove();
    layout.font.family = style.fontFamily;
    chart.style.blockSize = `${layout.height}px`;
    Plotly.newPlot(chart, data, layout, config);
  }
}

drawAll();
document.body.addEventListener("htmx:afterSwap", drawAll);
document.body.addEventListener("htmx:beforeCleanupElement", ({ target }) => target.matches?.("[data-chart]") && Plotly.purge(target));
