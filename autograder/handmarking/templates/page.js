// What every job uses: elements, messages, requests, the order of actions, and drafts.
// innerHTML receives only what the server's renderers wrote. All else is set as text.
const $ = (id) => document.getElementById(id);
const tab = (sessionStorage.tab ??= String(Math.random()));
const { csrf } = document.querySelector("main").dataset;
const isShared = Boolean(csrf); // on the course server
const isNameless = () => $("hide").checked;
const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function tell(text, bad = false) {
  $("message").textContent = text;
  $("message").className = bad ? "bad" : "";
}

const posting = (body) => ({ method: "POST", body: JSON.stringify(body), headers: { "X-CSRF-Token": csrf } });

async function request(path, query = {}, body = undefined) {
  const response = await fetch(`${path}?${new URLSearchParams(query)}`, body && posting(body)).catch(() => {
    throw new Error(isShared ? "The server cannot be reached." : "'autograder mark' is no longer running.");
  });
  const data = await response.json().catch(() => ({ error: `The server answered ${response.status}. Try again.` }));
  if (!response.ok) throw new Error(data.error);
  return data;
}

// It returns a warning if the folder's files lag behind, and else nothing.
async function store(path, body) {
  const { unwritten } = await request(path, {}, { ...body, tab }).catch((error) => {
    throw new Error(`Not saved. ${error.message}`);
  });
  return unwritten.length && isNameless() ? "Some files cannot be written. Show the names to see which." : unwritten.join(" ");
}

class Question extends Error {} // a refusal that the next keys answer

let actions = Promise.resolve();
let pending = 0;
let refusals = 0;

// One action at a time, so that quick keys never mark the same answer twice. Those that wait behind
// a refusal are dropped, since they were meant for the next answer, unless they hold anywhere.
function act(action, holdsAnywhere = false) {
  const before = refusals;
  pending += 1;
  actions = actions.then(() => (holdsAnywhere || before === refusals) && action()).catch((error) => {
    if (error instanceof Question) return tell(error.message, true);
    refusals += 1;
    tell(error.message + (pending > 1 ? " What you pressed after that was not used." : ""), true);
  }).finally(() => { pending -= 1; });
}

// A key that was typed ahead calls `action` itself, so that it keeps its turn.
function onPress(control, action) {
  return Object.assign(control, { action, onclick: (event) => { event.preventDefault(); act(action); } });
}

// What was entered and not saved. It outlasts a reload.
const drafts = {
  key: (place) => JSON.stringify([document.title, ...place]),
  get: (place) => JSON.parse(sessionStorage.getItem(drafts.key(place))),
  drop: (place) => sessionStorage.removeItem(drafts.key(place)),
  keep(place, entered, saved) {
    if (JSON.stringify(entered) === JSON.stringify(saved)) drafts.drop(place);
    else sessionStorage.setItem(drafts.key(place), JSON.stringify(entered));
  },
};
