
// The result of a card check, as a document that can be read on paper.
const { result, obstacle, apdus, showKeys, time, version } = JSON.parse(byId("data").textContent);

const RESULTS = {
  fail: { mark: "FAIL", words: "failed", tone: "bad" },
  pass: { mark: "pass", words: "passed", tone: "good" },
  "not-applicable": { mark: "n/a", words: "not applicable", tone: "" },
};

const mark = (tone, text) => element("span", `verdict-mark ${tone}`, text);
const rowsWith = (wanted) => result.rows.filter((check) => check.result === wanted);
const section = (title, parts) => (parts.length > 0 ? [element("h2", "", title), ...parts] : []);
const anchorOf = (check) => `row-${result.rows.indexOf(check) + 1}`;

function totals() {
  const parts = Object.entries(RESULTS).map(([name, { words, tone }]) => {
    const number = rowsWith(name).length;
    return element("span", (number > 0 && tone) || "faint", `${number} ${words}`);
  });
  return element("h2", "totals", ...parts.flatMap((part) => [", ", part]).slice(1));
}

function failure(check) {
  const link = element("a", "", check.name);
  link.href = `#${anchorOf(check)}`;
  return element("p", "diagnosis", element("b", "", link), " ", element("small", "", check.clause), element("br", ""), check.detail);
}

function identity() {
  return element("table", "identity", ...result.identity.map((fact) =>
    element("tr", "", element("th", "", fact.name), element("td", "", element("code", "", fact.value)))));
}

function remedies() {
  const each = result.next.remedies.map((remedy) =>
    element("div", "remedy", element("h3", "", ...breakableText(remedy.purpose)), wrappedLines(remedy.commands.join("\n"))));
  const how = "These changes need the card's ADM key. In pySim-shell, give that key to verify_adm, and then run the commands.";
  return each.length > 0 ? [element("p", "", how), ...each] : [];
}

function flows() {
  return element("table", "flows", ...result.next.flows.map((flow) =>
    row("td", [flow.canRun ? mark("good", "yes") : mark("odd", "no"), flow.command, flow.remark])));
}

function apduList(exchanges) {
  return element("div", "apdus", ...exchanges.map((apdu) =>
    element("div", apdu.line.startsWith("<") ? "apdu answer" : "apdu", element("span", "", apdu.summary), element("code", "", apdu.line))));
}

function checkRow(check) {
  const commands = check.apdus.filter((apdu) => apdu.line.startsWith(">")).length;
  const head = element(commands > 0 ? "summary" : "div", "check-head",
    mark(RESULTS[check.result].tone, RESULTS[check.result].mark),
    element("span", "name", ...breakableText(check.name)),
    element("span", "faint", check.clause),
    element("span", "finding", ...breakableText(check.detail)),
    element("small", "", commands > 0 ? `${commands} APDU${commands === 1 ? "" : "s"}` : ""));
  const made = element(commands > 0 ? "details" : "div", `check ${check.result}`, head, commands > 0 ? apduList(check.apdus) : "");
  made.id = anchorOf(check);
  return made;
}

// What is open is also what is printed.
function openRows() {
  document.querySelectorAll("details.check").forEach((check) => {
    check.open = byId("all-apdus").checked || check.classList.contains("fail");
  });
}

function finished() {
  return [
    totals(),
    ...result.missing.map((why) => element("p", "deviation", `Not every row could run: ${why}`)),
    ...section("The card", result.identity.length > 0 ? [identity()] : []),
    ...section("What failed", rowsWith("fail").map(failure)),
    ...section("Remedies", remedies()),
    ...section("Flows that this card can run", [flows()]),
    ...section("Checklist", [
      element("p", "faint", "Among the APDUs, > marks a command and < its answer. Each octet of a hidden key or PIN is 2a."),
      ...result.rows.map(checkRow),
    ]),
  ];
}

function unfinished() {
  return [
    element("h2", "totals bad", "The check did not finish"),
    element("p", "diagnosis", obstacle),
    ...section("The APDUs so far", apdus.length > 0 ? [apduList(apdus)] : []),
  ];
}

const iccid = result?.identity.find((fact) => fact.name === "ICCID");
document.title = iccid ? `Card check of ${iccid.value}` : "Card check";
byId("origin").append(`${time.slice(0, 16).replace("T", " ")} UTC \u00b7 ${version}`);
byId("secrecy").append(showKeys ? element("span", "bad", "This page holds keys.") : "Keys are hidden.");
byId("content").append(...(result ? finished() : unfinished()));
byId("all-label").hidden = !result;
byId("all-apdus").addEventListener("change", openRows);
openRows();
