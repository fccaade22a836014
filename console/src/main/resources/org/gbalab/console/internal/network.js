
// The nodes and the links between them: lamps, the map and tables.

const RATE_WINDOW_MS = 10_000;
const PLACES = { uicc: [32, 118], me: [112, 118], ims: [242, 20], bsf: [362, 118], naf: [242, 72], "key-center": [242, 180], auc: [362, 20] };
const USUAL_LINKS = [["APDU", "me", "uicc"], ["Gm", "me", "ims"], ["Ub", "me", "bsf"], ["Ua", "me", "naf"], ["Ua", "me", "key-center"],
  ["Cx", "ims", "auc"], ["Zh", "bsf", "auc"], ["Zn", "naf", "bsf"], ["Zn", "key-center", "bsf"]];
let samples = [];

const sameEnds = (one, other) => one.client === other.client && one.server === other.server;
const rateText = (rate) => `${rate >= 10 ? Math.round(rate).toLocaleString("en") : rate.toFixed(1)}/s`;

// Rates and health compare the totals with those of some seconds ago.
function withRates({ links, parties }) {
  const now = performance.now();
  samples = [...samples.filter((sample, at) => at === samples.length - 1 || now - sample.time <= RATE_WINDOW_MS), { time: now, links }];
  const seconds = Math.max(1, (now - samples[0].time) / 1000);
  const unused = USUAL_LINKS.map(([point, client, server]) => ({ interface: point, client, server, requests: 0, answers: 0, failures: 0 }))
    .filter((usual) => !links.some((each) => sameEnds(each, usual)));
  return [...links, ...unused].map((each) => {
    const before = samples[0].links.find((old) => sameEnds(old, each) && old.interface === each.interface) ?? { requests: 0, failures: 0 };
    const rate = (each.requests - before.requests) / seconds;
    return { ...each, rate: rate > 0 ? rateText(rate) : "", health: healthOf(each, before, parties) };
  });
}

function healthOf(now, before, parties) {
  const states = parties.filter(({ name }) => name === now.client || name === now.server).map(({ state }) => state);
  if (now.failures > before.failures) {
    return "failing";
  }
  if (now.requests > before.requests) {
    return "active";
  }
  return states.includes("down") ? "down" : states.includes("stopped") ? "stopped" : "idle";
}

function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  made.append(...children);
  return made;
}

function mapLink(each, places) {
  const [[x1, y1], [x2, y2]] = [places[each.client], places[each.server]];
  const short = y1 === y2 && Math.abs(x1 - x2) < 100;
  return shape("g", { class: `edge ${each.health}` },
    shape("title", {}, `${each.interface}: ${each.health}`),
    shape("line", { x1, y1, x2, y2 }),
    shape("text", { x: (x1 + x2) / 2, y: (y1 + y2) / 2 + (short ? -19 : 4) }, `${each.interface} ${each.rate}`.trim()));
}

function mapNode({ title, state }, [x, y]) {
  const width = 16 + 7 * Math.max(4, title.length);
  return shape("g", { class: `box ${state}` },
    shape("title", {}, state === "outside" ? title : `${title}: ${state}`),
    shape("rect", { x: x - width / 2, y: y - 13, width, height: 26, rx: 6 }),
    shape("text", { x, y: y + 4 }, title));
}

// A node that has no place of its own goes into a row below the others.
function drawMap([parties, links]) {
  const others = parties.filter(({ name }) => !PLACES[name]);
  const places = { ...PLACES, ...Object.fromEntries(others.map(({ name }, at) => [name, [60 + 100 * at, 220]])) };
  return shape("svg", { viewBox: `0 0 400 ${others.length > 0 ? 240 : 200}`, role: "img", "aria-label": "The nodes and their links" },
    ...links.map((each) => mapLink(each, places)),
    ...parties.map((party) => mapNode(party, places[party.name])));
}

function linkTable([parties, links]) {
  const title = (name) => parties.find((party) => party.name === name).title;
  return table(["Link", "State", "Rate", "Requests", "Failed"], links.map((each) => [
    element("span", "unbroken", element("b", "", each.interface), ` ${title(each.client)} \u2192 ${title(each.server)}`),
    element("span", `state ${each.health}`, each.health),
    each.rate || "\u2013",
    each.requests.toLocaleString("en"),
    each.interface === "APDU" ? "\u2013" : element("span", each.failures > 0 ? "bad" : "", each.failures.toLocaleString("en"))]));
}

const lamp = ({ title, state }) => element("span", `lamp ${state}`, title, element("span", state === "up" ? "unseen" : "", ` ${state}`));

function drawNetwork(network) {
  const order = (each) => `${each.interface} ${each.client} ${each.server}`;
  const links = withRates(network).sort((one, other) => order(one).localeCompare(order(other)));
  fill("nodes", network.parties.filter(({ state }) => state !== "outside"), (nodes) => nodes.map(lamp));
  fill("by-interface", network.interfaces, (points) => [new Option("All interfaces", ""), ...points.map((point) => new Option(point))]);
  fill("small-map", [network.parties, links], drawMap);
  fill("map", [network.parties, links], drawMap);
  fill("links", [network.parties, links], linkTable);
}

const sessionTable = (sessions) => table(["IMPI", "B-TID", "GBA", "Expires"],
  sessions.map(({ impi, btid, gba, expires }) => [mono(impi), mono(btid), element("span", "unbroken", gba), localTime(expires)]), "The BSF holds no Ks.");

const contactTable = (contacts) => table(["IMPU", "Contact", "Expires"],
  contacts.map(({ impu, contact, expires }) => [mono(impu), mono(contact), localTime(expires)]), "Nothing is registered.");

function drawSessions({ sessions, sessionCount, registrations }) {
  fill("sessions", sessions, sessionTable);
  fill("registrations", registrations, contactTable);
  say("session-count", sessionCount > sessions.length ? `the first ${sessions.length} of ${sessionCount}` : `${sessionCount}`);
}
