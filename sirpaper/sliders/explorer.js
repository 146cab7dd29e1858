// The report's sliders. script.py puts SCHEMES, SCALES, ROUNDING, SUBTRACTING, STEPS and exact above this line.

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
  const { b, c, share } = values;
  if (b === 0 && c === 0) return [Infinity, 1 - share, share, 0];
  if (b >= c && share > 0) return c > 0 ? [Infinity, 0, 0, 1] : [Infinity, 0, 1, 0]; // Theorem 2
  const end = follow(values, (state) => state[1] > Math.min(1e-16, 1e-6 * share));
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

function short(value, digits) {
  if (value === Infinity) return "∞";
  const rounded = Number(value.toPrecision(digits));
  return rounded > 0 && rounded < 1e-4 ? rounded.toExponential() : rounded;
}

function firstNegative(name, points) {
  const [t, ...state] = points.at(-1);
  const group = state.findIndex((value) => value < 0);
  return `${SCHEMES[name]}: ${"xyz"[group]} = −${short(-state[group], 3)} at t = ${short(t, 4)}`;
}

// Three decimals, unless those would make a positive share read like 0.
function asShare(value) {
  return value > 0 && value < 0.0005 ? short(value, 3) : value.toFixed(3);
}

// The digits of a tiny α can be wrong, or underflow.
function limitInWords([, x, y, z], someEscape) {
  return `(${someEscape && x < 0.0005 ? "just above 0" : asShare(x)}, ${asShare(y)}, ${asShare(z)})`;
}

function readings({ r0, peak, limit, someEscape, paths }, until) {
  const those = (fate) => Object.keys(paths).filter((name) => paths[name][fate]);
  const negative = those("negative").map((name) => firstNegative(name, paths[name].points));
  const stopped = those("stopped").map((name) => SCHEMES[name]);
  return {
    "R₀ = b/c": short(r0, 3),
    "NSFD peak": peak ? `y = ${asShare(peak[2])} at t = ${short(peak[0], 4)}` : "too far ahead",
    "NSFD limit": limit ? limitInWords(limit, someEscape) : "too far ahead",
    [`goes negative by t = ${short(until, 6)}`]: negative.join("; ") || "none",
    ...(peak && peak[0] > until && peak[0] < Infinity && { "to see the peak": `set t_end = ${short(1.5 * peak[0], 2)} in the notebook` }),
    ...(stopped.length > 0 && { "breaks down": stopped.join(", ") }),
  };
}

// One panel as SVG. `column` is 1 for x and 2 for y.
function panel(title, column, result, until) {
  const across = (t) => (38 + (310 * t) / until).toFixed(1);
  const up = (share) => (160 - 110 * share).toFixed(1);
  const inside = (share) => Math.min(Math.max(share, -0.5), 1.25);
  const line = (name, points) => {
    const corners = points.map((p) => `${across(p[0])},${up(Math.min(Math.max(p[column], -99), 99))}`);
    return `<path class="${name}" d="M${corners.join("L")}"/>`;
  };
  const frame = [`<rect class="negative" x="38" y="${up(0)}" width="310" height="55"/>`];
  for (const share of [-0.5, 0, 0.5, 1]) {
    frame.push(`<path class="grid" d="M38,${up(share)}h310"/>`);
    frame.push(`<text x="32" y="${up(share)}" dy="4" text-anchor="end">${share}</text>`);
  }
  for (const t of [0, until / 3, (2 * until) / 3, until]) {
    frame.push(`<text x="${across(t)}" y="231" text-anchor="middle">${Number(t.toPrecision(3))}</text>`);
  }
  const curves = [line("exact", result.exact)];
  const crosses = [];
  for (const [name, { points, negative }] of Object.entries(result.paths)) {
    curves.push(line(name, points));
    const end = points.at(-1);
    const place = `${across(end[0])},${up(inside(end[column]))}`;
    if (negative) crosses.push(`<path d="M${place}m-4,-4l8,8m0,-8l-8,8"/>`);
  }
  return `<svg viewBox="0 0 360 250" role="img" aria-label="The ${title} against time, for each ticked scheme">
    <text x="38" y="13">${title}</text><text x="193" y="247" text-anchor="middle">time</text>${frame.join("")}
    <svg x="38" y="22" width="310" height="193" viewBox="38 22 310 193">${curves.join("")}</svg>
    ${crosses.join("")}</svg>`;
}

function mount(root) {
  const { start: values, ticked, until: lastTime } = JSON.parse(root.dataset.settings);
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
      panel("susceptible share", 1, result, until) + panel("infected share", 2, result, until);
    root.querySelector("dl").innerHTML = Object.entries(readings(result, until))
      .map(([name, value]) => `<dt>${name}</dt><dd>${value}</dd>`)
      .join("");
  }

  root.addEventListener("input", redraw);
  // After Back, a browser restores the controls once this script has run, and sends no input event.
  window.addEventListener("pageshow", () => setTimeout(redraw));
  redraw();
}

document.querySelectorAll(".explorer").forEach(mount);
