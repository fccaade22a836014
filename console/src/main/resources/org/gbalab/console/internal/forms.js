
// The dialogs that change subscribers. Their fields come from the lab's own list of attributes.

const { attributes, profiles, maxUpload } = JSON.parse(byId("data").textContent);
const USUAL_FIELDS = ["imsi", "msisdn", "k", "opc", "op", "gba", "amf", "sqn"];
const LABELS = { opc: "OPc", impus: "IMPUs", r: "Rotations", c: "Constants", cardOpc: "Card OPc" };
const ACRONYMS = /\b(imsi|impi|iccid|mnc|k|op|amf|sqn|res|gba|mac|uss|msisdn|pin)\b/g;
let onSubmit = null;

const inWords = (name) => name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`).replace(ACRONYMS, (word) => word.toUpperCase());
const labelOf = (name) => LABELS[name] ?? sentence(inWords(name));

// The help is that of the command line, which names its options.
const helpOf = (help) => help.replace(/--([a-z-]+)/g, (option, name) => labelOf(name.replace(/-(.)/g, (dash, letter) => letter.toUpperCase())));

const field = (label, control, help = "") => element("label", "entry", element("b", "", label), control, element("small", "", help));
const fieldGrid = (fields) => element("div", "entries", ...fields);
const furtherFields = (title, fields) => element("details", "", element("summary", "", title), fieldGrid(fields));
const choice = (name, options) => Object.assign(element("select", "", ...options.map(([value, title]) => new Option(title ?? value, value))), { name });

function textField({ name, help, secret, required }, value = "") {
  const input = Object.assign(element("input", ""),
    { name, defaultValue: value, required, type: secret ? "password" : "text", autocomplete: secret ? "new-password" : "off", spellcheck: false });
  return field(labelOf(name), input, helpOf(help));
}

const profileField = () => field("Card profile", choice("profile", profiles.map((profile) => [profile])));

function attributeFields(list, draw) {
  const usual = USUAL_FIELDS.flatMap((name) => list.filter((each) => each.name === name));
  return [fieldGrid(usual.map(draw)),
    furtherFields("More of the subscription", list.filter((each) => !usual.includes(each) && !each.ofCard).map(draw))];
}

// Only what the user has filled in or changed is sent.
function givenValues() {
  const given = [...byId("form").elements].filter((control) => control.name && control.value.trim() !== (control.defaultValue ?? ""));
  return Object.fromEntries(given.map((control) => [control.name, control.value.trim()]));
}

function ask(title, verb, parts, action, tone = "primary") {
  byId("dialog-title").replaceChildren(title);
  byId("form-fields").replaceChildren(...parts);
  byId("form-error").replaceChildren();
  byId("submit").replaceChildren(verb);
  byId("submit").className = tone;
  onSubmit = action;
  byId("dialog").showModal();
}

async function submit(event) {
  event.preventDefault();
  byId("submit").disabled = true;
  try {
    await onSubmit(givenValues());
    byId("dialog").close();
    refresh();
  } catch (error) {
    byId("form-error").replaceChildren(sentence(error.message));
  } finally {
    byId("submit").disabled = false;
  }
}

function askToAdd() {
  const ofCard = attributes.filter((each) => each.ofCard).map((each) => textField(each));
  ask("Add a subscriber", "Add",
    [...attributeFields(attributes, (each) => textField(each)), furtherFields("The simulated card", [profileField(), ...ofCard])],
    async (values) => {
      location.hash = `#subscribers/${(await call("POST", "/api/subscribers", values)).imsi}`;
    });
}

function askToEdit() {
  const subscriber = shownSubscriber;
  const draw = (each) => textField({ ...each, required: false, help: each.secret ? "Leave it empty to keep it." : each.help }, subscriber[each.name]);
  ask(`Edit ${subscriber.imsi}`, "Save",
    [...attributeFields(attributes.filter((each) => each.name !== "imsi"), draw),
      fieldGrid([field("The simulated card", choice("updateCard", [["", "Stays as it is"], ["true", "Takes the new values too"]]),
        "A card with other keys than the AuC fails to authenticate.")])],
    async (values) => {
      const changed = Object.keys(values).map((name) => (name === "updateCard" ? "the card" : labelOf(name)));
      if (changed.length > 0) {
        await call("PUT", `/api/subscribers/${subscriber.imsi}`, values);
        say("subscriber-notice", `Changed: ${changed.join(", ")}.`, "good");
      }
    });
}

function askToRemove() {
  const { imsi } = shownSubscriber;
  ask(`Remove ${imsi}?`, "Remove", [element("p", "", "Its keys, its simulated card and its call settings are deleted for good.")],
    async () => {
      await call("DELETE", `/api/subscribers/${imsi}`);
      location.hash = "#subscribers";
      say("list-notice", `Removed ${imsi}.`, "good");
    }, "danger");
}

function askToResetCallSettings() {
  const { imsi } = shownSubscriber;
  ask("Reset the call settings?", "Reset", [element("p", "", "The subscriber gets the default settings and the initial barring password.")],
    async () => {
      await call("DELETE", `/api/subscribers/${imsi}/call-settings`);
      say("subscriber-notice", "The call settings are reset.", "good");
    }, "danger");
}

async function contentOf(file) {
  if (file.size > maxUpload) {
    throw new Error(`the console takes a file of at most ${maxUpload / 1024} KiB; "gbalab subscriber import" takes a larger one`);
  }
  return btoa(Array.from(new Uint8Array(await file.arrayBuffer()), (byte) => String.fromCharCode(byte)).join(""));
}

const importOptions = () => [
  field("MNC length", choice("mncLength", [["", "As usual for the IMSI"], ["2"], ["3"]])),
  field("MAC hash", choice("macHash", [["", "sha1"], ["sha256"]])),
  field("SQN notation", choice("sqnBase", [["", "hex"], ["decimal"]])),
  textField({ name: "op", secret: true, help: "If the file has neither OP nor OPc." }),
  field("An IMSI that may have lost zeros", choice("shortImsis", [["refuse"], ["pad"], ["keep"]])),
  field("An SQN below the stored one", choice("allowLowerSqn", [["false", "Keep the stored one"], ["true", "Take the file's"]])),
  profileField()];

function askToImport() {
  const file = Object.assign(element("input", ""), { type: "file", id: "file", required: true });
  ask("Import subscribers", "Import", [
    field("File", file, `Any that "gbalab subscriber import" reads, of at most ${maxUpload / 1024} KiB. All its subscribers go in, or none.`),
    fieldGrid([
      field("GBA", choice("gba", [["", "GBA_ME"], ["u", "GBA_U"]]), "Where the file does not say."),
      field("A known IMSI with other values", choice("existing", [["merge", "Refuse the file"], ["replace", "Replace it, and its card"]]))]),
    furtherFields("More options", importOptions())],
  async (values) => {
    const { read, format, added, replaced, kept, sqnNotLowered, notes } =
      await call("POST", "/api/imports", { ...values, content: await contentOf(file.files[0]) });
    say("list-notice", [`Read ${read} in the ${format} format: ${added} added, ${replaced} replaced, ${kept} already there.`,
      ...(sqnNotLowered > 0 ? [`The file has a lower SQN for ${sqnNotLowered}, so the stored one was kept.`] : []), ...notes].join(" "));
    await searchSubscribers(false);
  });
}

function setUpForms() {
  byId("form").addEventListener("submit", submit);
  byId("cancel").addEventListener("click", () => byId("dialog").close());
  // Keys that were typed must not stay in the page. The event comes late, when the next dialog may be open.
  byId("dialog").addEventListener("close", () => byId("dialog").open || byId("form-fields").replaceChildren());
}
