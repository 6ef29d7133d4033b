"use strict";
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const radius = BigInt(data.radius);
const sum = (numbers, start) => numbers.reduce((total, n) => total + BigInt(n), BigInt(start));
const share = (part, whole) => (whole > 0n ? Number((part * 1000n) / whole) / 1000 : Number(part > 0n) * 2);
const brief = (n) => (String(n).length > 6 ? `~${String(n)[0]}.${String(n)[1]}e${String(n).length - 1}` : String(n));

// Text only ever enters through textContent, so a name cannot become markup.
function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

// The gadget's side is worked out from distances alone, never from the knapsack's sums.
function cover(upgrades) {
  const distance = new Map(data.nodes.filter((n) => n.facility).map((n) => [n.id, 0n]));
  for (const _ of data.nodes) {
    data.edges.forEach((edge, i) => {
      for (const [from, to] of [[edge.source, edge.target], [edge.target, edge.source]]) {
        if (!distance.has(from)) continue;
        const far = distance.get(from) + BigInt(edge.length) - upgrades[i];
        if (!distance.has(to) || far < distance.get(to)) distance.set(to, far);
      }
    });
  }
  return data.nodes.filter((n) => distance.has(n.id) && distance.get(n.id) <= radius);
}

// Item edges are drawn to scale, so a shortened one ends exactly on the dashed line.
function layOut(svg, upgrades) {
  const at = {};
  const count = data.items.length;
  const star = data.gadget === "star";
  const height = 80 * count + 10;
  const angle = (i) => (2 * Math.PI * (i + 0.5)) / count;
  // The frame fits the edges at full length, so that it stays still while they shrink.
  const extent = (along) => Math.max(95, ...data.items.map((item, i) =>
    95 * share(BigInt(data.edges[item.edge].length), radius) * Math.abs(along(angle(i)))));
  const [wide, tall] = [extent(Math.cos) + 60, extent(Math.sin) + 40];
  svg.setAttribute("viewBox", star ? `${200 - wide} ${200 - tall} ${2 * wide} ${2 * tall}` : `0 0 420 ${height}`);
  if (star) add(svg, "circle", { class: "reach", cx: 200, cy: 200, r: 95 });
  else add(svg, "rect", { class: "reach", x: 40, y: 1, width: 160, height: height - 2 });
  data.items.forEach((item, i) => {
    const edge = data.edges[item.edge];
    const far = share(BigInt(edge.length) - upgrades[item.edge], radius);
    const [dx, dy] = [-Math.cos(angle(i)), -Math.sin(angle(i))];
    const reach = 95 * far;
    at[edge.source] = star ? { x: 200, y: 200, lift: 0 } : { x: 40, y: 50 + 80 * i, lift: -26 };
    at[edge.target] = star
      ? { x: 200 + reach * dx, y: 200 + reach * dy, lift: dy > 0.01 ? 27 : -26 }
      : { x: 40 + 160 * far, y: 50 + 80 * i, lift: -26 };
  });
  return at;
}

function draw(upgrades, covered) {
  const svg = byId("picture");
  svg.replaceChildren();
  svg.setAttribute("aria-label", `The ${data.gadget}. Covered nodes: ${covered.map((n) => n.id).join(", ")}.`);
  const at = layOut(svg, upgrades);
  const names = new Map(data.items.map((item) => [data.edges[item.edge].target, item.name]));
  data.edges.forEach((edge, i) => {
    const [a, b] = [at[edge.source], at[edge.target]];
    const kind = !names.has(edge.target) ? "spacer" : upgrades[i] ? "shortened" : "";
    add(svg, "line", { class: `edge ${kind}`, x1: a.x, y1: a.y, x2: b.x, y2: b.y });
    const crowded = data.gadget === "star" && data.items.length > 6;
    if (kind === "spacer" || (crowded && edge.length.length > 2)) return;
    const label = brief(BigInt(edge.length) - upgrades[i]);
    add(svg, "text", { class: "outside", x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 }, label);
  });
  for (const node of data.nodes) {
    const { x, y, lift } = at[node.id];
    const isCovered = covered.includes(node);
    const kind = node.facility ? "facility" : isCovered ? "covered" : "";
    const marks = { class: `node ${kind}`, "data-node": node.id, "data-covered": isCovered };
    if (node.facility) add(svg, "rect", { ...marks, x: x - 15, y: y - 15, width: 30, height: 30 });
    else add(svg, "circle", { ...marks, cx: x, cy: y, r: 15 });
    add(svg, "text", { class: kind, x, y }, node.facility ? "W" : isCovered ? "✓" : "");
    if (node.facility) continue;
    const name = names.get(node.id);
    const short = data.items.length > 5 || name.length > 8 ? `#${[...names.keys()].indexOf(node.id) + 1}` : name;
    add(svg, "text", { class: "outside", x, y: y + lift }, `${short}: ${brief(node.weight)}`);
  }
}

function meter(id, words, amount, limit, fine, state) {
  const box = byId(id);
  if (!box.firstChild) {
    add(box, "span");
    const bar = add(box, "div", { class: "bar", "aria-hidden": "true" });
    add(bar, "div", { class: "fill" });
    add(bar, "div", { class: "mark" });
  }
  box.dataset.amount = amount;
  box.classList.toggle("bad", !fine);
  box.firstChild.textContent = `${words.replace("#", amount)} ${limit} (${state[Number(fine)]})`;
  box.querySelector(".fill").style.width = `${Math.min(100, 70 * share(amount, BigInt(limit)))}%`;
  return fine;
}

// This judges one choice. The answer to the question is another matter, and is shown apart.
function judge(id, fits, enough, excess) {
  const why = !fits ? `it is over the ${excess}` : "it does not gain enough";
  byId(id).textContent = fits && enough ? "This choice is a witness." : `This choice is not a witness: ${why}.`;
  byId(id).classList.toggle("yes", fits && enough);
}

function ask(target, threshold) {
  const [best, bound] = [BigInt(data.best), BigInt(data.bound)];
  const both = `U = ${target} and T = ${threshold}`;
  byId("target-shown").textContent = target;
  byId("target").setAttribute("aria-valuetext", String(target));
  byId("verdict").classList.toggle("yes", target <= best);
  byId("verdict").textContent = target <= best
    ? `For ${both}, the answer is YES on both sides: a witness exists. Raise U above ${bound} to see a NO.`
    : target > bound
      ? `For ${both}, the answer is NO on both sides: every choice fails, since no packing is worth more than ${bound}.`
      : `For ${both}, the answer is not known here: the knapsack was not solved within the limits.`;
}

function update() {
  const target = BigInt(data.targets[byId("target").value]);
  const threshold = BigInt(data.offset) + target;
  ask(target, threshold);
  const packed = data.items.filter((_, i) => boxes[i].checked);
  const weight = sum(packed.map((item) => item.weight), data.rest.weight);
  const value = sum(packed.map((item) => item.value), data.rest.value);

  const upgrades = data.edges.map(() => 0n);
  for (const item of packed) upgrades[item.edge] = BigInt(item.upgrade);
  const covered = cover(upgrades);
  const spent = sum(data.edges.map((edge, i) => BigInt(edge.cost) * upgrades[i]), data.rest.spent);
  const gained = sum(covered.map((node) => node.weight), data.rest.covered);

  const atMost = (id, words, n, limit) => meter(id, words, n, limit, n <= BigInt(limit), ["over", "within"]);
  const atLeast = (id, words, n, limit) => meter(id, words, n, limit, n >= BigInt(limit), ["short", "reached"]);
  judge("knapsack-answer", atMost("weight", "Weight #, capacity K =", weight, data.capacity),
    atLeast("value", "Value #, target U =", value, target), "capacity");
  judge("gadget-answer", atMost("spent", "Spent #, budget B =", spent, data.budget),
    atLeast("covered", "Covered #, threshold T =", gained, threshold), "budget");
  draw(upgrades, covered);
}

const boxes = data.items.map((item, i) => {
  const label = add(byId("items"), "label");
  const box = add(label, "input", { type: "checkbox" });
  add(label, "b", {}, item.name === `item ${i + 1}` ? item.name : `${i + 1}. ${item.name}`);
  add(label, "span", {}, `weight ${item.weight}, value ${item.value}`);
  box.addEventListener("change", update);
  return box;
});

for (const [id, wanted] of [["best", (item) => item.best], ["clear", () => false]]) {
  byId(id).addEventListener("click", () => {
    data.items.forEach((item, i) => { boxes[i].checked = wanted(item); });
    update();
  });
}
byId("target").max = data.targets.length - 1;
byId("target").value = data.targets.indexOf(data.target);
byId("target").addEventListener("input", update);
byId("shape").textContent = data.gadget;
byId("notes").textContent = data.notes.join(" ");
byId("radius").textContent = `Dashed line: R = ${radius}. Heavy weight W = ${data.nodes[0].weight}.` +
  (data.gadget === "path" && data.edges.length > 1 ? ` Dotted: spacers of length ${data.edges[1].length}.` : "");
update();
