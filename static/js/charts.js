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
    if (chart.dataset.pick) offerPoints(chart, data);
  }
}

// A clicked point is ringed and shown in #point. The address keeps it, so that it outlasts a reload.
function offerPoints(chart, traces) {
  const panel = document.getElementById("point");
  const holder = (key) => traces.find((trace) => trace.customdata.includes(key));
  function pick(key) {
    const trace = holder(key);
    if (trace) {
      const [xanchor, yanchor] = [trace.x, trace.y].map((values) => values[trace.customdata.indexOf(key)]);
      const ring = { type: "circle", xsizemode: "pixel", ysizemode: "pixel", xanchor, yanchor, x0: -14, x1: 14, y0: -14, y1: 14, line: { width: 2 } };
      Plotly.relayout(chart, { shapes: [ring] });
    }
    if (panel.dataset.shown !== key) htmx.ajax("GET", `${chart.dataset.pick}?key=${key}`, panel);
    panel.dataset.shown = key;
  }
  chart.on("plotly_click", ({ points: [{ customdata }] }) => {
    history.replaceState(null, "", `#${customdata}`);
    pick(customdata);
    if (panel.getBoundingClientRect().top > innerHeight) panel.scrollIntoView({ block: "start", behavior: "smooth" });
  });
  const first = [location.hash.slice(1), panel.dataset.start].find((key) => /^(present|\d+-\w+)$/.test(key));
  if (first) pick(first);
  document.getElementById("points")?.addEventListener("click", (event) => {
    const link = event.target.closest("a");
    if (!link) return;
    event.preventDefault();
    pick(new URL(link.href).searchParams.get("key"));
    panel.scrollIntoView({ block: "nearest" });
  });
}

drawAll();
document.body.addEventListener("htmx:afterSwap", drawAll);
document.body.addEventListener("htmx:oobAfterSwap", drawAll);
document.body.addEventListener("htmx:beforeCleanupElement", ({ target }) => target.matches?.("[data-chart]") && Plotly.purge(target));
