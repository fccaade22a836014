
// The live flow: one row for each message, newest last.

const flow = { trace: { latest: 0, lanes: [], events: [], earlier: 0 }, since: 0, pausedAt: null, waiting: 0, following: true, chosenId: null };
let rows = new Map();
let lastScroll = { top: 0, width: 0 };
let drawnFilter = null;

const flowFilter = () => ({
  subscriber: byId("by-subscriber").value.trim(),
  interface: byId("by-interface").value,
  failures: byId("by-failure").checked || "",
  since: flow.since,
  until: flow.pausedAt ?? "",
});

const clock = (time) => new Date(time).toLocaleTimeString("sv", { hour: "2-digit", minute: "2-digit", second: "2-digit", fractionalSecondDigits: 3 }).replace(",", ".");
const severity = (event) => (isDiagnosis(event) ? "diagnosed" : isDeviation(event) ? "deviates" : event.failed ? "refused" : "");

function arrowOf(event, lanes, bothWays) {
  const from = lanes.indexOf(event.from);
  const to = lanes.indexOf(event.to);
  const arrow = element("span", `wire is-${event.kind}`);
  arrow.classList.toggle("to-left", bothWays || to < from);
  arrow.classList.toggle("to-right", bothWays || to > from);
  arrow.style.left = `${(100 * (Math.min(from, to) + 0.5)) / lanes.length}%`;
  arrow.style.width = `${(100 * Math.abs(from - to)) / lanes.length}%`;
  return arrow;
}

function messageRow(event, lanes, everyMessage) {
  const made = button("", () => choose(event), `line message ${severity(event)}`);
  made.append(
    element("time", "", clock(event.time)),
    element("span", "wires", ...lanes.map(() => element("i", "")), arrowOf(event, lanes, event.bothWays && !everyMessage)),
    element("span", "via", event.point),
    element("span", "what", ...inParts(everyMessage ? event.summary : event.brief ?? event.summary),
      isDeviation(event) ? element("small", "", ` ${event.clause}`) : ""),
    element("span", "who", event.subscriber.split("@")[0]));
  made.style.setProperty("--wire", `var(--${event.point}, var(--ink))`);
  made.title = [event.from === event.to ? event.from : `${event.from} to ${event.to}`, event.subscriber].filter(Boolean).join(", ");
  made.dataset.id = event.id;
  return made;
}

const headingRow = (event) => element("h3", "procedure", event.summary, " ", element("small", "", event.clause));

// A row that is still wanted stays where it is, and so keeps the focus and the reader's place.
function placeRows(wanted) {
  rows.forEach((made, key) => wanted.has(key) || made.remove());
  let next = byId("trace").firstChild;
  for (const made of wanted.values()) {
    if (made === next) {
      next = next.nextSibling;
    } else {
      byId("trace").insertBefore(made, next);
    }
  }
  rows = wanted;
}

function drawFlow() {
  const everyMessage = byId("every-message").checked;
  const events = flow.trace.events.filter((event) => everyMessage || event.brief || event.failed);
  const lanes = flow.trace.lanes.filter((party) => events.some((event) => event.from === party || event.to === party));
  const hadFocus = byId("trace").contains(document.activeElement);
  placeRows(new Map(events.map((event) => {
    const key = JSON.stringify([event.id, event.brief, event.subscriber, lanes, everyMessage]);
    return [key, rows.get(key) ?? (event.kind === "heading" ? headingRow(event) : messageRow(event, lanes, everyMessage))];
  })));
  fill("lanes", lanes, () => (lanes.length === 0 ? []
    : [element("time", "", "Time"), element("span", "wires", ...lanes.map((party) => element("b", "", party)))]));
  byId("scroller").style.setProperty("--lanes", lanes.length);
  const current = markChosen();
  if (hadFocus && !byId("trace").contains(document.activeElement)) {
    current?.focus({ preventScroll: true });
  }
  drawBlank(events.length === 0);
  drawFlowStatus();
  keepFollowing();
}

function drawBlank(empty) {
  const { subscriber, interface: point, failures } = flowFilter();
  fill("no-messages", [empty, Boolean(subscriber || point || failures)], ([, filtered]) => {
    if (!empty) {
      return [];
    }
    return filtered ? hint("No message matches the filter.") : [
      element("h2", "", "Waiting for a phone"),
      element("p", "faint", "Every message to or from the lab shows here. To try it without a phone, ",
        link("#subscribers", "choose a subscriber"), " and run a flow with its simulated card.")];
  });
}

function drawFlowStatus() {
  const { events, earlier } = flow.trace;
  const state = flow.pausedAt === null ? "Live" : `Paused, ${count(flow.waiting, "new event")}`;
  const alarms = [[events.filter((event) => event.failed).length, "failure", "bad"], [events.filter(isDeviation).length, "deviation", "odd"]];
  fill("flow-status", [state, rows.size, events.length + earlier, alarms], () => [
    element("b", flow.pausedAt === null ? "good" : "odd", `\u25cf ${state}`),
    element("span", "", `${rows.size} of ${count(events.length + earlier, "event")} shown`),
    ...alarms.filter(([number]) => number > 0).map(([number, noun, tone]) => element("b", tone, count(number, noun)))]);
}

// Only one row is a stop for Tab. The arrow keys reach the others.
function markChosen() {
  const messages = [...byId("trace").querySelectorAll(".message")];
  const chosenRow = messages.find((made) => Number(made.dataset.id) === flow.chosenId);
  const stop = chosenRow ?? messages.at(-1);
  for (const made of messages) {
    made.setAttribute("aria-pressed", made === chosenRow);
    made.tabIndex = made === stop ? 0 : -1;
  }
  return stop;
}

function choose(event) {
  flow.chosenId = event.id;
  byId("side").classList.add("open");
  showDetails(event);
  byId("details").scrollTop = 0;
  markChosen().scrollIntoView({ block: "nearest" });
  flow.following = isAtEnd();
  keepFollowing();
}

function moveAmongRows(press) {
  const messages = [...byId("trace").querySelectorAll(".message")];
  const at = messages.indexOf(document.activeElement);
  const target = { ArrowUp: at - 1, ArrowDown: at + 1, PageUp: at - 15, PageDown: at + 15, Home: 0, End: messages.length }[press.key];
  if (target !== undefined) {
    press.preventDefault();
    const made = messages[Math.max(0, Math.min(messages.length - 1, target))];
    made.focus();
    made.click();
  }
}

function keepFollowing() {
  if (flow.following) {
    byId("scroller").scrollTop = byId("scroller").scrollHeight;
    lastScroll = { top: byId("scroller").scrollTop, width: byId("scroller").clientWidth };
  }
  byId("newest").hidden = flow.following;
}

function follow() {
  flow.following = true;
  keepFollowing();
}

function isAtEnd() {
  const { scrollTop, scrollHeight, clientHeight } = byId("scroller");
  return scrollHeight - scrollTop - clientHeight < 8;
}

// Whoever scrolls up wants to read, so the view stays until they are back at the end.
function noteScrolling() {
  const { scrollTop, clientWidth } = byId("scroller");
  const upwards = scrollTop < lastScroll.top && clientWidth === lastScroll.width;
  flow.following = isAtEnd() || (flow.following && !upwards);
  lastScroll = { top: scrollTop, width: clientWidth };
  byId("newest").hidden = flow.following;
}

const loadFlow = latestOnly(
  async () => {
    const filter = query(flowFilter()).toString();
    const seen = filter === drawnFilter ? flow.trace.latest : "";
    return { filter, seen, trace: await call("GET", `/api/trace?${filter}&${query({ seen })}`) };
  },
  ({ filter, seen, trace }) => {
    if (trace.latest !== seen) {
      flow.trace = trace;
      flow.waiting = trace.latest - (flow.pausedAt ?? trace.latest);
      drawnFilter = filter;
      drawFlow();
    }
  });

// The lab keeps only so many events, so asking again would empty a paused view under load.
async function refreshFlow() {
  if (flow.pausedAt === null || query(flowFilter()).toString() !== drawnFilter) {
    return loadFlow();
  }
  const { latest } = await call("GET", `/api/trace?until=0&seen=${flow.pausedAt + flow.waiting}`);
  flow.waiting = latest - (flow.pausedAt ?? latest);
  drawFlowStatus();
}

function setPaused(paused) {
  flow.pausedAt = paused ? flow.trace.latest : null;
  flow.waiting = 0;
  drawnFilter = paused ? query(flowFilter()).toString() : null;
  byId("pause").replaceChildren(paused ? "Resume" : "Pause");
  drawFlowStatus();
}

async function save(path, extension) {
  try {
    const file = await (await request("GET", `${path}?${query(flowFilter())}`)).blob();
    const name = `gbalab-${new Date().toLocaleString("sv").replace(/\D/g, "")}.${extension}`;
    const anchor = Object.assign(link(URL.createObjectURL(file)), { download: name });
    anchor.click();
    setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
    say("outcome", `Saved as ${name}.`);
  } catch (error) {
    say("outcome", sentence(error.message), "bad");
  }
}

async function runFlow(imsi, name) {
  showFlowOf(imsi);
  say("outcome", "Running\u2026");
  const result = await call("POST", "/api/flows", { imsi, flow: name }).catch((error) => ({ ok: false, message: error.message }));
  say("outcome", sentence(result.message), result.ok ? "good" : "bad");
  refresh();
}

function showFlowOf(imsi) {
  if (byId("by-subscriber").value !== imsi) {
    byId("by-subscriber").value = imsi;
    byId("by-interface").value = "";
    byId("by-failure").checked = false;
  }
  setPaused(false);
  flow.following = true;
  location.hash = "#flow";
}

const flowButtons = (imsi, flows) => flows.filter((each) => !each.obstacle)
  .map(({ name, title }) => button(title, () => runFlow(imsi, name), name));

// While the filter names one of the lab's subscribers, its flows are at hand.
const loadRunner = latestOnly(
  () => {
    const imsi = flowFilter().subscriber;
    return /^\d{6,15}$/.test(imsi) ? call("GET", `/api/subscribers/${imsi}`).catch(() => null) : null;
  },
  (page) => fill("runner", page && [page.subscriber.imsi, page.flows], (known) =>
    (known ? [link(`#subscribers/${known[0]}`, "Subscriber"), ...flowButtons(...known)] : [])));

function suggestOwners(subscribers) {
  const seen = flow.trace.events.map((event) => event.subscriber).filter((impi) => impi && !subscribers.some((each) => each.impi === impi));
  fill("owners", [...subscribers.map((each) => each.imsi), ...new Set(seen)], (names) => names.map((name) => new Option(name)));
}

function setUpFlow() {
  for (const id of ["by-subscriber", "by-interface", "by-failure"]) {
    byId(id).addEventListener("input", () => {
      flow.following = true;
      say("outcome", "");
      refresh();
    });
  }
  byId("by-subscriber").addEventListener("input", loadRunner);
  byId("every-message").addEventListener("change", drawFlow);
  byId("pause").addEventListener("click", () => {
    setPaused(flow.pausedAt === null);
    refresh();
  });
  byId("clear").addEventListener("click", () => {
    flow.since = flow.pausedAt ?? flow.trace.latest;
    flow.following = true;
    say("outcome", "");
    refresh();
  });
  byId("save-report").addEventListener("click", () => save("/api/report", "html"));
  byId("save-capture").addEventListener("click", () => save("/api/capture", "pcapng"));
  byId("newest").addEventListener("click", follow);
  byId("close-details").addEventListener("click", () => {
    byId("side").classList.remove("open");
    markChosen()?.focus({ preventScroll: true });
  });
  byId("scroller").addEventListener("scroll", noteScrolling);
  byId("trace").addEventListener("keydown", moveAmongRows);
  new ResizeObserver(keepFollowing).observe(byId("scroller"));
}
