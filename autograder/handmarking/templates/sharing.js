// On the course server, markers share the queue. The server says which item this tab may have.
const MOST_OFFERED = 200;

const claim = (wanted) => request("claim", {}, { items: wanted, tab });

// The first of these places whose item waits, and is no other marker's.
async function firstFree(list, places) {
  const waiting = places.filter((place) => list[place].waiting).slice(0, MOST_OFFERED);
  if (!isShared || !waiting.length) return waiting[0];
  return waiting[(await claim(waiting.map((place) => list[place]))).place];
}

// With `holder`, the other marker who has it in view.
async function loadItem(wanted, item) {
  const { holder } = isShared ? await claim([item]) : {};
  return { ...await kindOf(wanted).load(item), holder };
}

// What others have marked or handed in since. The order stays, so that "previous" goes back.
async function refreshItems() {
  if (!isShared) return;
  const listed = await kindOf(view).list(view);
  const name = (item, student) => JSON.stringify([item.part, item.group ?? student]);
  const fresh = new Map(listed.items.flatMap((item) => item.students.map((student) => [name(item, student), item])));
  const current = items[index];
  const kept = items.map((item) => Object.assign(item, fresh.get(name(item, item.students[0])) ?? { waiting: false }));
  const known = new Set(kept.map((item) => name(item, item.students[0])));
  const added = listed.items.filter((item) => !known.has(name(item, item.students[0])));
  const order = [...new Set([...items, ...added].map((item) => item.part))];
  items = [...kept, ...added];
  if (!view.kind) items.sort((one, other) => order.indexOf(one.part) - order.indexOf(other.part));
  index = Math.max(0, items.indexOf(current));
  ({ revision } = listed);
}

if (isShared) {
  addEventListener("pagehide", () => fetch("claim", { ...posting({ items: [], tab }), keepalive: true }));
}
