
// Chooses the view from the URL's fragment, and keeps it up to date.

const POLL_MS = 500;
const POLLS_PER_SLOW_REFRESH = 4;

// What a view does when it opens, at each poll, and at every few polls.
const VIEWS = {
  flow: { enter: keepFollowing, often: refreshFlow, seldom: refreshSuggestions },
  subscribers: { enter: () => searchSubscribers(false) },
  subscriber: { enter: enterSubscriber, seldom: loadSubscriber },
  network: { seldom: async () => drawSessions(await call("GET", "/api/state")) },
};

async function refreshSuggestions() {
  await loadRunner();
  const { subscribers } = await call("GET", "/api/subscribers").catch(() => ({ subscribers: [] }));
  suggestOwners(subscribers);
}

function currentPlace() {
  const [section, imsi] = location.hash.slice(1).split("/");
  if (section === "subscribers") {
    return { section, view: imsi ? "subscriber" : section, imsi };
  }
  return section === "network" ? { section, view: section } : { section: "flow", view: "flow" };
}

function enterView() {
  const { section, view, imsi } = currentPlace();
  Object.keys(VIEWS).forEach((name) => (byId(`${name}-view`).hidden = name !== view));
  document.querySelectorAll("nav a").forEach((tab) => tab.setAttribute("aria-current", tab.id === `to-${section}` ? "page" : "false"));
  if (view !== "subscribers") {
    say("list-notice", "");
  }
  VIEWS[view].enter?.(imsi);
}

async function refreshNetwork() {
  const network = await call("GET", "/api/network");
  drawNetwork(network);
  return network.refusals;
}

async function refresh(everything = true) {
  const { view, imsi } = currentPlace();
  try {
    const [refusals] = await Promise.all([refreshNetwork(), VIEWS[view].often?.(), everything && VIEWS[view].seldom?.(imsi)]);
    say("trouble", refusals.map(sentence).join("\n"));
  } catch (error) {
    say("trouble", error.status ? sentence(error.message) : "The lab does not answer. What shows here may be out of date.");
    fill("nodes", null, () => []);
  }
}

async function poll(turn) {
  if (!document.hidden) {
    await refresh(turn % POLLS_PER_SLOW_REFRESH === 0);
  }
  setTimeout(poll, POLL_MS, turn + 1);
}

const SHORTCUTS = {
  flow: { "/": () => byId("by-subscriber").focus(), p: () => byId("pause").click(), f: () => byId("by-failure").click(), Escape: () => byId("close-details").click() },
  subscribers: { "/": () => byId("search").focus() },
};

function onKey(press) {
  const typing = press.target.matches("input:not([type=checkbox]), select") || byId("dialog").open;
  const action = SHORTCUTS[currentPlace().view]?.[press.key];
  if (action && !typing && !press.ctrlKey && !press.metaKey && !press.altKey) {
    press.preventDefault();
    action();
  }
}

setUpFlow();
setUpSubscribers();
setUpSubscriber();
setUpForms();
addEventListener("keydown", onKey);
addEventListener("hashchange", () => {
  enterView();
  refresh();
});
enterView();
poll(0);
