// The sequence diagram and the details of one message. Text enters the page only as text nodes.
"use strict";

const byId = (id) => document.getElementById(id);
let chosen = null;
const openFolds = new Set();

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

const row = (tag, cells) => element("tr", "", ...cells.map((cell) => element(tag, "", cell)));
const isNoteOf = (name) => (event) => event.kind === "note" && event.fields.some((field) => field.name === name);
const isDiagnosis = isNoteOf("Cause");
const isDeviation = isNoteOf("Deviation");
const tone = (event) => (isDiagnosis(event) ? "bad" : isDeviation(event) ? "odd" : "");

function hexDump(bytes, perLine = 12) {
  const lines = [];
  for (let at = 0; at < bytes.length; at += perLine) {
    const line = bytes.slice(at, at + perLine);
    const hex = line.map((byte) => byte.toString(16).padStart(2, "0")).join(" ");
    const text = line.map((byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : ".")).join("");
    lines.push(`${at.toString(16).padStart(4, "0")}  ${hex.padEnd(3 * perLine - 1)}  ${text}`);
  }
  return lines.join("\n");
}

// The members of a group, such as a grouped AVP, follow it one level deeper.
function fieldTree(fields) {
  const table = element("table", "field-tree");
  for (let at = 0, end = 1; at < fields.length; at = end++) {
    while (end < fields.length && fields[end].depth > fields[at].depth) {
      end++;
    }
    table.append(end > at + 1 ? fieldGroup(fields[at], fields.slice(at + 1, end)) : fieldLeaf(fields[at]));
  }
  return table;
}

function fieldGroup(group, members) {
  const details = element("details", "", element("summary", "", group.name), fieldTree(members));
  details.open = true;
  const cell = element("td", "", details);
  cell.colSpan = 2;
  return element("tr", "", cell);
}

function fieldLeaf(field) {
  return element("tr", "", element("th", "", field.name), element("td", "", element("code", field.key ? "bad" : "", field.value)));
}

// An identity can be wider than its column. It then breaks after "@", "/" or a dot, and not inside a word.
function breakableText(text) {
  return text.split(/(?<=[@/])(?=\w)|(?<=\w\.)(?=\w{8})/).flatMap((part, index) => (index > 0 ? [element("wbr", ""), part] : [part]));
}

// A line that is too long goes on with an indent, so that each header or command stands out.
function wrappedLines(text) {
  return element("pre", "text", ...text.split(/(?<=\n)/).map((line) => element("span", "wrapped-line", line)));
}

function showDetails(event) {
  const bytes = (event.bytes.match(/../g) ?? []).map((pair) => parseInt(pair, 16));
  const route = event.from === event.to ? event.from : `${event.from} \u2192 ${event.to}`;
  const parts = [
    element("h2", "", ...breakableText(event.summary)),
    element("p", "faint", [route, event.point, event.clause, event.time.slice(11, 23) + " UTC"].filter(Boolean).join(" \u00b7 ")),
    fieldTree(event.fields),
  ];
  if (bytes.length > 0 && ["Ub", "Ua", "Gm", "Nbsp"].includes(event.point)) {
    parts.push(element("h3", "", "Text"), wrappedLines(new TextDecoder().decode(new Uint8Array(bytes))));
  }
  if (bytes.length > 0) {
    const perLine = byId("details").clientWidth < 364 ? 8 : 12;
    const size = bytes.length < event.length ? `the first ${bytes.length} of ${event.length}` : `${event.length}`;
    parts.push(element("h3", "", "Bytes", element("small", "", size)), element("pre", "", hexDump(bytes, perLine)));
  }
  byId("details").replaceChildren(...parts);
}

function rung(event, parties, everyMessage) {
  const from = parties.indexOf(event.from);
  const to = parties.indexOf(event.to);
  const both = event.bothWays && !everyMessage;
  const arrow = element("span", `arrow ${event.kind}`);
  arrow.classList.toggle("left", both || to < from);
  arrow.classList.toggle("right", both || to > from);
  arrow.style.left = `${(100 * (Math.min(from, to) + 0.5)) / parties.length}%`;
  arrow.style.width = `${(100 * Math.abs(from - to)) / parties.length}%`;
  const point = element("span", "point", event.kind === "note" ? "" : event.point);
  arrow.style.color = point.style.color = `var(--${tone(event) || event.point}, var(--ink))`;

  const button = element("button", "rung",
    element("span", "lanes", ...parties.map(() => element("span", "lane")), arrow),
    point,
    element("span", `summary ${tone(event)}`, ...breakableText(everyMessage ? event.summary : event.brief),
      isDeviation(event) ? element("small", "", ` ${event.clause}`) : ""));
  button.title = `${event.from} to ${event.to}`;
  button.setAttribute("aria-pressed", event.number === chosen);
  button.addEventListener("click", () => {
    chosen = event.number;
    document.querySelectorAll("button.rung").forEach((other) => other.setAttribute("aria-pressed", other === button));
    showDetails(event);
  });
  return button;
}

// A line that stands for several APDUs opens to all of them, and stays open when the diagram is drawn again.
function foldedRung(event, parties, members) {
  const head = rung(event, parties, false);
  const list = element("div", "unfolded");
  const draw = () => {
    const open = openFolds.has(event.number);
    head.setAttribute("aria-expanded", open);
    list.replaceChildren(...(open ? members.map((member) => rung(member, parties, true)) : []));
  };
  head.addEventListener("click", () => {
    if (!openFolds.delete(event.number)) {
      openFolds.add(event.number);
    }
    draw();
  });
  draw();
  return element("div", "", head, list);
}

function emptyDiagram(heading, parties) {
  const flow = element("section", "flow fitted",
    heading ? element("h3", "", heading.summary, " ", element("small", "", heading.clause)) : "",
    element("div", "rung parties", element("span", "lanes", ...parties.map((party) => element("span", "lane", party)))));
  flow.style.setProperty("--lanes", parties.length);
  return flow;
}

// One diagram for each flow. A heading starts the next. Each has a lane for each of the parties.
function diagramsAmong(events, parties) {
  const everyMessage = byId("every-message").checked;
  const flows = [];
  for (const event of events.filter((each) => everyMessage || each.brief)) {
    const isHeading = event.kind === "heading";
    if (isHeading || flows.length === 0) {
      flows.push(emptyDiagram(isHeading ? event : null, parties));
    }
    if (event.bothWays && !everyMessage) {
      flows.at(-1).append(foldedRung(event, parties, events.filter((each) => each.foldedInto === event.number)));
    } else if (!isHeading) {
      flows.at(-1).append(rung(event, parties, everyMessage));
    }
  }
  return flows;
}

// The same, with those of the lanes that the events touch. The lanes are the parties, from left to right.
function diagrams(events, lanes) {
  return diagramsAmong(events, lanes.filter((party) => events.some((event) => event.from === party || event.to === party)));
}
