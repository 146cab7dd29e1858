// The report's sliders. script.py puts SCHEMES, SCALES, ROUNDING, SMALL_WAVE, SUBTRACTING, STEPS and exact above this line.
// States are computed as shares, and multiplied by the population only to be shown.

const MOST_STEPS = 2e6;
const MOST_POINTS = 1000;

// One step, less its rounding, as in lesson/_schemes.py. Null if the scheme divides by zero.
function step(name, [x, y, z], bh, ch) {
  const [newX, newY, newZ] = STEPS[name](x, y, z, bh, ch);
  const bound = (Math.abs(x) + Math.abs(y)) / ROUNDING;
  if (!(Math.abs(newX) + Math.abs(newY) <= bound && Number.isFinite(newZ))) return null;
  if (!SUBTRACTING.includes(name)) return [newX, newY, newZ];
  const zeroIfCancelled = (value, old) => (Math.abs(value) < ROUNDING * Math.abs(old) ? 0 : value);
  return [zeroIfCancelled(newX, x), zeroIfCancelled(newY, y), newZ];
}

// The states [t, x, y, z] within the time shown, or up to the first with a negative value.
function path(name, { b, c, h, share }, until) {
  const last = Math.floor((until / h) * (1 + 1e-12));
  const stride = Math.ceil(last / MOST_POINTS);
  let state = [1 - share, share, 0];
  const points = [[0, ...state]];
  for (let n = 1; n <= last; n++) {
    if (state[1] !== 0) state = step(name, state, b * h, c * h);
    if (!state) return { points, negative: false, stopped: true };
    const negative = Math.min(...state) < 0;
    if (negative || n % stride === 0 || n === last) points.push([n * h, ...state]);
    if (negative) return { points, negative };
  }
  return { points, negative: false };
}

// Follow the paper's scheme while `goesOn(state, next)`. Null if that takes too long.
function follow({ b, c, h, share }, goesOn) {
  let state = [1 - share, share, 0];
  for (let n = 0; n < MOST_STEPS; n++) {
    const next = state[1] === 0 ? state : STEPS.nsfd(...state, b * h, c * h);
    if (!goesOn(state, next)) return [n * h, ...state];
    state = next;
  }
  return null;
}

function limit(values) {
  const { b, c, share, population = 1 } = values;
  if (b === 0 && c === 0) return [Infinity, 1 - share, share, 0];
  if (b >= c && share > 0) return c > 0 ? [Infinity, 0, 0, 1] : [Infinity, 0, 1, 0]; // Theorem 2
  const negligible = Math.min(1e-16 / Math.max(population, 1), 1e-6 * share);
  const end = follow(values, (state) => state[1] > negligible);
  return end && [Infinity, end[1], 0, end[2] + end[3]];
}

function peak(values) {
  const { b, c, share } = values;
  if (b > 0 && c === 0 && share > 0 && share < 1) return limit(values);
  return follow(values, (state, next) => b > c && state[0] > 0 && next[1] > state[1]);
}

function compute(values, ticked, until) {
  const { b, c, share } = values;
  const times = Array.from({ length: 301 }, (_, i) => (until * i) / 300);
  return {
    exact: times.map((t) => [t, ...exact(1 - share, share, b, c, t)]),
    paths: Object.fromEntries(ticked.map((name) => [name, path(name, values, until)])),
    r0: b === 0 ? 0 : b / c,
    peak: peak(values),
    limit: limit(values),
    someEscape: b < c && share < 1, // Theorem 3
  };
}

// The next three functions write numbers as `number`, `people` and `state` do in lesson/_text.py.
function short(value, digits, useGrouping = false) {
  if (value === Infinity) return "∞";
  const rounded = Number(value.toPrecision(digits)) + 0;
  if (rounded !== 0 && Math.abs(rounded) < 1e-10) return rounded.toExponential();
  return rounded.toLocaleString("en-US", { maximumSignificantDigits: digits, useGrouping });
}

function people(value, digits, downTo = Infinity) {
  const size = Math.abs(value);
  const place = (number) => Math.floor(Math.log10(number));
  const needed = downTo < size ? place(size) - place(Math.max(downTo, 0)) + 2 : 0;
  return short(value, Math.max(digits, Math.min(Math.max(size.toFixed(0).length, needed), 12)), true);
}

function asState(texts) {
  return `(${texts.join(texts.some((text) => text.includes(",")) ? "; " : ", ")})`;
}

function inShares(population) {
  return Math.abs(population - 1) < 1e-9;
}

// A share to three decimals, or to more if it or its change is small. A head count in full.
function amount(share, population, change = Infinity) {
  const isSmall = (part) => part > 0 && part < 0.01;
  if (inShares(population) && !isSmall(share) && !isSmall(change)) return share.toFixed(3);
  return people(share * population, 3, change * population);
}

function firstNegative(name, points, population) {
  const [t, ...state] = points.at(-1);
  const group = state.findIndex((value) => value < 0);
  return `${SCHEMES[name]}: ${"xyz"[group]} = −${people(-state[group] * population, 3)} at t = ${short(t, 4)}`;
}

function limitInWords([, x, y, z], someEscape, population) {
  const isTiny = x * Math.max(population, 1) < 0.0005; // its digits can be wrong, or underflow
  const alpha = someEscape && isTiny ? "just above 0" : amount(x, population, y + z);
  return asState([alpha, amount(y, population), amount(z, population)]);
}

function readings({ r0, peak, limit, someEscape, paths }, values, until) {
  const those = (fate) => Object.keys(paths).filter((name) => paths[name][fate]);
  const negative = those("negative").map((name) => firstNegative(name, paths[name].points, values.population));
  const stopped = those("stopped").map((name) => SCHEMES[name]);
  return {
    "R₀ = b/c": short(r0, 3),
    "NSFD peak": peak ? `y = ${amount(peak[2], values.population)} at t = ${short(peak[0], 4)}` : "too far ahead",
    "NSFD limit": limit ? limitInWords(limit, someEscape, values.population) : "too far ahead",
    [`goes negative by t = ${short(until, 6)}`]: negative.join("; ") || "none",
    ...(peak && peak[0] > until && peak[0] < Infinity && { "to see the peak": `set t_end = ${short(1.5 * peak[0], 2)} in the notebook` }),
    ...(stopped.length > 0 && { "breaks down": stopped.join(", ") }),
  };
}

// The share that fills the panel of the infected: everyone, or the top of a small wave.
function scaleOfInfected({ exact }, population) {
  const top = Math.max(...exact.map((point) => point[2]));
  return top > 0 && top < SMALL_WAVE ? Number((top * population).toPrecision(2)) / population : 1;
}

// One panel as SVG. `column` is 1 for x and 2 for y, and its axis spans −0.5 to 1.25 times `scale`.
function panel(group, column, scale, result, population, until) {
  const title = inShares(population) ? `${group} share` : group;
  const ticks = [-0.5, 0, 0.5, 1].map((part) => [part * scale, people(part * scale * population, 3)]);
  const left = Math.max(38, 6 + 8 * Math.max(...ticks.map(([, label]) => label.length)));
  const width = 348 - left;
  const across = (t) => (left + (width * t) / until).toFixed(1);
  const up = (share, least = -99, most = 99) => (160 - 110 * Math.min(Math.max(share / scale, least), most)).toFixed(1);
  const line = (name, points) => {
    const corners = points.map((p) => `${across(p[0])},${up(p[column])}`);
    return `<path class="${name}" d="M${corners.join("L")}"/>`;
  };
  const frame = [`<rect class="negative" x="${left}" y="${up(0)}" width="${width}" height="55"/>`];
  for (const [share, label] of ticks) {
    frame.push(`<path class="grid" d="M${left},${up(share)}h${width}"/>`);
    frame.push(`<text x="${left - 6}" y="${up(share)}" dy="4" text-anchor="end">${label}</text>`);
  }
  for (const t of [0, until / 3, (2 * until) / 3, until]) {
    frame.push(`<text x="${across(t)}" y="231" text-anchor="middle">${Number(t.toPrecision(3))}</text>`);
  }
  const curves = [line("exact", result.exact)];
  const crosses = [];
  for (const [name, { points, negative }] of Object.entries(result.paths)) {
    curves.push(line(name, points));
    const end = points.at(-1);
    const place = `${across(end[0])},${up(end[column], -0.5, 1.25)}`; // off the axis, it stands at the edge
    const onlyZ = negative && end[1] >= 0 && end[2] >= 0; // it has no panel of its own
    if (end[column] < 0 || onlyZ) crosses.push(`<path class="cross ${name}" d="M${place}m-4,-4l8,8m0,-8l-8,8"/>`);
  }
  return `<svg viewBox="0 0 360 250" role="img" aria-label="The ${title} against time, for each ticked scheme">
    <text x="${left}" y="13">${title}</text><text x="${left + width / 2}" y="247" text-anchor="middle">time</text>${frame.join("")}
    <svg x="${left}" y="22" width="${width}" height="193" viewBox="${left} 22 ${width} 193">${curves.join("")}</svg>
    ${crosses.join("")}</svg>`;
}

function mount(root) {
  const { start, ticked, until: lastTime, population = 1 } = JSON.parse(root.dataset.settings);
  const values = { ...start, population };
  const key = (name) => `<svg aria-hidden="true"><path class="${name}" d="M0,5h30"/></svg>`;
  const sliders = Object.entries(SCALES).map(([name, [label, least, most, step]]) => {
    const value = Number(values[name]);
    return `<label class="slider">${label}<input type="range" name="${name}" step="${step}"
      min="${least}" max="${Math.max(most, value)}" value="${value}"
      ><output aria-hidden="true"></output></label>`;
  });
  const ticks = Object.entries(SCHEMES).map(([name, label]) => `<label><input type="checkbox"
    name="${name}" ${ticked.includes(name) ? "checked" : ""}> ${key(name)} ${label}</label>`);
  root.innerHTML = `${sliders.join("")}<div class="ticks">${ticks.join("")}<span>${key("exact")} exact</span>
    <span>× first step with a negative value</span></div><div class="panels"></div><dl></dl>`;

  // A handle rounds a value to its scale, so the notebook's own value holds until the handle moves.
  const bars = Array.from(root.querySelectorAll("[type=range]"));
  const positions = Object.fromEntries(bars.map((bar) => [bar.name, bar.value]));

  function redraw() {
    for (const bar of bars) {
      if (bar.value !== positions[bar.name]) values[bar.name] = bar.valueAsNumber;
      positions[bar.name] = bar.value;
      bar.nextElementSibling.textContent = short(values[bar.name], 4);
    }
    const until = Math.max(lastTime, values.h);
    const names = Array.from(root.querySelectorAll(":checked"), (tick) => tick.name);
    const result = compute(values, names, until);
    root.querySelector(".panels").innerHTML =
      panel("susceptible", 1, 1, result, population, until) +
      panel("infected", 2, scaleOfInfected(result, population), result, population, until);
    root.querySelector("dl").innerHTML = Object.entries(readings(result, values, until))
      .map(([name, value]) => `<dt>${name}</dt><dd>${value}</dd>`)
      .join("");
  }

  root.addEventListener("input", redraw);
  // After Back, a browser restores the controls once this script has run, and sends no input event.
  window.addEventListener("pageshow", () => setTimeout(redraw));
  redraw();
}

document.querySelectorAll(".explorer").forEach(mount);
