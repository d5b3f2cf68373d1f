// Draw paths that the library computed when the report was built. Positions run from 0 to 1000.
document.querySelectorAll("script.paths").forEach((script) => {
  const data = JSON.parse(script.textContent);
  const still = script.parentElement.querySelector(".still");
  const root = document.createElement("div");
  root.className = "explorer";
  root.innerHTML = `
    <div class="controls">
      <label>Method <select name="method"></select></label>
      <label>Step <select name="step"></select></label>
      <span>Click a start, or use the arrow keys.</span>
    </div>
    <div class="stage"><img>
      <svg viewBox="0 0 1000 1000" preserveAspectRatio="none" tabindex="0" role="application"
           aria-label="Start of the run. Move it with the arrow keys.">
        <path class="good" stroke="#555" stroke-width="3"/><path class="bad" stroke="#999" stroke-width="1"/>
        <path class="line" stroke-width="2"/><path class="dots" stroke-width="6"/>
        <path class="start" stroke-width="13"/>
      </svg>
    </div>
    <output aria-live="polite"></output>`;
  const find = (selector) => root.querySelector(selector);
  const [method, step] = root.querySelectorAll("select");
  const svg = find("svg");
  const [left, bottom, width, height] = data.box.map((share) => `${100 * share}%`);
  Object.assign(svg.style, { left, bottom, width, height });
  Object.assign(find("img"), { src: data.backdrop, alt: "Contours of the log-likelihood, with a star at the maximum" });
  let start = data.first;

  const dots = (points) => points.map(([x, y]) => `M${x} ${y}h0`).join("");
  const crosses = (points) => points.map(([x, y]) => `M${x - 3} ${y - 6}l6 12m0 -12l-6 12`).join("");

  function draw() {
    const choice = data.choices.find((each) => each.method === method.value && each.step === step.value);
    const [status, iterations, flat] = choice.runs[start];
    const path = Array.from({ length: flat.length / 2 }, (_, k) => flat.slice(2 * k, 2 * k + 2));
    const good = data.starts.filter((_, k) => choice.runs[k][0] === "converged");
    find(".good").setAttribute("d", dots(good));
    find(".bad").setAttribute("d", crosses(data.starts.filter((place) => !good.includes(place))));
    for (const [part, shape] of [[".line", `M${flat.join(" ")}`], [".dots", dots(path)], [".start", dots([path[0]])]]) {
      find(part).setAttribute("d", shape);
      find(part).setAttribute("stroke", choice.colour);
    }
    find("output").textContent =
      `From (${data.labels[start]}): ${status} after ${iterations} iteration${iterations === 1 ? "" : "s"}. ` +
      `${good.length} of the ${data.starts.length} starts converge; a cross marks one that does not.`;
  }

  function offerSteps() {
    const offered = data.choices.filter((each) => each.method === method.value);
    step.replaceChildren(...offered.map((each) => new Option(each.step)));
    draw();
  }

  method.append(...[...new Set(data.choices.map((each) => each.method))].map((name) => new Option(name)));
  method.addEventListener("change", offerSteps);
  step.addEventListener("change", draw);
  svg.addEventListener("click", (event) => {
    const box = svg.getBoundingClientRect();
    const x = (1000 * (event.clientX - box.left)) / box.width;
    const y = (1000 * (event.clientY - box.top)) / box.height;
    const distances = data.starts.map(([u, v]) => Math.hypot(u - x, v - y));
    start = distances.indexOf(Math.min(...distances));
    draw();
  });
  svg.addEventListener("keydown", (event) => {
    const move = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    if (!move) return;
    event.preventDefault();
    const column = (start % data.side) + move[0];
    const next = start + move[0] + move[1] * data.side;
    if (column >= 0 && column < data.side && data.starts[next]) start = next;
    draw();
  });
  offerSteps();
  still.hidden = true;
  still.after(root);
});
