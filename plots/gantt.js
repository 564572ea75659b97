// Draws the plan that gantt_page.go describes. All text goes in through textContent or the canvas.
"use strict";

const colours = plan.colours, pauses = plan.pauses ?? [];
const [canvas, tip, search, count] = ["canvas", "#tip", "input", "output"].map(name => document.querySelector(name));
const pen = canvas.getContext("2d");
const whole = [0, plan.makespan || 1], shifts = plan.shifts ?? [];
const hasDue = plan.jobs.some(job => job.due !== null);
const top_ = hasDue ? 16 : 2, axisHeight = 38;
const rowHeight = Math.max(14, Math.min(56, Math.floor(480 / plan.machines.length)));
// Below the machines, each job in view has a row, as far as there is room.
const jobsTop = top_ + rowHeight * plan.machines.length + 6, jobHeight = 15, jobRows = Math.min(plan.jobs.length, 40);
const spanOf = ({ steps }) => [steps[0][2], steps.at(-1)[7]];
const clamp = (x, low, high) => Math.max(low, Math.min(x, high));
let view = whole, bottom = 0, left = 0, width = 1, found = null, pointed = null, current = null, next = 0;

const toX = time => left + (time - view[0]) / (view[1] - view[0]) * width;
const fromX = x => view[0] + (x - left) / width * (view[1] - view[0]);

// fitted returns the first text that fits, or else the last with its middle cut out, as names often differ only at an end.
function fitted(room, ...texts) {
  const fits = text => pen.measureText(text).width <= room, letters = [...texts.at(-1)];
  let text = texts.find(fits);
  for (let kept = Math.min(letters.length - 1, Math.floor(room / 4)); !text && kept >= 5; kept--) {
    text = [`${letters.slice(0, kept >> 1).join("")}…${letters.slice(-(kept + 1 >> 1)).join("")}`].find(fits);
  }
  return text ?? "";
}

// At the end of a shift, what ends does so there, and what begins does so in the next.
function clockAt(time, ends) {
  const [from, at] = shifts.findLast(([from]) => ends ? from < time - 1e-6 : from <= time + 1e-6) ?? shifts[0];
  return new Date(Math.round((at + (time - from) * plan.unitMillis) / 1000) * 1000);
}

const dayOf = date => date.toUTCString().slice(0, 11).replace(",", "");
const hourOf = date => date.toISOString().slice(11, date.getUTCSeconds() ? 19 : 16);
const amount = time => `${Number(time.toPrecision(12))} ${plan.unit}`.trim();
const dayAndHour = date => `${dayOf(date)} ${hourOf(date)}`;
const moment = (time, ends) => shifts.length ? dayAndHour(clockAt(time, ends)) : amount(time);

// ticks returns times with their labels. On the clock, the starts of shifts come first.
function ticks() {
  const gap = (view[1] - view[0]) * 80 / width, marks = [];
  const mark = time => {
    if (time >= view[0] && time <= view[1] && marks.every(other => Math.abs(other - time) > 0.99 * gap)) marks.push(time);
  };
  if (!shifts.length) {
    const step = [1, 2, 5, 10].map(factor => factor * 10 ** Math.floor(Math.log10(gap))).find(size => size >= gap);
    for (let k = Math.ceil(view[0] / step); k * step <= view[1]; k++) mark(k * step);
    return marks.map(time => [time, String(Number(time.toPrecision(12))), ""]);
  }
  const steps = [1 / 60, 1 / 4, 1, 5, 15, 30, 60, 120, 240, 360, 720, 1440].map(minutes => minutes * 60000);
  const step = steps.find(size => size >= gap * plan.unitMillis) ?? steps.at(-1);
  shifts.forEach(([from]) => mark(from));
  shifts.forEach(([from, at], k) => {
    const to = Math.min(shifts[k + 1]?.[0] ?? Infinity, view[1]), timeOf = clock => from + (clock - at) / plan.unitMillis;
    const first = Math.ceil((at + Math.max(view[0] - from, 0) * plan.unitMillis) / step) * step;
    for (let clock = first; timeOf(clock) < to; clock += step) mark(timeOf(clock));
  });
  const days = marks.sort((a, b) => a - b).map(time => dayOf(clockAt(time)));
  return marks.map((time, k) => [time, hourOf(clockAt(time)), days[k] === days[k - 1] ? "" : days[k]]);
}

function drawAxis() {
  pen.textAlign = "center";
  for (const [time, hour, day] of ticks()) {
    const x = Math.min(toX(time), canvas.clientWidth - 32);
    pen.fillStyle = colours.grid;
    pen.fillRect(toX(time), top_, 1, bottom - top_ + 4);
    pen.fillStyle = colours.ink;
    pen.fillText(hour, x, bottom + 12);
    pen.fillText(day, x, bottom + 27);
  }
  pen.textAlign = "right";
  plan.machines.forEach((name, row) => pen.fillText(fitted(left - 8, name), left - 6, top_ + (row + 0.5) * rowHeight));
}

// drawJob leaves the bars' names to be written last, so that no down time covers them.
function drawJob(job, names) {
  pen.globalAlpha = found && !found.includes(job) ? 0.15 : 1;
  job.steps.forEach(([setupStart, setupEnd, start, end, leave, row, , goesOn]) => {
    if (Math.max(leave, goesOn) < view[0] || setupStart > view[1]) return;
    const middle = top_ + (row + 0.5) * rowHeight;
    const bar = (colour, from, to, height, below = 0) => {
      const x = Math.max(toX(from), left - 2), box = [x, middle + below - height / 2, Math.min(toX(to), left + width + 2) - x, height];
      pen.fillStyle = colour;
      if (box[2] > 0) pen.fillRect(...box);
      return box;
    };
    bar(colours.setup, setupStart, setupEnd, 0.3 * rowHeight);
    bar(colours.blocked, end, leave, 0.3 * rowHeight);
    bar(colours.wait, end, goesOn, job === pointed ? 4 : 2, 0.46 * rowHeight);
    const box = bar(job.colour, start, end, 0.8 * rowHeight);
    if (box[2] < 3) return;
    pen.strokeStyle = job.late ? colours.late : colours.ink;
    pen.lineWidth = job === pointed ? 3 : job.late ? 2 : 0.4;
    pen.strokeRect(...box);
    if (box[2] > 10) names.push([pen.globalAlpha, fitted(box[2] - 4, job.name, job.own), box[0] + box[2] / 2, middle]);
  });
  if (job.due === null) return;
  pen.fillStyle = job.late ? colours.late : colours.ink;
  pen.fillText("◆", toX(job.due), 8);
  if (job === pointed || found?.length === 1 && found[0] === job) pen.fillRect(toX(job.due) - 1, 8, 2, bottom - 8);
}

function drawJobRows(inView) {
  const shown = inView.slice(0, inView.length > jobRows ? jobRows - 1 : jobRows);
  const within = time => clamp(toX(time), left, left + width);
  shown.forEach((job, row) => {
    const middle = jobsTop + (row + 0.5) * jobHeight, [from, to] = spanOf(job).map(within);
    pen.fillStyle = job.colour;
    pen.fillRect(from, middle - 4, to - from, 8);
    pen.fillStyle = colours.wait;
    job.steps.forEach(step => pen.fillRect(within(step[3]), middle + 2, within(step[7]) - within(step[3]), 2));
    Object.assign(pen, { strokeStyle: colours.moved, lineWidth: 1 });
    if (job.was && within(job.was[0]) < within(job.was[1])) pen.strokeRect(within(job.was[0]), middle - 5.5, within(job.was[1]) - within(job.was[0]), 11);
    Object.assign(pen, { fillStyle: job.late ? colours.late : colours.ink, textAlign: "right" });
    pen.fillText(fitted(left - 8, job.label, job.name, job.own), left - 6, middle);
    if (job.late) pen.fillRect(within(job.due), middle - 1, to - within(job.due), 2);
    pen.textAlign = "center";
    if (job.due !== null && job.due >= view[0] && job.due <= view[1]) pen.fillText("◆", toX(job.due), middle);
  });
  Object.assign(pen, { fillStyle: colours.ink, textAlign: "left" });
  if (shown.length < inView.length) pen.fillText(`and ${inView.length - shown.length} more; zoom in for them`, left, bottom - jobHeight / 2);
  canvas.dataset.rows = shown.length;
}

function draw() {
  const scale = Math.min(devicePixelRatio, 2), full = canvas.clientWidth;
  const inView = (found ?? plan.jobs).filter(job => spanOf(job)[1] >= view[0] && spanOf(job)[0] <= view[1]);
  bottom = jobsTop + jobHeight * Math.min((found ?? plan.jobs).length, jobRows);
  canvas.style.height = `${bottom + axisHeight}px`;
  canvas.width = full * scale;
  canvas.height = (bottom + axisHeight) * scale;
  pen.scale(scale, scale);
  Object.assign(pen, { font: "12px system-ui, sans-serif", textBaseline: "middle" });
  const choices = [...plan.machines.map(name => [name]), ...plan.jobs.slice(0, 500).map(job => [job.label, job.name, job.own])];
  left = 10 + Math.max(26, ...choices.map(names => pen.measureText(fitted(full / 4, ...names)).width));
  width = Math.max(full - left - 6, 1);
  drawAxis();
  drawJobRows(inView);
  pen.beginPath();
  pen.rect(left - 1, 0, width + 6, bottom);
  pen.clip();
  pen.fillStyle = colours.pause;
  const breaks = shifts.slice(1).filter(([from]) => from > view[0] && from < view[1]);
  if (breaks.length < width / 8) breaks.forEach(([from]) => pen.fillRect(toX(from) - 2, top_, 4, bottom - top_));
  pen.textAlign = "center";
  const names = [];
  plan.jobs.forEach(job => drawJob(job, names));
  pen.globalAlpha = 0.85;
  for (const { machine: row, from, to, colour } of pauses) {
    pen.fillStyle = colour;
    const x = Math.max(toX(from), left), size = Math.min(toX(to), left + width) - x;
    if (size > 0) pen.fillRect(x, top_ + (row + 0.18) * rowHeight, size, 0.64 * rowHeight);
  }
  for (const [globalAlpha, ...text] of names) Object.assign(pen, { globalAlpha, fillStyle: colours.ink }).fillText(...text);
  if (plan.now !== null) Object.assign(pen, { globalAlpha: 1, fillStyle: colours.now }).fillRect(toX(plan.now) - 1, 0, 2, bottom);
  canvas.dataset.view = view.join(" ");
}

function show(from, size) {
  size = clamp(size, whole[1] / 1e5, whole[1]);
  from = clamp(from, 0, whole[1] - size);
  view = [from, from + size];
  [tip.textContent, pointed] = ["", null];
  draw();
}

function zoom(factor, about) {
  const size = (view[1] - view[0]) * factor, [from, to] = current ? spanOf(current) : view;
  show(about === undefined ? (from + to - size) / 2 : about - (about - view[0]) * factor, size);
}
const pan = share => show(view[0] + share * (view[1] - view[0]), view[1] - view[0]);

function describe(job, row) {
  const [setupStart, setupEnd, start, end, leave, , worked, goesOn] = job.steps.find(step => step[5] === row);
  const period = (from, to) => `${moment(from)} to ${moment(to, true)}`;
  const work = row in job.clocks ? [...new Set(job.clocks[row])].map(at => dayAndHour(new Date(at))).join(" to ") : period(start, end);
  return [
    `${job.label} on ${plan.machines[row]}`, `${work} (${amount(worked)})`,
    setupEnd > setupStart && `setup ${period(setupStart, setupEnd)}`, leave > end && `blocks it until ${moment(leave)}`,
    goesOn > end && `then waits, and can go on at ${moment(goesOn)}`,
    job.due !== null && `due ${job.dueOn || amount(job.due)}`, job.late && `late by ${job.late}`, job.move && `${job.move} than before`,
  ].filter(Boolean).join("\n");
}

// point keeps the tip within the chart, so that it covers nothing below it.
function point(event) {
  const row = event.offsetX < left ? -1 : Math.floor((event.offsetY - top_) / rowHeight), time = fromX(event.offsetX);
  const isAt = ({ steps }) => steps.some(([setupStart, setupEnd, start, , leave, machine]) =>
    machine === row && (start <= time && time <= leave || setupStart <= time && time < setupEnd));
  const pause = pauses.find(({ machine, from, to }) => machine === row && from <= time && time < to);
  const job = !pause && plan.jobs.find(isAt) || null;
  tip.textContent = job ? describe(job, row) : pause?.text ?? "";
  tip.style.left = `${clamp(event.offsetX + 12, 0, canvas.clientWidth - tip.offsetWidth)}px`;
  const fitsBelow = event.offsetY + 18 + tip.offsetHeight < canvas.clientHeight && event.clientY + 18 + tip.offsetHeight < innerHeight;
  tip.style.top = `${event.offsetY + (fitsBelow ? 18 : -12 - tip.offsetHeight)}px`;
  if (job === pointed) return;
  pointed = job;
  draw();
}

function find() {
  const query = search.value.trim().toLowerCase();
  const exact = plan.jobs.filter(job => job.name.toLowerCase() === query);
  found = !query ? null : exact.length ? exact : plan.jobs.filter(job => job.label.toLowerCase().includes(query));
  count.value = found ? `${found.length} of ${plan.jobs.length} jobs` : "";
  next = 0;
  list(found?.[0]);
  draw();
  if (found) document.querySelector("#found").scrollIntoView({ block: "nearest" });
}

// list gives a job's operations as text, and makes it the one that zooming goes to.
function list(job) {
  current = job;
  const item = step => Object.assign(document.createElement("li"), { textContent: describe(job, step[5]).replaceAll("\n", "; ") });
  document.querySelector("#found").replaceChildren(...job?.steps.map(item) ?? []);
}

function goToNext() {
  list(found[next++ % found.length]);
  const [start, end] = spanOf(current), size = end - start;
  show(start - 0.2 * size, 1.4 * size);
}

let dragged = null;
const keys = {
  ArrowLeft: () => pan(-0.2), ArrowRight: () => pan(0.2), Escape: () => show(0, Infinity),
  "+": () => zoom(0.5), "=": () => zoom(0.5), "-": () => zoom(2),
};
Object.assign(canvas, {
  onpointerdown: event => {
    dragged = event.offsetX;
    canvas.setPointerCapture(event.pointerId);
    point(event);
  },
  onpointermove: event => {
    if (dragged === null) return point(event);
    if (dragged !== event.offsetX) pan((dragged - event.offsetX) / width);
    dragged = event.offsetX;
  },
  onpointerup: () => dragged = null,
  onpointercancel: () => dragged = null,
  onpointerleave: event => event.pointerType === "touch" || point({ offsetX: -1, offsetY: -1, clientX: 0, clientY: 0 }),
  onwheel: event => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(Math.exp(clamp(event.deltaY, -100, 100) / 200), fromX(event.offsetX));
  },
  onkeydown: event => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  },
});
Object.assign(search, { oninput: find, onkeydown: event => { if (event.key === "Enter" && found?.length) goToNext(); } });
for (const [id, key] of [["in", "+"], ["out", "-"], ["all", "Escape"]]) document.getElementById(id).onclick = keys[key];
addEventListener("resize", draw);
draw();
document.body.dataset.explorer = "ready";
