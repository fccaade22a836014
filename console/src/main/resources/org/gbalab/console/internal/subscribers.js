
// The list of subscribers, and the search in it.

let listed = { subscribers: [] };

const subscriberRow = ({ imsi, impi, iccid, gba, algorithm }) =>
  [link(`#subscribers/${imsi}`, imsi), mono(impi), element("code", "unbroken", iccid),
    element("span", "unbroken", `GBA_${gba.toUpperCase()}`), element("span", "unbroken", algorithm)];

const searchSubscribers = latestOnly(
  async (further) => {
    const parameters = query({ search: byId("search").value.trim(), after: further ? listed.next : "" });
    try {
      const page = await call("GET", `/api/subscribers?${parameters}`);
      return { ...page, subscribers: [...(further ? listed.subscribers : []), ...page.subscribers] };
    } catch (error) {
      return { subscribers: [], problem: sentence(error.message) };
    }
  },
  (found) => {
    listed = found;
    const otherwise = found.problem ?? (found.next ? `None matches up to IMSI ${found.next}.` : "No subscriber matches.");
    fill("subscriber-list", [found.subscribers.map(({ sqn, ...rest }) => rest), otherwise], () =>
      table(["IMSI", "IMPI", "ICCID", "GBA", "Algorithm"], found.subscribers.map(subscriberRow), otherwise));
    byId("more").hidden = !found.next;
  });

function setUpSubscribers() {
  byId("search").addEventListener("input", () => searchSubscribers(false));
  byId("more").addEventListener("click", () => searchSubscribers(true));
  byId("add").addEventListener("click", askToAdd);
  byId("import").addEventListener("click", askToImport);
}
