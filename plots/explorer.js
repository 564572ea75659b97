// Replaces the pictures of the scatter plots by canvases that can be explored. The pictures stay
// for print. explorer.go describes the data. All text goes in through textContent or the canvas.
"use strict";

const colours = { point: [0, 114, 178], best: "#d55e00", lower: "#009e73", ink: "#222", found: "#e69f00" };
const margin = { left: 62, right: 12, top: 26, bottom: 38 };
const grouped = x => x.toLocaleString("en", { maximumSignificantDigits: 9 });
const clamp = (x, low, high) => Math.max(low, Math.min(x, high));

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

async function unpack(id) {
  const binary = atob(JSON.parse(document.getElementById(id).textContent));
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

function ticks([low, high], about, least = 0) {
  const rough = (high - low) / about;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(least, [1, 2, 5, 10].map(factor => factor * power).find(size => size * 1.4 >= rough));
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.max(Math.floor(high / step) - first + 1, 0) }, (_, k) => (first + k) * step + 0);
}

function padded(low, high, below, above) {
  const size = high - low || Math.max(2, Math.abs(low) / 50);
  return [low - below * size, high + above * size];
}

// Plot is one package's points. A sequence is known by its place in shared.numbers.
class Plot {
  constructor(figure, data, shared) {
    Object.assign(this, data, { shared, values: data.values ?? [] });
    this.lines = [data.upper, data.lower].filter(level => level.Name);
    const levels = [...this.lines.map(level => level.Value), ...this.values.slice(0, 1), ...this.values.slice(-1)];
    this.whole = {
      x: padded(shared.numbers[0], shared.numbers.at(-1), 0.01, 0.01),
      y: padded(Math.min(...levels), Math.max(...levels), 0.08, 0.03),
    };
    this.view = this.whole;
    this.best = this.places.indexOf(0);
    this.tied = this.places.flatMap((place, k) => place === 0 ? [k] : []);
    this.current = -1;

    figure.classList.add("explored");
    const frame = add(figure, "div", { className: "plot" });
    this.canvas = add(frame, "canvas", { tabIndex: 0, role: "application", ariaLabel: this.title });
    this.band = add(frame, "div", { className: "band", hidden: true });
    this.tip = add(frame, "div", { className: "tip", role: "status" });
    const buttons = add(figure, "div", { className: "zoom" });
    add(buttons, "button", { textContent: "+", ariaLabel: "Zoom in", onclick: () => this.zoomBy(0.5) });
    add(buttons, "button", { textContent: "−", ariaLabel: "Zoom out", onclick: () => this.zoomBy(2) });
    add(buttons, "button", { textContent: "Reset", onclick: () => this.show(this.whole) });
    this.listen();
    new ResizeObserver(() => this.show(this.view)).observe(this.canvas);
  }

  mean(k) { return this.values[this.places[k]]; }
  toX(number) { return margin.left + (number - this.view.x[0]) / (this.view.x[1] - this.view.x[0]) * this.width; }
  toY(mean) { return margin.top + (this.view.y[1] - mean) / (this.view.y[1] - this.view.y[0]) * this.height; }
  fromX(x) { return this.view.x[0] + (x - margin.left) / this.width * (this.view.x[1] - this.view.x[0]); }
  fromY(y) { return this.view.y[1] - (y - margin.top) / this.height * (this.view.y[1] - this.view.y[0]); }
  at(k) { return [this.toX(this.shared.numbers[k]), this.toY(this.mean(k))]; }

  inView(k) {
    const number = this.shared.numbers[k], mean = this.mean(k), { x, y } = this.view;
    return number >= x[0] && number <= x[1] && mean >= y[0] && mean <= y[1];
  }

  show(view) {
    const { clientWidth, clientHeight } = this.canvas;
    if (clientWidth <= margin.left + margin.right) return; // hidden, as for print
    this.view = view;
    this.width = clientWidth - margin.left - margin.right;
    this.height = clientHeight - margin.top - margin.bottom;
    this.scale = Math.min(devicePixelRatio, 2);
    this.canvas.width = Math.round(clientWidth * this.scale);
    this.canvas.height = Math.round(clientHeight * this.scale);
    this.visible = [];
    for (let k = 0; k < this.places.length; k++) {
      if (this.places[k] >= 0 && this.inView(k)) this.visible.push(k);
    }
    this.canvas.dataset.visible = this.visible.length;
    this.paintPoints();
    this.select(this.current >= 0 && this.inView(this.current) ? this.current : -1);
  }

  // Writing pixels is far quicker than drawing 100,000 shapes.
  paintPoints() {
    const { width, height } = this.canvas;
    this.points = new ImageData(width, height);
    const pixels = this.points.data;
    const count = this.visible.length;
    const size = Math.round(this.scale * (count > 20000 ? 1 : count > 1500 ? 2 : 4));
    for (const k of this.visible) {
      const left = Math.round(this.toX(this.shared.numbers[k]) * this.scale - size / 2);
      const top = Math.round(this.toY(this.mean(k)) * this.scale - size / 2);
      for (let row = top; row < top + size; row++) {
        for (let at = 4 * (row * width + left), end = at + 4 * size; at < end; at += 4) {
          pixels[at + 1] = colours.point[1];
          pixels[at + 2] = colours.point[2];
          pixels[at + 3] += 0.55 * (255 - pixels[at + 3]);
        }
      }
    }
  }

  draw() {
    if (!this.points) return;
    const pen = this.canvas.getContext("2d");
    pen.putImageData(this.points, 0, 0);
    pen.setTransform(this.scale, 0, 0, this.scale, 0, 0);
    pen.font = "12px system-ui, sans-serif";
    this.drawAxes(pen);
    this.drawLevel(pen, this.upper, colours.ink, -4, [4, 3]);
    this.drawLevel(pen, this.lower, colours.lower, 13, []);
    const found = this.shared.found.filter(k => this.inView(k));
    this.canvas.dataset.marked = found.length;
    pen.fillStyle = colours.found;
    if (found.length > 300) {
      for (const k of found) pen.fillRect(this.at(k)[0] - 1, this.at(k)[1] - 1, 2, 2);
    } else {
      for (const k of found) this.drawMark(pen, k, 4.5, colours.found);
    }
    for (const k of this.tied.slice(0, 2000)) {
      if (this.inView(k)) this.drawMark(pen, k, 3.5, colours.best);
    }
    if (this.current >= 0) this.drawMark(pen, this.current, 7, "transparent");
    this.drawFinding(pen);
  }

  drawAxes(pen) {
    const bottom = margin.top + this.height, middle = margin.left + this.width / 2;
    pen.fillStyle = pen.strokeStyle = colours.ink;
    pen.lineWidth = 1;
    pen.strokeRect(margin.left - 2.5, margin.top - 2.5, this.width + 5, this.height + 5);
    pen.textAlign = "center";
    pen.fillText(this.title, this.canvas.clientWidth / 2, 15, this.canvas.clientWidth);
    pen.fillText(this.axes[0], middle, bottom + 34);
    for (const x of ticks(this.view.x, this.width / 90, 1)) {
      const half = pen.measureText(grouped(x)).width / 2;
      pen.fillRect(this.toX(x), bottom + 3, 1, 4);
      pen.fillText(grouped(x), Math.min(this.toX(x), this.canvas.clientWidth - half), bottom + 19);
    }
    pen.textAlign = "right";
    for (const y of ticks(this.view.y, 5)) {
      pen.fillRect(margin.left - 7, this.toY(y), 4, 1);
      pen.fillText(grouped(y), margin.left - 9, this.toY(y) + 4, margin.left - 22);
    }
    pen.save();
    pen.rotate(-Math.PI / 2);
    pen.textAlign = "center";
    pen.fillText(this.axes[1], -margin.top - this.height / 2, 10);
    pen.restore();
  }

  drawLevel(pen, level, colour, offset, dashes) {
    if (!level.Name || level.Value < this.view.y[0] || level.Value > this.view.y[1]) return;
    const y = this.toY(level.Value), right = margin.left + this.width;
    pen.strokeStyle = colour;
    pen.setLineDash(dashes);
    pen.stroke(new Path2D(`M ${margin.left} ${y} H ${right}`));
    pen.setLineDash([]);
    const bestOnLeft = this.best >= 0 && this.at(this.best)[0] < margin.left + this.width / 2;
    const text = `${level.Name} = ${grouped(Number(level.Value.toPrecision(6)))}`;
    this.drawLabel(pen, text, bestOnLeft ? right - 2 : margin.left + 2, y + offset, bestOnLeft, colour);
  }

  // A single finding is named in every plot, or said to be missing there.
  drawFinding(pen) {
    if (this.shared.found.length !== 1) return;
    const [k] = this.shared.found, label = this.shared.texts.labels[k];
    if (this.inView(k)) {
      const [x, y] = this.at(k), onRight = x > margin.left + this.width / 2;
      const text = `${label}: ${grouped(this.mean(k))}`;
      this.drawLabel(pen, text, x + (onRight ? -9 : 9), y + 4, onRight, colours.ink);
    } else {
      const why = this.places[k] < 0 ? "is too short for this package" : "is out of view";
      this.drawLabel(pen, `${label} ${why}`, margin.left + 4, margin.top + 13, false, colours.ink);
    }
  }

  drawLabel(pen, text, x, y, endsThere, colour) {
    const width = pen.measureText(text).width, left = endsThere ? x - width : x;
    pen.fillStyle = "#ffffffe6";
    pen.fillRect(left - 2, y - 11, width + 4, 14);
    pen.fillStyle = colour;
    pen.textAlign = "left";
    pen.fillText(text, left, y);
  }

  drawMark(pen, k, radius, colour) {
    pen.beginPath();
    pen.arc(...this.at(k), radius, 0, 2 * Math.PI);
    pen.fillStyle = colour;
    pen.strokeStyle = colours.ink;
    pen.fill();
    pen.stroke();
  }

  select(k) {
    this.current = k;
    this.tip.replaceChildren();
    this.draw();
    const texts = this.shared.texts;
    if (k < 0 || !texts) return;
    const label = texts.labels[k], heading = add(this.tip, "div");
    const isEntry = /^A\d{6,7}$/.test(label);
    add(add(heading, "b"), isEntry ? "a" : "span", { textContent: label, href: `https://oeis.org/${label}`, tabIndex: -1 });
    heading.append(` ${texts.names[k]}`);
    add(this.tip, "div", { textContent: texts.terms[k].replaceAll(",", ", ") });
    add(this.tip, "div", { textContent: this.describe(k) });
    const [x, y] = this.at(k), { offsetWidth, offsetHeight } = this.tip;
    this.tip.style.left = `${clamp(x - offsetWidth / 2, 0, this.canvas.clientWidth - offsetWidth)}px`;
    this.tip.style.top = `${y + offsetHeight < this.canvas.clientHeight ? y + 14 : y - offsetHeight - 14}px`;
  }

  describe(k) {
    const parts = [`${this.name}: ${this.axes[1]} ${grouped(this.mean(k))}`], others = this.tied.length - 1;
    if (this.rests) parts.push(`ARPD ${((this.bases[this.places[k]] + this.rests[k]) / 100).toFixed(2)}`);
    if (this.places[k] === 0) parts.push(others ? `tied for the best with ${grouped(others)} more` : "the best");
    const overall = this.shared.texts.overall[k];
    return parts.join(", ") + (overall ? `; ARPD ${overall} on all instances` : "");
  }

  // focusOn selects a sequence and zooms to it. With −1 it undoes that.
  focusOn(k) {
    if (k < 0 && !this.isFocused) return this.draw();
    this.isFocused = this.pinned = this.places[k] >= 0;
    this.current = this.isFocused ? k : -1;
    this.show(this.whole);
    if (this.isFocused) this.zoomBy(0.2);
  }

  // pick prefers what is marked, as found or as the best, to the crowd around it.
  pick(x, y, reach) {
    for (const marks of [this.shared.found, this.tied]) {
      const marked = this.nearest(x, y, reach, marks.filter(k => this.inView(k)));
      if (marked >= 0) return marked;
    }
    return this.nearest(x, y, reach, this.visible);
  }

  nearest(x, y, reach, among) {
    let found = -1, least = reach ** 2;
    for (const k of among) {
      const distance = (this.toX(this.shared.numbers[k]) - x) ** 2 + (this.toY(this.mean(k)) - y) ** 2;
      if (distance < least) [found, least] = [k, distance];
    }
    return found;
  }

  zoomTo(x, y) {
    const isWideEnough = x[1] - x[0] >= 2 && y[1] - y[0] >= 1e-6 * (this.whole.y[1] - this.whole.y[0]);
    if (isWideEnough) this.show({ x, y });
  }

  zoomBy(factor) {
    const about = (axis, chosen) => {
      const [low, high] = this.view[axis], [first, last] = this.whole[axis];
      const size = Math.min((high - low) * factor, last - first);
      const start = clamp((chosen ?? (low + high) / 2) - size / 2, first, last - size);
      return [start, start + size];
    };
    this.zoomTo(about("x", this.shared.numbers[this.current]), about("y", this.mean(this.current)));
  }

  // step goes to the next point in view, by number or by mean.
  step(byMean, direction) {
    const key = k => (byMean ? this.places[k] * this.places.length + k : k) * direction;
    if (this.current < 0) return this.select(this.inView(this.best) ? this.best : this.visible[0] ?? -1);
    let next = this.current;
    for (const k of this.visible) {
      if (key(k) > key(this.current) && (next === this.current || key(k) < key(next))) next = k;
    }
    this.select(next);
  }

  listen() {
    let start = null;
    const place = event => {
      const box = this.canvas.getBoundingClientRect();
      return [
        clamp(event.clientX - box.left, margin.left, margin.left + this.width),
        clamp(event.clientY - box.top, margin.top, margin.top + this.height),
      ];
    };
    // A drag that is nearly level, or upright, keeps the whole of the other axis.
    const dragged = event => {
      const [x, y] = place(event), slight = event.pointerType === "touch" ? 24 : 6;
      const across = Math.abs(x - start[0]) > slight, down = Math.abs(y - start[1]) > slight;
      return (across || down) && {
        left: across ? Math.min(x, start[0]) : margin.left, width: across ? Math.abs(x - start[0]) : this.width,
        top: down ? Math.min(y, start[1]) : margin.top, height: down ? Math.abs(y - start[1]) : this.height,
      };
    };
    const endDrag = () => {
      start = null;
      this.band.hidden = true;
    };
    const keys = {
      ArrowLeft: () => this.step(false, -1), ArrowRight: () => this.step(false, 1),
      ArrowDown: () => this.step(true, -1), ArrowUp: () => this.step(true, 1),
      "+": () => this.zoomBy(0.5), "=": () => this.zoomBy(0.5), "-": () => this.zoomBy(2),
      Escape: () => {
        this.current = -1;
        this.show(this.whole);
      },
    };
    Object.assign(this.canvas, {
      onpointerdown: event => {
        if (event.button !== 0) return;
        start = place(event);
        this.canvas.setPointerCapture(event.pointerId);
      },
      onpointermove: event => {
        const box = start && dragged(event);
        this.band.hidden = !box;
        for (const side in box || {}) this.band.style[side] = `${box[side]}px`;
        if (!start && !this.pinned) this.select(this.pick(...place(event), 12));
      },
      onpointerup: event => {
        if (!start) return;
        const box = dragged(event);
        endDrag();
        if (box) {
          this.pinned = false;
          this.zoomTo([this.fromX(box.left), this.fromX(box.left + box.width)],
            [this.fromY(box.top + box.height), this.fromY(box.top)]);
          return;
        }
        const k = this.pick(...place(event), event.pointerType === "touch" ? 28 : 12);
        this.pinned = k >= 0 && !(this.pinned && k === this.current);
        this.select(k);
      },
      onpointercancel: endDrag,
      onpointerleave: () => this.pinned || this.select(-1),
      ondblclick: () => {
        this.pinned = false;
        keys.Escape();
      },
      onkeydown: event => {
        if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
        event.preventDefault();
        this.pinned = false;
        keys[event.key]();
      },
    });
  }
}

// find takes a label, an A-number or its address for that sequence alone, and otherwise words that a name must all have.
function find(query, shared) {
  const { labels, names } = shared.texts;
  const number = (/^a?0*(\d+)$/i.exec(query) ?? /oeis\.org\S*?[ab]0*(\d+)/i.exec(query))?.[1];
  const entry = number && `A${number.padStart(6, "0")}`;
  const exact = Math.max(labels.indexOf(query), labels.indexOf(entry));
  if (exact >= 0) return [exact];
  if (/oeis\.org/i.test(query)) query = entry ?? query;
  shared.searched ??= labels.map((label, k) => `${label} ${names[k]}`.toLowerCase());
  const words = query.toLowerCase().split(/\s+/), found = [];
  shared.searched.forEach((text, k) => query && words.every(word => text.includes(word)) && found.push(k));
  return found;
}

function addFinder(grid, shared, plots) {
  const help = Object.assign(document.createElement("p"), {
    className: "help",
    textContent: "Hover over a point or tap it to see its sequence; a click keeps it. Drag to zoom. With a keyboard, " +
      "the arrows go from point to point, + and − zoom, and Esc resets. Red points are the best.",
  });
  const finder = Object.assign(document.createElement("div"), { className: "finder" });
  grid.before(help, finder);
  const hint = "Find an A-number or a name";
  const input = add(finder, "input", { type: "search", placeholder: hint, ariaLabel: hint });
  finder.append(" ");
  const count = add(finder, "output");
  const matches = add(finder, "div", { className: "matches" });
  const search = () => {
    if (!shared.texts) return;
    const query = input.value.trim();
    shared.found = find(query, shared);
    count.value = query && `${grouped(shared.found.length)} marked`;
    matches.replaceChildren();
    for (const k of shared.found.slice(0, 8)) {
      const label = shared.texts.labels[k], textContent = `${label} ${shared.texts.names[k]}`;
      const choose = () => {
        input.value = label;
        input.focus();
        search();
      };
      add(matches, "button", { textContent, title: textContent, onclick: choose });
    }
    plots.forEach(plot => plot.focusOn(shared.found.length === 1 ? shared.found[0] : -1));
  };
  input.oninput = search;
  return search;
}

async function explore() {
  const { steps, plots: packages } = await unpack("points");
  let number = 0;
  const shared = { numbers: steps.map(step => number += step), found: [], texts: null };
  const figures = [...document.querySelectorAll("figure.scatter")];
  const plots = figures.map((figure, k) => new Plot(figure, packages[k], shared));
  const search = addFinder(figures[0].parentElement, shared, plots);
  shared.texts = await unpack("texts");
  search();
  plots.forEach(plot => plot.current < 0 || plot.select(plot.current));
  document.body.dataset.explorer = "ready";
}

if (window.DecompressionStream) explore();
