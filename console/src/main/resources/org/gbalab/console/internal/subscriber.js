
// One subscriber's page.

let shownSubscriber = null;

function drawOwnFlows([imsi, flows]) {
  const obstacles = [...new Set(flows.map((each) => each.obstacle).filter(Boolean))];
  const titles = (obstacle) => flows.filter((each) => each.obstacle === obstacle).map((each) => each.title).join(", ");
  return [
    element("div", "buttons", ...flowButtons(imsi, flows), button("Only watch", () => showFlowOf(imsi), "plain")),
    ...obstacles.map((obstacle) => hint(`No ${titles(obstacle)}: ${obstacle}.`))];
}

function drawCallSettings(settings) {
  if (!settings) {
    return hint("No running NAF keeps call settings.");
  }
  const shown = settings.filter(({ state }) => state !== "absent").map(({ name, state, value }) =>
    [name, element("span", state === "on" ? "good" : "faint", value ? `${state} (${value})` : state)]);
  return [shown.length > 0 ? facts(shown) : hint("The phone has deleted the document."),
    element("div", "buttons", button("Reset to the defaults", askToResetCallSettings))];
}

// A directory that the user has opened stays open when the card changes.
function drawCard(directories) {
  if (!directories) {
    return hint("The console's folder has no simulated card for this subscriber.");
  }
  const wasOpen = [...byId("card").children].map((each) => each.open);
  const values = (file) => (file.values.length > 0 ? mono(file.values.join("\n"))
    : element("span", "faint", file.state === "read" ? "unused" : file.state));
  return directories.map(({ name, aid, files }, at) => Object.assign(element("details", "",
    element("summary", "", element("b", "", name), " ", element("small", "", `${aid} ${count(files.length, "file")}`)),
    facts(files.map((file) => [file.name, values(file)]))), { open: Boolean(wasOpen[at]) }));
}

function drawSubscriber({ subscriber, flows, sessions, registrations, callSettings, card }) {
  shownSubscriber = subscriber;
  fill("own-flows", [subscriber.imsi, flows], drawOwnFlows);
  fill("own-sessions", sessions, () => (sessions.length === 0 ? hint("The BSF holds no Ks.") : sessions.map(({ btid, gba, expires }) =>
    facts([["B-TID", mono(btid)], ["GBA", gba], ["Expires", localTime(expires)]]))));
  fill("own-contacts", registrations, () => (registrations.length === 0 ? hint("Nothing is registered.") : registrations.map(({ impu, contact, expires }) =>
    facts([["IMPU", mono(impu)], ["Contact", mono(contact)], ["Expires", localTime(expires)]]))));
  fill("subscription", subscriber, () => facts(Object.entries(subscriber).map(([name, value]) =>
    [labelOf(name), mono(name === "impus" ? value.replaceAll(",", "\n") : value)])));
  fill("call-settings", callSettings ?? null, drawCallSettings);
  fill("card", card ?? null, drawCard);
}

function showSubscriberParts(shown) {
  ["subscriber-tiles", "edit", "remove"].forEach((id) => (byId(id).hidden = !shown));
}

const loadSubscriber = latestOnly(
  (imsi) => call("GET", `/api/subscribers/${encodeURIComponent(imsi)}`).catch((error) => ({ problem: error.message })),
  (page) => {
    if (page.problem) {
      say("subscriber-notice", sentence(page.problem), "bad");
    } else {
      if (byId("subscriber-tiles").hidden) {
        say("subscriber-notice", "");
      }
      drawSubscriber(page);
    }
    showSubscriberParts(!page.problem);
  });

function enterSubscriber(imsi) {
  showSubscriberParts(false);
  say("subscriber-title", imsi);
  say("subscriber-notice", "");
}

function setUpSubscriber() {
  byId("edit").addEventListener("click", askToEdit);
  byId("remove").addEventListener("click", askToRemove);
}
