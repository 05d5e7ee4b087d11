"use strict";
// The page replays recorded changes and draws them. It decides nothing about a run.
const examples = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const RADIUS = 195;
let example, views, stops, position;

function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

// A stop is a place on the slider: so many steps into a round. Two runs keep in step round by round.
function findStops() {
  const found = [];
  for (let round = 0; views.some((view) => view.rounds[round]); round++) {
    const steps = Math.max(...views.map((view) => view.rounds[round]?.length ?? 0));
    for (let step = 1; step <= steps; step++) found.push({ round, step, steps });
  }
  return found;
}

const endOfRound = (round) => stops.findLastIndex((stop) => stop.round <= round);

class View {
  constructor(run, violation) {
    Object.assign(this, { run, violation, rounds: [], size: Math.min(15, (0.42 * 2 * Math.PI * RADIUS) / run.n) });
    for (const frame of run.frames) (this.rounds[frame.round] ??= []).push(frame);
    this.root = byId("runs").appendChild(byId("run").content.firstElementChild.cloneNode(true));
    this.part("h2").textContent = run.title;
    this.root.onmouseover = (event) => this.singleOut(event.target.closest("[data-node]")?.dataset.node);
    this.root.onmouseleave = () => this.singleOut();
    this.finalNodes = this.seek(this.rounds.length, 0).nodes;
    this.drawHistory();
  }

  name(id) { return this.run.graph?.names[id] ?? id; }

  hasEmptyList(id) { return this.run.graph?.edges.every(({ from, to, oneWay }) => from !== id && (oneWay || to !== id)); }

  part(selector) { return this.root.querySelector(selector); }

  singleOut(id) {
    this.root.classList.toggle("singled", id !== undefined);
    for (const element of this.root.querySelectorAll("[data-node]")) element.classList.toggle("lit", element.dataset.node === id);
  }

  // seek returns the nodes after so many steps of a round, and those steps.
  seek(round, step) {
    const nodes = [], frames = this.rounds[round]?.slice(0, step) ?? [];
    for (const frame of [...this.rounds.slice(0, round).flat(), ...frames]) for (const node of frame.changes) nodes[node.id] = node;
    return { nodes, frames };
  }

  show({ round, step }) {
    const { nodes, frames } = this.seek(round, step);
    const calls = frames.flatMap((frame) => frame.call ?? []);
    const over = step >= (this.rounds[round]?.length ?? 0), last = this.rounds.length - 1;
    const tosses = frames.flatMap((frame) => frame.tosses ?? []);
    // The nodes of a machine or a graph have no order, so their gaps mean nothing.
    const gaps = this.run.machine || this.run.graph ? [] : findGaps(nodes);
    const snapshot = { round, nodes, calls, tosses, over, gaps, latest: frames[step - 1]?.call };
    this.part(".call").textContent = `${this.narrate(snapshot)} ${over && round >= last ? this.run.ending : ""}`;
    this.part(".gaps").textContent = this.summarize(snapshot);
    this.part(".now").setAttribute("y", Math.min(round, last));
    this.showClaim(snapshot);
    if (this.run.graph) this.drawGraph(snapshot);
    else this.drawRing(snapshot);
    this.listCallers(snapshot);
  }

  summarize({ nodes, gaps }) {
    if (this.run.machine) return describeCensus(nodes);
    if (!this.run.graph) return describeGaps(gaps, this.run.n);
    const live = nodes.filter((node) => node.mode !== "crashed");
    return `Informed: ${live.filter((node) => node.at >= 0).length} of ${live.length} live nodes.`;
  }

  narrate({ round, calls, latest }) {
    if (latest) return this.describe(latest);
    if (round === 0) return `Node ${this.name(0)} has the rumor.`;
    if (round >= this.rounds.length) return "";
    if (this.run.machine) return "The nodes take their next states.";
    return calls.length ? "This run has made all calls of the round." : "Nobody calls in this round.";
  }

  describe(call) {
    const caller = this.finalNodes[call.caller], pulled = caller.at === call.round && caller.informer === call.target;
    const outcome = call.lost ? "but the call is lost" : call.dead ? "which has crashed" :
      !call.success ? "which informs nobody" : pulled ? "and learns the rumor" : "and informs it";
    const way = this.run.machine || this.run.graph ? "" : call.mode === "random" ? " at random" : ` going ${call.mode}`;
    return `Node ${this.name(call.caller)} calls node ${this.name(call.target)}${way}, ${outcome}.`;
  }

  showClaim({ round, nodes, over }) {
    const line = this.part(".claim"), violation = this.violation, words = [];
    const past = (t) => round > t || (round === t && over);
    let late = false;
    if (violation?.origin >= 0) words.push(`The hypothesis ${past(violation.round) ? "holds" : "will hold"} at node ${violation.origin} after round ${violation.round}.`);
    if (violation?.node >= 0) {
      const at = nodes[violation.node].at;
      late = past(violation.deadline) && (at < 0 || at > violation.deadline);
      words.push(`Node ${violation.node} is due by round ${violation.deadline}` + (at >= 0 ? `, and is informed in round ${at}.` : late ? ", and is overdue." : "."));
    } else if (violation && (late = past(violation.deadline))) words.push(`The claim fails in round ${violation.deadline}.`);
    line.textContent = words.join(" ");
    line.classList.toggle("late", late);
  }

  point(place, radius = RADIUS) {
    const angle = (2 * Math.PI * place) / this.run.n;
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  }

  // arc is a path along the ring between two places, which may lie beyond n or below 0.
  arc(from, to, radius) {
    const bend = (place) => `A${radius},${radius} 0 0 ${+(to > from)} ${this.point(place, radius)}`;
    return `M${this.point(from, radius)} ${bend((from + to) / 2)} ${bend(to)}`;
  }

  drawRing({ round, nodes, calls, gaps, latest }) {
    const ring = this.part(".ring"), { n } = this.run, { size } = this;
    ring.replaceChildren();
    for (const { first, length } of gaps) {
      add(ring, "path", { class: "gap", d: this.arc(first - 0.3, first + length - 0.7, RADIUS + size + 20) });
      const [x, y] = this.point(first + (length - 1) / 2, RADIUS + size + 32);
      if (length * 90 >= n) add(ring, "text", { x, y }, length);
    }
    for (const call of calls) this.drawCall(ring, call, call === latest);
    for (const node of nodes) {
      const [x, y] = this.point(node.id);
      if (node.target !== undefined) this.drawAim(ring, node, nodes);
      const group = this.drawNode(ring, node, round, [x, y], size);
      if (node.sign && size >= 3) {
        const [signX, signY] = this.point(node.id, RADIUS + size + 14);
        add(group, "text", { class: "sign", x: signX, y: signY, style: `font-size:${Math.min(15, size * 2.4)}px` }, node.sign);
      }
      const [labelX, labelY] = this.point(node.id, RADIUS - size - 14);
      if (size >= 8) add(group, "text", { x, y, style: `font-size:${Math.min(13, size * 1.15)}px` }, node.id);
      else if (node.id % 2 ** Math.ceil(Math.log2(n / 16)) === 0) add(ring, "text", { x: labelX, y: labelY }, node.id);
    }
  }

  drawNode(parent, node, round, [cx, cy], size) {
    for (const [kind, id] of [["origin", this.violation?.origin], ["due", this.violation?.node]]) {
      if (id === node.id) add(parent, "circle", { class: `halo ${kind}`, cx, cy, r: size + 4 });
    }
    const kind = node.mode === "crashed" ? "crashed" : node.at < 0 ? "uninformed" : node.at === round ? "fresh" : "informed";
    const group = add(parent, "g", { class: `node ${kind}`, "data-node": node.id });
    add(group, "circle", { cx, cy, r: size, "stroke-width": Math.min(1.2, size / 4) });
    const story = node.at > 0 ? `informed by node ${this.name(node.informer)} in round ${node.at}` : node.at ? kind : "the start";
    add(group, "title", {}, `node ${this.name(node.id)}, ${story}` + (node.sign ? `, in the state ${node.state}` : ""));
    return group;
  }

  drawGraph({ round, nodes, calls, latest }) {
    const svg = this.part(".ring"), { graph } = this.run;
    const unit = Math.min(110 / graph.spacing, 560 / graph.size.X, 460 / graph.size.Y);
    const size = Math.max(5, Math.min(13, 0.32 * unit * graph.spacing)), letters = Math.min(14, 1.7 * size);
    const place = (id) => [unit * graph.nodes[id].at.X, unit * graph.nodes[id].at.Y];
    const longest = Math.max(...graph.labels.map((label) => label.length));
    const [padX, padY] = [size + 0.6 * letters * (longest + 4), size + 2 * letters];
    svg.classList.add("graph");
    svg.setAttribute("viewBox", [-padX, -padY, unit * graph.size.X + 2 * padX, unit * graph.size.Y + 2 * padY].join(" "));
    svg.replaceChildren();
    for (const { from, to } of graph.edges) add(svg, "path", { class: "edge", d: `M${place(from)} L${place(to)}` });
    for (const { id, at, informer } of nodes) {
      if (at <= 0 || informer === id) continue;
      const group = add(svg, "g", { class: "informs", "data-node": id });
      drawArrow(group, place(informer), place(informer), towards(place(id), place(informer), size), 0.8 * size);
    }
    for (const { from, to } of graph.edges.filter((edge) => edge.oneWay)) {
      const transform = `translate(${halfway(place(from), place(to))}) rotate(${(angleOf(place(from), place(to)) * 180) / Math.PI})`;
      add(svg, "path", { class: "chevron", d: "M-4,-4 L4,0 L-4,4", transform });
    }
    // A call bows to one side, so that it hides neither its edge nor a call the other way.
    for (const call of calls) {
      const from = place(call.caller), to = place(call.target), [x, y] = halfway(from, to);
      const via = [x + 0.25 * (to[1] - from[1]), y - 0.25 * (to[0] - from[0])];
      drawArrow(addCall(svg, call, call === latest), from, via, towards(to, via, size), (call === latest ? 1 : 0.7) * size);
    }
    for (const node of nodes) {
      const [x, y] = place(node.id), { free } = graph.nodes[node.id];
      const group = this.drawNode(svg, node, round, [x, y], size);
      const digits = Math.min(1.15, 2.8 / String(node.at).length) * size;
      if (node.at >= 0) add(group, "text", { x, y, style: `font-size:${digits}px` }, node.at);
      const anchor = free.X > 0.3 ? "start" : free.X < -0.3 ? "end" : "middle";
      const beside = { x: x + free.X * (size + 3), y: y + free.Y * (size + 0.7 * letters) };
      const label = graph.labels[node.id] + (node.sign ? ` (${node.sign})` : "");
      add(group, "text", { class: "name", ...beside, style: `font-size:${letters}px;text-anchor:${anchor}` }, label);
    }
  }

  // A call bows towards the centre, so that it shows even between neighbours.
  drawCall(ring, call, latest) {
    const inner = RADIUS - this.size - 1, spread = call.caller === call.target ? this.run.n / 90 : 0;
    const from = this.point(call.caller - spread, inner), to = this.point(call.target + spread, inner);
    const via = from.map((x, i) => (x + to[i]) * 0.27);
    drawArrow(addCall(ring, call, latest), from, via, to, latest ? 14 : 9);
  }

  // A walk's next target, with a line back to a dot at its anchor if the caller has informed that.
  drawAim(ring, { id, mode, anchor, target }, nodes) {
    const group = add(ring, "g", { class: `aim ${mode}`, "data-node": id }), { n } = this.run;
    const sense = mode === "forward" ? 1 : -1, radius = RADIUS + this.size + 10, length = Math.max(4, Math.min(11, this.size));
    if (nodes[anchor]?.informer === id) {
      const [cx, cy] = this.point(anchor, radius), walked = (sense * (target - anchor) + n) % n;
      add(group, "circle", { class: "anchor", cx, cy, r: length / 3 });
      add(group, "path", { class: "trail", d: this.arc(anchor, anchor + sense * walked, radius) });
    }
    drawHead(group, this.point(target, radius), (2 * Math.PI * target) / n + (sense < 0 ? Math.PI : 0), length);
  }

  // The history has a row for each round and a column for each node.
  drawHistory() {
    const history = this.part(".history"), rows = this.rounds.length, { n } = this.run;
    history.setAttribute("viewBox", `0 0 ${n} ${rows}`);
    history.style.height = `${Math.min(200, Math.max(30, 14 * rows))}px`;
    const cell = (kind, x, y, height, width = 1) => add(history, "rect", { class: kind, x, y, height, width });
    for (const { id, at, mode } of this.finalNodes) {
      if (mode === "crashed") cell("crashed", id, 0, rows);
      if (at >= 0) cell("informed", id, at, rows - at), cell("fresh", id, at, 1);
    }
    if (this.violation?.node >= 0) cell("due", this.violation.node, this.violation.deadline + 0.7, 0.3);
    cell("now", 0, 0, 1, n);
    history.onclick = ({ clientY }) => {
      const box = history.getBoundingClientRect();
      go(endOfRound(Math.floor(((clientY - box.top) / box.height) * rows)));
    };
  }

  listCallers({ nodes, calls, tosses, latest }) {
    const called = new Map();
    for (const call of calls) called.set(call.caller, [...(called.get(call.caller) ?? []), call]);
    const callsOf = (node) => called.get(node.id)?.map((call) => `${this.name(call.target)} ${mark(call)}`).join(", ");
    const coinsOf = (node) => tosses.filter((toss) => toss.node === node.id).map(describeToss).join(", ");
    const columns = this.run.machine ? [
      ["node", (node) => this.name(node.id)], ["calls", callsOf], ["coins", coinsOf], ["sign", (node) => node.sign], ["state", (node) => node.state],
    ] : this.run.graph ? [
      ["caller", (node) => this.name(node.id)], ["this round", callsOf],
      ["next", (node) => (node.mode === "stopped" ? "stopped" : node.wait ? `waits ${node.wait}` : this.name(node.target) ?? "a neighbour")],
    ] : [
      ["caller", (node) => node.id],
      ["this round", callsOf],
      ["next mode", (node) => node.mode + (node.wait ? `, waits ${node.wait}` : "")],
      ["trial", (node) => node.trial], ["anchor", (node) => node.anchor], ["target", (node) => node.target],
    ];
    if (nodes.some((node) => node.own)) columns.push(["own state", (node) => node.own?.join(", ")]);
    const head = this.part("thead"), body = this.part("tbody");
    head.replaceChildren(), body.replaceChildren();
    const headings = add(head, "tr");
    for (const [heading] of columns) add(headings, "th", {}, heading);
    for (const node of nodes) {
      const silent = ["idle", "stopped", "crashed"].includes(node.mode) && !called.has(node.id);
      if ((silent || this.hasEmptyList(node.id)) && !node.sign) continue;
      const row = add(body, "tr", { "data-node": node.id, class: latest?.caller === node.id ? "latest" : "" });
      for (const [heading, cell] of columns) add(row, "td", { class: { "next mode": node.mode, state: "state" }[heading] ?? "" }, cell(node) ?? "");
    }
    const row = body.querySelector(".latest"), box = this.part(".callers");
    if (row) box.scrollTop = row.offsetTop - box.clientHeight / 2;
  }
}

const angleOf = (from, to) => Math.atan2(to[1] - from[1], to[0] - from[0]);
const halfway = (from, to) => from.map((x, i) => (x + to[i]) / 2);

// towards returns the point at a distance from one point, in the direction of another.
function towards(from, to, distance) {
  const angle = angleOf(from, to);
  return [from[0] + distance * Math.cos(angle), from[1] + distance * Math.sin(angle)];
}

function addCall(parent, call, latest) {
  const outcome = call.lost || call.dead ? "unanswered" : call.success ? "" : "failed";
  return add(parent, "g", { class: `arrow ${call.mode} ${outcome} ${latest ? "latest" : ""}`, "data-node": call.caller });
}

function drawArrow(parent, from, via, tip, headLength) {
  add(parent, "path", { class: "shaft", d: `M${from} Q${via} ${towards(tip, via, Math.min(9, headLength))}` });
  drawHead(parent, tip, angleOf(via, tip), headLength);
}

function drawHead(parent, [x, y], angle, length) {
  const transform = `translate(${x},${y}) rotate(${(angle * 180) / Math.PI}) scale(${length})`;
  add(parent, "path", { class: "head", d: "M0,0 L-1,.42 L-1,-.42 Z", transform });
}

// findGaps lists the runs of uninformed live nodes. None passes node 0, which starts the rumor.
function findGaps(nodes) {
  const gaps = [];
  for (const { id, at, mode } of nodes) {
    if (at >= 0 || mode === "crashed") continue;
    const last = gaps.at(-1);
    if (last && last.first + last.length === id) last.length++;
    else gaps.push({ first: id, length: 1 });
  }
  return gaps;
}

function describeGaps(gaps, n) {
  const left = gaps.reduce((sum, gap) => sum + gap.length, 0);
  if (left === 0) return "No gap is left.";
  const listed = gaps.slice(0, 12).map((gap) => (gap.length > 1 ? `${gap.first}–${(gap.first + gap.length - 1) % n}` : gap.first));
  return `${left} uninformed, in ${gaps.length > 1 ? gaps.length + " gaps" : "1 gap"}: ${listed.join(", ")}${gaps.length > 12 ? ", …" : ""}`;
}

// describeCensus counts the nodes in each state of a machine.
function describeCensus(nodes) {
  const counts = new Map();
  for (const { state, sign } of nodes) {
    const name = sign ? `${state} (${sign})` : "crashed";
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return [...counts].map(([name, count]) => `${count} × ${name}`).join(", ");
}

const describeToss = (toss) => `${toss.result ? "heads" : "tails"} (${toss.heads}/${toss.out_of})`;

const mark = (call) => (call.lost ? "lost" : call.dead ? "crashed" : call.success ? "✓" : "✗");

function go(to) {
  position = Math.max(0, Math.min(to, stops.length - 1));
  const { round, step, steps } = stops[position];
  byId("slider").value = position;
  const calls = example.runs[0].machine ? steps - 1 : steps;
  byId("position").textContent = step === steps ? `end of round ${round}` : `round ${round}, call ${step} of ${calls}`;
  for (const view of views) view.show(stops[position]);
}

// The address keeps the place, so that a link shows one step.
function keepPlace() { location.replace(`#${examples.indexOf(example)}.${position}`); }

function openExample(index, at) {
  example = examples[index] ?? examples[0];
  document.title = byId("title").textContent = example.title;
  byId("example").selectedIndex = examples.indexOf(example);
  byId("statement").textContent = example.statement ?? "";
  byId("finding").textContent = example.finding ?? "";
  byId("hypothesis").hidden = !(example.violation?.origin >= 0);
  byId("deadline").hidden = !example.violation;
  byId("deadline").textContent = example.violation?.node >= 0 ? "deadline" : "failure";
  const about = example.runs[0].graph ? "graphs" : example.runs[0].machine ? "machines" : "walks";
  for (const kind of ["graphs", "machines", "walks"]) byId(`about-${kind}`).hidden = kind !== about;
  for (const key of document.querySelectorAll(".key.origin, .key.due")) key.hidden = !(example.violation?.node >= 0);
  byId("runs").replaceChildren();
  views = example.runs.map((run) => new View(run, example.violation));
  stops = findStops();
  byId("slider").max = stops.length - 1;
  go(at || 0);
}

const moves = [
  ["start", "Home", () => 0],
  ["round-back", "ArrowUp", () => endOfRound(stops[position].round - 1)],
  ["call-back", "ArrowLeft", () => position - 1],
  ["call-on", "ArrowRight", () => position + 1],
  ["round-on", "ArrowDown", () => endOfRound((stops[position + 1] ?? stops[position]).round)],
  ["end", "End", () => stops.length - 1],
  ["hypothesis", "h", () => endOfRound(example.violation.round)],
  ["deadline", "d", () => endOfRound(example.violation.deadline)],
];
for (const [id, , target] of moves) byId(id).onclick = () => (go(target()), keepPlace());
document.onkeydown = (event) => {
  const [id] = moves.find(([, key]) => key.toLowerCase() === event.key.toLowerCase()) ?? [];
  if (!id || byId(id).hidden || event.ctrlKey || event.metaKey || event.altKey || event.target === byId("example")) return;
  event.preventDefault();
  byId(id).click();
};
byId("slider").oninput = (event) => go(+event.target.value);
byId("slider").onchange = keepPlace;
for (const { title, runs } of examples) add(byId("example"), "option", {}, `${title}: ${runs[0].title}`);
byId("example").hidden = examples.length < 2;
byId("example").onchange = (event) => (openExample(event.target.selectedIndex, 0), keepPlace());
openExample(...location.hash.slice(1).split(".").map((part) => parseInt(part, 10)));
