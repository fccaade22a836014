
// Calls to the lab, and the parts that every view is built from. Text enters the page only as text nodes.

const TOKEN = new URLSearchParams(location.search).get("token");
const drawn = new Map();

async function request(method, path, body) {
  const response = await fetch(path, { method, headers: { Authorization: `Bearer ${TOKEN}` }, body: body && JSON.stringify(body) });
  if (!response.ok) {
    throw Object.assign(new Error((await response.text()).trim()), { status: response.status });
  }
  return response;
}

const call = async (method, path, body) => (await request(method, path, body)).json();
const query = (parameters) => new URLSearchParams(Object.entries(parameters).filter(([, value]) => value !== ""));
const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

// Wraps a call so that only the latest one's answer is used: answers may overtake each other.
function latestOnly(ask, use) {
  let turn = 0;
  return async (...parameters) => {
    const mine = ++turn;
    const answer = await ask(...parameters);
    if (mine === turn) {
      use(answer);
    }
  };
}

// Redrawing what has not changed would take the focus from a button.
function fill(id, data, draw) {
  const json = JSON.stringify(data);
  if (drawn.get(id) !== json) {
    drawn.set(id, json);
    byId(id).replaceChildren(...[draw(data)].flat());
  }
}

function say(id, text, tone = "") {
  fill(id, [text, tone], () => (text ? element("span", tone, text) : []));
}

function button(title, action, className = "") {
  const made = element("button", className, title);
  made.addEventListener("click", action);
  return made;
}

const link = (target, ...children) => Object.assign(element("a", "", ...children), { href: target });
const hint = (text) => element("p", "faint", text);

// A long identity breaks between its parts, and not inside one.
const inParts = (text) => text.split(/(?<=[@;])|(?<=[a-z]\d*\.)(?=\w)/).flatMap((part) => [part, element("wbr", "")]);
const mono = (text) => element("code", "lines", ...inParts(text));

// On a narrow screen each cell stands under its own label.
function table(heads, rows, otherwise) {
  if (rows.length === 0) {
    return hint(otherwise);
  }
  const cell = (content, column) => {
    const made = element("td", "", content);
    made.dataset.label = heads[column];
    return made;
  };
  return element("table", "listing",
    element("thead", "", element("tr", "", ...heads.map((head) => element("th", "", head)))),
    element("tbody", "", ...rows.map((cells) => element("tr", "", ...cells.map(cell)))));
}

const facts = (pairs) => element("dl", "facts", ...pairs.flatMap(([name, value]) => [element("dt", "", name), element("dd", "", value)]));
const localTime = (time) => element("span", "unbroken", new Date(time).toLocaleString("sv"));
