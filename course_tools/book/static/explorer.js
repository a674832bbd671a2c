// Draws the frames that course_lib.explorer computed when the book was built.
(() => {
  "use strict";

  const MARGIN = { left: 58, right: 14, top: 8 };

  function add(parent, tag, attributes = {}, text = "") {
    const isSvg = tag === "svg" || parent instanceof SVGElement;
    const node = isSvg
      ? document.createElementNS("http://www.w3.org/2000/svg", tag)
      : document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    node.textContent = text;
    parent.append(node);
    return node;
  }

  function stroke(parent, mark, d) {
    const path = add(parent, "path", { d, class: `curve ${mark.style}` });
    if (mark.color) path.style.setProperty("--curve", mark.color);
  }

  function pathOf(mark, grid, width, height) {
    const commands = [];
    for (const run of mark.runs) {
      let [x, y] = [0, 0];
      for (let i = 0; i < run.length; i += 2) {
        x += run[i];
        y += run[i + 1];
        const point = [(x / grid[0]) * width, (1 - y / grid[1]) * height].map((v) => v.toFixed(1));
        commands.push(mark.style === "dots" ? `M${point}h0.01` : `${i ? "L" : "M"}${point}`);
      }
    }
    return commands.join("");
  }

  function drawLabel(plot, text, place, room) {
    const label = add(plot, "text", { class: "label", "text-anchor": "middle", ...place }, text);
    if (label.getComputedTextLength() <= room) return;
    label.setAttribute("textLength", room);
    label.setAttribute("lengthAdjust", "spacingAndGlyphs");
  }

  function drawAxes(plot, panel, width, height) {
    for (const [at, text] of panel.y.ticks) {
      const y = (1 - at) * height;
      add(plot, "path", { class: "grid", d: `M0,${y}H${width}` });
      add(plot, "text", { class: "tick", x: -7, y: y + 4, "text-anchor": "end" }, text);
    }
    for (const [at, text] of panel.x.ticks) {
      const x = at * width;
      add(plot, "path", { class: "axis", d: `M${x},${height}v4` });
      if (panel.labelledBelow) continue;
      add(plot, "text", { class: "tick", x, y: height + 18, "text-anchor": "middle" }, text);
    }
    add(plot, "path", { class: "axis", d: `M0,0V${height}H${width}` });
    const turned = `translate(${13 - MARGIN.left},${height / 2}) rotate(-90)`;
    drawLabel(plot, panel.y.label, { transform: turned }, height + 36);
    if (panel.labelledBelow) return;
    drawLabel(plot, panel.x.label, { x: width / 2, y: height + 37 }, width + 2 * MARGIN.right);
  }

  function drawRule(plot, mark, width, height) {
    const [x, y] = [mark.at * width, (1 - mark.at) * height];
    const level = mark.style === "level";
    add(plot, "path", { class: "rule", d: level ? `M0,${y}H${width}` : `M${x},0V${height}` });
    const place = level
      ? { x: width - 2, y: y < 16 ? y + 14 : y - 5, "text-anchor": "end" }
      : { x: x + (mark.at > 0.7 ? -5 : 5), y: 11, "text-anchor": mark.at > 0.7 ? "end" : "start" };
    add(plot, "text", { class: "note", ...place }, mark.label);
  }

  function drawLegend(holder, marks) {
    const legend = add(holder, "div", { class: "explorer-legend" });
    for (const mark of marks.filter((m) => m.runs && m.label)) {
      const entry = add(legend, "span");
      const swatch = add(entry, "svg", { width: 26, height: 10 });
      stroke(swatch, mark, mark.style === "dots" ? "M13,5h0.01" : "M1,5H25");
      entry.append(mark.label);
    }
  }

  function drawPanel(holder, data, panel, marks) {
    const outer = holder.clientWidth;
    const width = Math.max(outer - MARGIN.left - MARGIN.right, 40);
    const tallest = data.columns > 1 || data.panels.length === 1 ? 240 : 180;
    const height = Math.max(Math.min(tallest, 0.7 * width) * panel.height, 70);
    holder.replaceChildren();
    drawLegend(holder, marks);
    const below = panel.labelledBelow ? 10 : 44;
    const svg = add(holder, "svg", { width: outer, height: MARGIN.top + height + below });
    const plot = add(svg, "g", { transform: `translate(${MARGIN.left},${MARGIN.top})` });
    drawAxes(plot, panel, width, height);
    // A nested svg clips the curves; the slack keeps markers on the edge whole.
    const box = { x: -4, y: -4, width: width + 8, height: height + 8 };
    const clipped = add(plot, "svg", { ...box, viewBox: Object.values(box).join(" ") });
    for (const mark of marks) {
      if (mark.runs) stroke(clipped, mark, pathOf(mark, data.grid, width, height));
      else drawRule(plot, mark, width, height);
    }
  }

  function addSlider(controls, slider, id) {
    add(controls, "label", { for: id }, slider.label);
    const range = { type: "range", id, min: 0, max: slider.texts.length - 1, value: slider.start };
    const input = add(controls, "input", { ...range, autocomplete: "off" });
    const shown = add(controls, "span", { class: "explorer-value", "aria-hidden": true });
    shown.style.minWidth = `${Math.max(...slider.texts.map((text) => text.length)) + 1}ch`;
    const describe = () => {
      shown.textContent = slider.texts[input.value];
      input.setAttribute("aria-valuetext", shown.textContent);
    };
    input.addEventListener("input", describe);
    describe();
    return input;
  }

  function start(root, number) {
    const data = JSON.parse(root.querySelector(".explorer-data").textContent);
    const live = add(root, "div", { class: "explorer-live" });
    const controls = add(live, "div", { class: "explorer-controls" });
    const inputs = data.sliders.map((s, i) => addSlider(controls, s, `slider-${number}-${i}`));
    const panels = add(live, "div", {
      class: `explorer-panels${data.columns > 1 ? " beside" : ""}`,
      role: "img",
      "aria-label": root.querySelector("img").alt,
    });
    const holders = data.panels.map(() => add(panels, "div"));
    const readout = add(live, "p", { class: "explorer-readout", "aria-live": "polite" });
    const draw = () => {
      const index = inputs.reduce((sum, input) => sum * (+input.max + 1) + +input.value, 0);
      const frame = data.frames[index];
      if (readout.textContent !== frame.readout) readout.textContent = frame.readout;
      data.panels.forEach((panel, i) => {
        drawPanel(holders[i], data, panel, frame.panels[i].map((mark) => data.marks[mark]));
      });
    };
    controls.addEventListener("input", draw);
    root.classList.add("running");
    draw();
    // The controls are as wide as the panels, and drawing does not resize them.
    new ResizeObserver(draw).observe(controls);
  }

  document.addEventListener("DOMContentLoaded", () => {
    document.querySelectorAll(".explorer").forEach(start);
  });
})();
