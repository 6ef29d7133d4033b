"use strict";
// This script knows no problem and no reduction. The Python has judged each pick and carried it
// across, and the script looks that up. Text enters the page only through textContent.

const NONE = -1;
const MAP_NAMES = ["forward", "backward"];

// One side of one example: its picture, its data from answers.py, and the reader's pick.
class Side {
  constructor(element, data) {
    this.element = element;
    this.data = data;
    this.pick = data.blank;
    this.lifted = null; // The control of a facility that is about to be moved.
    this.parts = [...element.querySelectorAll("[data-key]")];
    for (const part of this.parts) {
      part.dataset.text = part.querySelector("text")?.textContent ?? "";
      addHalo(part);
    }
  }

  // Walk down the decision tree, one option at a time. A node is [answer, child, child, ...].
  // The walk ends early at a wrong step that decides the pick. Null if the pick was not listed.
  lookUp() {
    const { tree, answers, texts, images } = this.data;
    const decides = (node) => node[0] !== NONE && answers[node[0]][4];
    let node = tree.at(-1);
    for (const option of this.pick) {
      if (decides(node)) break;
      node = tree[node[1 + option]];
      if (!node) return null;
    }
    if (node[0] === NONE) return null;
    const [fault, effects, image, remark] = answers[node[0]];
    return { fault: texts[fault], effects, image: images[image], remark: texts[remark] };
  }

  press(key) {
    const [control, option] = this.data.presses[key];
    if (this.data.order) this.visit(control);
    else if (control < (this.data.sites?.length ?? 0)) this.moveFacility(control);
    else this.pick = changed(this.pick, control, option ?? this.nextOption(control));
  }

  nextOption(control) {
    return (this.pick[control] + 1) % this.data.controls[control].length;
  }

  visit(vertex) {
    const turn = this.pick.indexOf(vertex);
    if (turn < 0) this.pick = [...this.pick, vertex];
    else this.pick = this.pick.slice(0, Math.max(turn, this.data.blank.length));
  }

  moveFacility(site) {
    if (this.pick[site]) {
      this.lifted = this.lifted === site ? null : site;
      return;
    }
    const places = this.data.sites;
    const distance = (from) =>
      Math.hypot(places[from][0] - places[site][0], places[from][1] - places[site][1]);
    const occupied = [...places.keys()].filter((other) => this.pick[other]);
    const from = this.lifted ?? occupied.sort((a, b) => distance(a) - distance(b))[0];
    if (from !== undefined) this.set(changed(changed(this.pick, from, 0), site, 1));
  }

  set(pick) {
    this.pick = pick;
    this.lifted = null;
  }

  // Each is [key, style, badge, text].
  ownMarks() {
    const { order, steps, controls, marks } = this.data;
    if (!order) {
      return this.pick.flatMap((option, control) => controls[control][option].map((i) => marks[i]));
    }
    const visited = this.pick.map((vertex, turn) => [order[vertex], "chosen", `${turn + 1}`, null]);
    const walk = this.pick.length === order.length ? [...this.pick, this.pick[0]] : this.pick;
    const taken = walk.slice(1).map((to, i) => [steps[`${walk[i]} ${to}`], "chosen", "", null]);
    return [...visited, ...taken];
  }

  draw() {
    const answer = this.lookUp();
    const own = new Map(this.ownMarks().map(([key, ...mark]) => [key, mark]));
    const effects = (answer?.effects ?? []).map((i) => this.data.marks[i]);
    const marks = new Map([...own, ...effects.map(([key, ...mark]) => [key, mark])]);
    for (const part of this.parts) {
      const key = part.dataset.key;
      showMark(part, marks.get(key) ?? ["", "", null]);
      part.classList.toggle("lifted", this.data.presses[key]?.[0] === this.lifted);
      if (part.getAttribute("role") === "button") {
        part.setAttribute("aria-pressed", Boolean(own.get(key)?.[0]));
      }
    }
    const verdict = this.element.querySelector(".verdict");
    verdict.dataset.pick = JSON.stringify(this.pick);
    if (!answer) {
      verdict.dataset.verdict = "unknown";
      verdict.textContent = "? This pick is not among those that were run for this page.";
    } else if (answer.fault === undefined) {
      verdict.dataset.verdict = "right";
      verdict.textContent = "✓ This is a witness.";
    } else {
      verdict.dataset.verdict = "wrong";
      verdict.textContent = `✗ This is no witness: ${answer.fault}.`;
    }
    return answer;
  }

  light(keys) {
    for (const part of this.parts) part.classList.toggle("lit", keys.includes(part.dataset.key));
  }

  nameOf(key) {
    return this.parts.find((part) => part.dataset.key === key)?.dataset.name;
  }
}

function changed(pick, control, option) {
  return pick.map((old, i) => (i === control ? option : old));
}

function showMark(part, [style, badge, text]) {
  part.dataset.style = style;
  const own = part.querySelector(":scope > text");
  if (own) own.textContent = text ?? part.dataset.text;
  const circle = part.querySelector(".badge");
  if (circle) {
    circle.dataset.badge = badge;
    circle.querySelector("text").textContent = badge;
  }
  if (part.hasAttribute("role")) {
    const state = [text, badge].filter(Boolean);
    part.setAttribute("aria-label", [part.dataset.name, ...state].join(", "));
  }
}

// A second outline, which shows when the part is lit. A line's also makes it easier to point at.
function addHalo(part) {
  const shape = part.firstElementChild;
  const halo = shape.cloneNode();
  halo.classList.add(shape.tagName === "rect" ? "halo" : "wide");
  if (shape.tagName === "rect") {
    for (const [name, by] of Object.entries({ x: -5, y: -5, width: 10, height: 10, rx: 5 })) {
      halo.setAttribute(name, Number(shape.getAttribute(name)) + by);
    }
  }
  part.prepend(halo);
}

class Example {
  constructor(element) {
    this.element = element;
    const data = JSON.parse(element.querySelector("script").textContent);
    this.counterparts = data.counterparts;
    this.sides = [...element.querySelectorAll(".side")].map((one, i) => new Side(one, data.sides[i]));
    this.sides.forEach((_, here) => this.listen(here));
    const [here, pick] = data.opening ?? [0, this.sides[0].pick];
    this.sides[here].set(pick);
    this.update(here);
  }

  listen(here) {
    const side = this.sides[here];
    const keyOf = (event) => event.target.closest("[data-key]")?.dataset.key;
    const press = (event) => {
      if (!side.data.presses[keyOf(event)]) return;
      event.preventDefault();
      side.press(keyOf(event));
      this.update(here);
    };
    const picture = side.element.querySelector("svg");
    picture.addEventListener("click", press);
    picture.addEventListener("keydown", (event) => ["Enter", " "].includes(event.key) && press(event));
    // Not "pointerover": that also fires when the keyboard scrolls the page under a resting mouse.
    for (const type of ["pointermove", "pointerdown", "focusin"]) {
      side.element.addEventListener(type, (event) => this.point(here, keyOf(event)));
    }
    for (const [name, pick] of [["show", side.data.witness], ["clear", side.data.blank]]) {
      const button = side.element.querySelector(`.${name}`);
      button.disabled = pick === null;
      button.addEventListener("click", () => {
        side.set(pick);
        this.update(here);
      });
    }
  }

  // The pick of this side has changed. The other side follows it.
  update(here) {
    const answer = this.sides[here].draw();
    const other = this.sides[1 - here];
    other.set(answer?.image ?? other.data.blank);
    const image = other.draw();
    this.element.querySelector(".carried").textContent = carrying(MAP_NAMES[here], answer, image);
  }

  point(here, key) {
    const pairs = Object.entries(this.counterparts);
    const others = here
      ? this.counterparts[key] ?? []
      : pairs.filter(([, origins]) => origins.includes(key)).map(([part]) => part);
    const name = this.sides[here].nameOf(key);
    this.sides[here].light(name ? [key] : []);
    this.sides[1 - here].light(others);
    const names = others.map((other) => this.sides[1 - here].nameOf(other)).filter(Boolean);
    const listed = names.length > 4 ? [...names.slice(0, 3), `${names.length - 3} more`] : names;
    const words = listed.length ? `${name} ↔ ${listed.join("; ")}` : name;
    this.element.querySelector(".pointed").textContent = words ?? "";
  }
}

function carrying(map, answer, image) {
  if (!answer) return "Nothing is carried across.";
  if (answer.remark) return answer.remark;
  if (!answer.image) return `This pick is no witness, and ${map} has nothing to carry.`;
  if (answer.fault !== undefined) {
    return `${map} has carried this wrong pick across. It promises something only for a witness.`;
  }
  if (image.fault !== undefined) return `${map} has made no witness of this witness: a fault!`;
  return `${map} has carried this witness across, to a witness.`;
}

// An example is set up when it is first shown, since the atlas has dozens.
function setUpPlayground(playground) {
  if (playground.dataset.ready) return;
  playground.dataset.ready = "yes";
  const tabs = [...playground.querySelectorAll(".tabs button")];
  const examples = [...playground.querySelectorAll(".example")];
  const started = new Map();
  const show = (chosen) => {
    tabs.forEach((tab, i) => tab.setAttribute("aria-pressed", i === chosen));
    examples.forEach((example, i) => (example.hidden = i !== chosen));
    if (!started.has(chosen)) started.set(chosen, new Example(examples[chosen]));
  };
  tabs.forEach((tab, i) => tab.addEventListener("click", () => show(i)));
  show(0);
}

// The atlas shows one sheet at a time: #NAME, or #NAME/PART to open a folded part of it.
function showSheet(event) {
  const sheets = [...document.querySelectorAll(".sheet")];
  const [name, part] = location.hash.slice(1).split("/");
  const shown = sheets.find((sheet) => sheet.id === name) ?? sheets[0] ?? document.body;
  for (const sheet of sheets) sheet.hidden = sheet !== shown;
  shown.querySelectorAll(".playground").forEach(setUpPlayground);
  document.title = shown.querySelector("h1").textContent;
  const folded = [...shown.querySelectorAll("details")].find((one) => one.className === part);
  if (folded) {
    folded.open = true;
    folded.querySelector("summary").focus();
    folded.scrollIntoView();
  } else if (event) {
    shown.querySelector("h1").focus();
    scrollTo(0, 0);
  }
}

document.getElementById("theme").addEventListener("click", () => {
  const root = document.documentElement;
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  root.dataset.theme = (root.dataset.theme ?? preferred) === "dark" ? "light" : "dark";
});
addEventListener("hashchange", showSheet);
showSheet();
