
// A run of scenarios opens with its results, and the address names the scenario that is shown. Any other report is a trace.
const { chapters, scenarios, showKeys, stopped } = JSON.parse(byId("data").textContent);

// The worst comes first.
const VERDICTS = {
  failed: { mark: "FAIL", words: "failed", tone: "bad" },
  undefined: { mark: "undefined", words: "undefined", tone: "bad" },
  unfinished: { mark: "unfinished", words: "unfinished", tone: "odd" },
  "not-applicable": { mark: "n/a", words: "cannot run on this target", tone: "odd" },
  skipped: { mark: "skipped", words: "skipped", tone: "" },
  passed: { mark: "pass", words: "passed", tone: "good" },
};
const CLAUSE_TAG = /^@(TS|TR|RFC)(\d[\d.]*)(?:-(.+))?$/;
const MAX_PASSES_LISTED = 20;

const mark = (verdict) => element("span", `verdict-mark ${VERDICTS[verdict].tone}`, VERDICTS[verdict].mark);
const rank = (scenario) => Object.keys(VERDICTS).indexOf(scenario.verdict);
const worstFirst = (some) => [...some].sort((one, other) => rank(one) - rank(other));
const withVerdict = (verdict) => scenarios.filter((scenario) => scenario.verdict === verdict);
const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
const place = (scenario) => scenario.location.replace(/.*\//, "");
const eventsOf = (chapter) => [...(chapter.steps ?? []).flatMap((step) => step.events), ...chapter.events];
const isVisible = (event) => event.brief || byId("every-message").checked;

function linkTo(scenario) {
  const link = element("a", "", scenario.title || "(no name)");
  link.href = `#${scenarios.indexOf(scenario) + 1}`;
  return link;
}

// The results

function totals() {
  const parts = Object.entries(VERDICTS)
    .filter(([verdict]) => ["failed", "passed"].includes(verdict) || withVerdict(verdict).length > 0)
    .map(([verdict, { words, tone }]) => {
      const number = withVerdict(verdict).length;
      return element("span", number > 0 ? tone : "faint", `${number} ${words}`);
    });
  return element("h2", "totals", `${counted(scenarios.length, "scenario")}: `, ...parts.flatMap((part) => [", ", part]).slice(1));
}

function problemBox(verdict, where, why) {
  return element("div", `problem ${VERDICTS[verdict].tone}`, element("b", "", where), element("pre", "text", why));
}

function problemOf(scenario) {
  const step = scenario.steps.find((each) => each.problem);
  if (step) {
    return problemBox(scenario.verdict, `Line ${step.line}: ${step.text}`, step.problem);
  }
  if (scenario.verdict === "unfinished") {
    return problemBox(scenario.verdict, `The run was stopped after ${counted(scenario.steps.length, "step")} of this scenario.`, "");
  }
  return scenario.problem ? problemBox(scenario.verdict, "", scenario.problem) : "";
}

function resultTable(some) {
  return element("table", "results", ...some.map((scenario) => row("td", [
    mark(scenario.verdict),
    element("div", "", linkTo(scenario), " ", element("small", "", place(scenario)), problemOf(scenario)),
  ])));
}

// A long list of passes would bury the coverage.
function results() {
  const passed = withVerdict("passed");
  if (passed.length <= MAX_PASSES_LISTED) {
    return [resultTable(worstFirst(scenarios))];
  }
  return [
    resultTable(worstFirst(scenarios).slice(0, -passed.length)),
    element("details", "more", element("summary", "", `The ${passed.length} scenarios that passed`), resultTable(passed)),
  ];
}

function clausesOf(scenario) {
  const tags = scenario.tags.map((tag) => CLAUSE_TAG.exec(tag)).filter(Boolean);
  return [...new Set(tags.map((parts) => parts.slice(1).filter(Boolean).join(" ")))];
}

// A clause has the verdict of its worst scenario.
function coverageRow(clause) {
  const covering = worstFirst(scenarios.filter((scenario) => clausesOf(scenario).includes(clause)));
  const mixed = covering[0].verdict !== covering.at(-1).verdict;
  const sameAs = (scenario) => covering.filter((other) => other.title === scenario.title && other.verdict === scenario.verdict);
  const items = covering.filter((scenario) => sameAs(scenario)[0] === scenario).map((scenario) =>
    element("li", "", mixed ? mark(scenario.verdict) : "", linkTo(scenario),
      sameAs(scenario).length > 1 ? element("small", "", ` ${sameAs(scenario).length} examples`) : ""));
  return row("td", [mark(covering[0].verdict), clause, element("ul", "", ...items)]);
}

function coverage() {
  const clauses = [...new Set(scenarios.flatMap(clausesOf))].sort(new Intl.Collator("en", { numeric: true }).compare);
  const untagged = scenarios.filter((scenario) => clausesOf(scenario).length === 0).length;
  return [
    element("h2", "", "Coverage by clause"),
    element("p", "faint", "A tag such as @TS33.110-4.5.2 names a clause that a scenario covers.",
      untagged > 0 ? ` Scenarios without one: ${untagged}.` : ""),
    element("table", "results coverage", ...clauses.map(coverageRow)),
  ];
}

function overview() {
  return [
    totals(),
    stopped ? element("p", "deviation", "The run was stopped. Scenarios that had not started are not listed.") : "",
    ...results(),
    ...coverage(),
  ];
}

// One trace

function keyTree(key) {
  const held = key.holders.length > 0;
  return element("li", "",
    element("div", held ? "" : "faint",
      element("b", "", key.name),
      ...key.holders.flatMap((holder) => [element("span", "holder", holder), element("wbr", "")]),
      element("small", "", ` ${held ? key.origin : "not seen in this trace"}`),
      key.value ? element("code", "", key.value) : ""),
    element("ul", "", ...key.children.map(keyTree)));
}

const isSeen = (key) => key.holders.length > 0 || key.children.some(isSeen);
const keysOf = (chapter) =>
  (isSeen(chapter.keys) ? [element("h3", "", "Keys, and who holds them"), element("ul", "keys", keyTree(chapter.keys))] : []);

function findings(chapter) {
  const events = eventsOf(chapter);
  const deviations = new Set(events.filter(isDeviation).map((event) => `${event.summary} [${event.clause}]`));
  return [
    ...events.filter(isDiagnosis).map((event) => element("p", "diagnosis", event.summary)),
    ...[...deviations].map((text) => element("p", "deviation", text)),
    chapter.dropped > 0 ? element("p", "bad", `The first ${chapter.dropped} events did not fit into the report.`) : "",
  ];
}

function trace(chapter) {
  return [element("h2", "", chapter.title), ...findings(chapter), ...keysOf(chapter), ...diagrams(chapter.events, chapter.lanes)];
}

// One scenario

function stepSection(step, lanes) {
  const messages = step.events.filter((event) => ["request", "response"].includes(event.kind)).length;
  const shown = step.events.some(isVisible);
  const note = [step.line && `line ${step.line}`, shown && messages > 0 && counted(messages, "message")].filter(Boolean);
  const head = element(shown ? "summary" : "div", "step-head",
    step.verdict ? mark(step.verdict) : "",
    element("span", "step-text", ...breakableText(step.text)),
    element("small", "", note.join(" \u00b7 ")));
  const section = element("section", `step ${step.verdict ?? "after"}`, shown ? messagesUnder(head, step, lanes) : head);
  section.append(step.problem ? problemBox(step.verdict, "", step.problem) : "");
  return section;
}

function messagesUnder(head, step, lanes) {
  const details = element("details", "", head, ...diagramsAmong(step.events, lanes));
  details.open = step.open;
  details.addEventListener("toggle", () => (step.open = details.open));
  return details;
}

// What went wrong is in the last step that caused messages, so in a scenario that did not pass only that one starts open.
function stepsOf(scenario) {
  const unfinished = scenario.verdict === "unfinished";
  const rest = unfinished
    ? { text: "The step that was under way", verdict: "unfinished", events: scenario.events }
    : { text: "After the last step", events: scenario.events, open: false };
  const steps = unfinished ? [...scenario.steps, rest] : scenario.steps;
  const last = steps.findLast((step) => step.events.some((event) => event.brief));
  steps.forEach((step) => (step.open = scenario.verdict === "passed" || step === last));
  return unfinished ? steps : [...steps, rest];
}

function scenarioPage(scenario) {
  scenario.shownSteps ??= stepsOf(scenario);
  const events = eventsOf(scenario).filter(isVisible);
  const lanes = scenario.lanes.filter((party) => events.some((event) => event.from === party || event.to === party));
  return [
    element("h2", "", mark(scenario.verdict), " ", scenario.title),
    element("p", "faint", place(scenario), ...scenario.tags.flatMap((tag) => [" \u00b7 ", element("span", "tag", tag)])),
    problemOf(scenario),
    ...findings(scenario),
    ...scenario.shownSteps.filter((step) => step.verdict || step.events.some(isVisible)).map((step) => stepSection(step, lanes)),
    ...keysOf(scenario),
  ];
}

// The page

function draw() {
  const scenario = scenarios[location.hash.slice(1) - 1];
  const chapter = chapters[byId("chapter").selectedIndex];
  const isOverview = !scenario && scenarios.length > 0;
  byId("columns").classList.toggle("overview", isOverview);
  byId("back").hidden = !scenario;
  byId("detail-level").hidden = isOverview;
  if (scenarios.length > 0 || chapter) {
    byId("content").replaceChildren(...(scenario ? scenarioPage(scenario) : isOverview ? overview() : trace(chapter)));
  }
}

function clearDetails() {
  byId("details").replaceChildren(element("p", "faint",
    "Choose a message to see its fields, bytes and clause. The right arrow key then leads here, and Escape leads back."));
}

function turnPage() {
  chosen = null;
  openFolds.clear();
  clearDetails();
  draw();
}

function leaveDetails() {
  document.querySelector(".rung[aria-pressed='true']")?.focus();
  // On a narrow screen, the pane covers the diagram.
  if (byId("close").offsetParent) {
    clearDetails();
  }
}

byId("secrecy").append(showKeys ? element("span", "bad", "This page holds keys.") : "Keys are hidden.");
byId("chapter").append(...chapters.map((chapter) => element("option", "", chapter.title)));
byId("chapter").hidden = chapters.length < 2;
byId("chapter").addEventListener("change", turnPage);
byId("every-message").addEventListener("change", draw);
byId("close").addEventListener("click", leaveDetails);
addEventListener("keydown", (press) => {
  if (press.key === "Escape") {
    leaveDetails();
  } else if (press.key === "ArrowRight" && !press.altKey && press.target.matches(".rung[aria-pressed='true']")) {
    byId("pane").focus();
  }
});
addEventListener("hashchange", () => {
  turnPage();
  scrollTo(0, 0);
  const title = byId("content").firstElementChild;
  title.tabIndex = -1;
  title.focus();
});
turnPage();
