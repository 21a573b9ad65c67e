"use strict";
// innerHTML receives only what the server's renderers wrote. All else is set as text.
const $ = (id) => document.getElementById(id);
const RUBRIC_KEYS = "qwertyi";
let view = {}; // {part} or {student}; with neither, the queue
let items = [];
let index = 0;
let revision = null;
let shown = null; // the server's account of items[index]
let students = [];
const drafts = new Map(); // what was entered for an answer and not saved
const tab = (sessionStorage.tab ??= String(Math.random()));
let actions = Promise.resolve();

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function tell(text, bad = false) {
  $("message").textContent = text;
  $("message").className = bad ? "bad" : "";
}

// One action at a time, so that quick keys never mark the same answer twice.
function act(action) {
  actions = actions.then(action).catch((error) => tell(`Not saved. ${error.message}`, true));
}

async function request(path, query = {}, body = undefined) {
  const options = body && { method: "POST", body: JSON.stringify(body) };
  const response = await fetch(`${path}?${new URLSearchParams(query)}`, options).catch(() => {
    throw new Error("'autograder mark' is no longer running.");
  });
  const data = await response.json();
  if (!response.ok) throw new Error(data.error);
  return data;
}

const isItem = (part, student) => (item) => item.part === part && item.students.includes(student);

async function open(wanted, isStart = (item) => item.waiting) {
  ({ items, revision } = await request("items", { ...wanted, apart: $("apart").checked ? "yes" : "" }));
  view = wanted;
  $("part").value = view.student ? "student" : view.part ?? "";
  if (document.activeElement !== $("find")) $("find").value = $("hide").checked ? "" : view.student ?? "";
  $("empty").hidden = items.length > 0;
  document.querySelector("main").hidden = !items.length;
  await show(items.findIndex(isStart));
}

function showProgress() {
  const count = (chosen) => chosen.reduce((sum, item) => sum + item.students.length, 0);
  const [all, left] = [count(items), count(items.filter((item) => item.waiting))];
  Object.assign($("progress"), { max: all || 1, value: all - left });
  $("done").textContent = `${left} to mark, of ${all}`;
}

function showNames() {
  const group = items[index].students;
  const names = group.slice(0, 4).join(", ") + (group[4] ? ", …" : "");
  const isBlank = shown.status === "pending" && !shown.html && !shown.outside;
  const many = group.length > 1 ? `${group.length} ${isBlank ? "blank" : "identical"} answers` : "";
  $("who").textContent = $("hide").checked ? many || "One student" : [many, names].filter(Boolean).join(": ");
  $("sent").classList.toggle("nameless", $("hide").checked);
  $("cells-heading").textContent = !shown.cells ? "" : group[1] ? "The first student's cells" : "The student's cells";
}

function showHtml(id, html, opening = "") {
  $(id).hidden = !html;
  $(id).innerHTML = opening + html;
}

const entry = () => ({ score: $("score").value, comment: $("comment").value, ticks: ticks() });

function keepDraft() {
  if (!shown?.place) return;
  if (JSON.stringify(entry()) === shown.entry) drafts.delete(shown.place);
  else drafts.set(shown.place, entry());
}

async function show(position) {
  keepDraft();
  showProgress();
  const place = Math.max(0, Math.min(position, items.length - 1));
  const item = items[place];
  if (!item) return;
  shown = await request("answer", { part: item.part, student: item.students[0] });
  index = place;
  tell("");
  history.replaceState(null, "", `#${new URLSearchParams({ ...view, at: item.part, of: item.students[0] })}`);
  $("exercise").textContent = `${shown.label} ${shown.name} · ${shown.exercise}`;
  $("prompt").innerHTML = shown.prompt;
  $("points").textContent = shown.points;
  const marked = shown.score === null ? "" : ` · marked${shown.marker ? ` by ${shown.marker}` : ""}`;
  $("position").textContent = `Distinct answer ${index + 1} of ${items.length}${marked}`;
  showNames();
  showAnswer();
  showEntry(shown);
  Object.assign(shown, { place: `${item.part} ${item.students[0]}`, entry: JSON.stringify(entry()) });
  if (drafts.has(shown.place)) {
    showEntry(drafts.get(shown.place));
    tell("What you entered here is not saved yet.");
  }
}

function sentFile({ name, attempt, address, type, refusal }) {
  const isShown = type.startsWith("image/") || type === "application/pdf";
  const link = element("a", { href: address, ...(isShown ? { target: "_blank" } : { download: name }) }, isShown ? "Open" : "Save");
  const about = [element("span", { className: "name" }, `${name} `), attempt ? `(attempt ${attempt}) ` : "", refusal || link];
  const preview = type.startsWith("image/") ? element("img", { src: address, alt: "A picture that the student sent" })
    : isShown && navigator.pdfViewerEnabled ? element("iframe", { src: address, title: "A PDF that the student sent" }) : "";
  return element("div", {}, element("p", {}, ...about), preview);
}

// The same files stay as they are, so that a PDF keeps its page from one part to the next.
function showFiles() {
  const addresses = shown.files.map((file) => file.address).join();
  $("sent").hidden = !addresses;
  if ($("files").dataset.addresses !== addresses) $("files").replaceChildren(...shown.files.map(sentFile));
  $("files").dataset.addresses = addresses;
}

function showUnread() {
  const unread = students.filter((known) => known.unread);
  const button = ({ student }, number) => element(
    "button", { onclick: () => act(() => open({ student })) }, $("hide").checked ? `Submission ${number + 1}` : student,
  );
  $("unread").hidden = !unread.length;
  $("unread").replaceChildren("No notebook could be read, so mark from the files: ", ...unread.map(button));
}

function showAnswer() {
  showFiles();
  $("adjusted").hidden = !shown.adjusted;
  $("adjusted").textContent = shown.adjusted;
  $("stale").hidden = !shown.stale;
  $("stale").textContent = [shown.stale, ...shown.rivals].join("\n");
  showHtml("review", shown.review, "<b>For review.</b> ");
  showHtml("outside", shown.outside, '<p class="soft">Just outside the answer\'s box:</p>');
  showHtml("cells", shown.cells);
  $("answer").replaceChildren(
    shown.figure ? element("img", { src: `data:image/png;base64,${shown.figure}`, alt: "The student's plot" })
      : shown.html ? element("div", { innerHTML: shown.html })
        : shown.text || shown.raw ? element("pre", {}, shown.text || shown.raw)
          : element("p", { className: "soft" }, shown.status === "pending" ? "The box is blank." : "No value was read."),
  );
  $("automatic").replaceChildren(
    shown.automatic === null ? "" : `Automatic mark: ${shown.automatic}. `,
    element("span", { innerHTML: shown.feedback }),
  );
  $("why").hidden = !shown.reasons.length;
  $("reasons").replaceChildren(...shown.reasons.map((reason) => element("li", { innerHTML: reason })));
  $("model").replaceChildren(shown.right ? element("pre", {}, shown.right) : element("div", { innerHTML: shown.model }));
}

function showEntry({ score, comment, ticks: ticked }) {
  $("score").value = score ?? "";
  $("score").dataset.typed = "";
  $("accept").hidden = shown.automatic === null;
  $("comment").value = comment;
  $("comment").placeholder = shown.automatic === null ? "Comment for the student" : "Reason for changing the mark";
  $("rubric").replaceChildren(...shown.rubric.map((item, number) => element(
    "label", {},
    element("input", { type: "checkbox", checked: ticked.includes(number), onchange: addUpRubric }), " ",
    ...(RUBRIC_KEYS[number] ? [element("kbd", {}, RUBRIC_KEYS[number]), " "] : []),
    element("b", {}, `${item.points} `), element("span", { innerHTML: item.html }),
  )));
  $("comments-heading").hidden = !shown.comments.length;
  $("comments").replaceChildren(...shown.comments.map((text, number) => element(
    "button", { onclick: () => { $("comment").value = text; } }, element("kbd", {}, `Alt ${number + 1}`), " ", text,
  )));
}

const boxes = () => [...$("rubric").querySelectorAll("input")];
const ticks = () => boxes().flatMap((box, number) => (box.checked ? [number] : []));

function addUpRubric() {
  $("score").value = Number(ticks().reduce((sum, number) => sum + shown.rubric[number].points, 0).toFixed(4));
  $("score").dataset.typed = "";
}

// A digit only ever goes into the field, so that 10 and 1.5 can be typed.
function typeDigit(key) {
  const field = $("score");
  field.value = key === "Backspace" ? field.value.slice(0, -1) : (field.dataset.typed ? field.value : "") + key;
  field.dataset.typed = "yes";
}

async function save(score, ticked = ticks()) {
  const item = items[index];
  const { label, points, digest, seen, automatic, review } = shown;
  $("score").dataset.typed = "";
  const comment = score === null ? "" : $("comment").value.trim();
  if (![null, score].includes(automatic) && score !== null && score <= points && !comment && !ticked.length) {
    $("score").value = score;
    $("comment").focus(); // or else the reason's letters would be taken for commands
    throw new Error("Give a reason for changing the automatic mark, and press Enter.");
  }
  const { unwritten } = await request("mark", {}, { ...item, revision, digest, seen, tab, score, comment, ticks: ticked });
  drafts.delete(shown.place);
  shown.place = null;
  item.waiting = score === null && (automatic === null || Boolean(review));
  document.activeElement.blur();
  const isQueue = !view.part && !view.student;
  const waiting = items.flatMap((other, place) => (other.waiting ? [place] : []));
  const next = isQueue ? waiting.find((place) => place > index) ?? waiting[0] ?? index : index + 1;
  await show(score === null ? index : next);
  const done = items.some((other) => other.waiting) ? "" : " Nothing is left to mark here.";
  // Under another question, the news would seem to be about that one.
  const news = score === null ? "Cleared." : items[index].part === item.part ? `Saved ${score} / ${points} for ${label}.` : "";
  tell(`${news}${done} ${unwritten.join(" ")}`.trim());
}

function saveTyped() {
  $("score").dataset.typed = "";
  const typed = $("score").value.trim().replace(",", ".");
  if (!/^(\d+\.?\d*|\.\d+)$/.test(typed)) throw new Error("Enter a mark first, such as 2 or 1.5.");
  return save(Number(typed));
}

async function undo() {
  const { part, students: [student] } = await request("undo", { tab }, {});
  await open(items.some(isItem(part, student)) ? view : { part }, isItem(part, student));
  tell("Undone.");
}

async function openNotebook() {
  $("all-cells").innerHTML = (await request("notebook", { student: items[index].students[0] })).html;
  $("notebook").showModal();
  $("all-cells").scrollTop = 0;
}

function findStudent() {
  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const typed = plain($("find").value.trim());
  const exact = students.filter(({ student }) => student === $("find").value.trim());
  const fitting = exact[0] ? exact : students.filter(({ student, about }) => plain(`${student} ${about}`).includes(typed));
  if (fitting.length !== 1) return tell(`${fitting.length || "No"} students fit that name.`, true);
  $("find").blur();
  return open({ student: fitting[0].student }, () => true);
}

function movePart(step) {
  const options = [...$("part").options].filter((option) => !option.hidden);
  const option = options[options.findIndex((known) => known.selected) + step];
  return option && open(option.value ? { part: option.value } : {});
}

const KEYS = {
  Enter: saveTyped,
  f: () => save(shown.points, shown.rubric.map((_, number) => number)),
  n: () => save(0, []),
  a: () => shown.automatic !== null && save(shown.automatic, []),
  u: () => save(null),
  z: undo,
  o: openNotebook,
  c: () => $("comment").select(),
  s: () => $("score").select(),
  "/": () => $("find").select(),
  j: () => show(index + 1),
  k: () => show(index - 1),
  ArrowRight: () => show(index + 1),
  ArrowLeft: () => show(index - 1),
  "]": () => movePart(1),
  "[": () => movePart(-1),
  h: () => $("hide").click(),
};

// Keys that are typed ahead wait their turn, and then go wherever the focus has come to be.
function press(key) {
  const field = document.activeElement.closest("textarea, #score, #find");
  if (field && key.length === 1) field.setRangeText(key, field.selectionStart, field.selectionEnd, "end");
  else if (field?.id === "find") return key === "Enter" && findStudent();
  else if (field?.id === "comment" && $("score").value === "") field.blur();
  else if (/^([-\d.,]|Backspace)$/.test(key) || (key === "/" && $("score").dataset.typed)) typeDigit(key);
  else if (key.length === 1 && RUBRIC_KEYS.includes(key)) boxes()[RUBRIC_KEYS.indexOf(key)]?.click();
  else if (Object.hasOwn(KEYS, key)) return KEYS[key]();
}

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  const typing = target.matches("textarea, #score, #find, select");
  if ($("notebook").open) return key === "o" ? $("notebook").close() : undefined;
  if ((event.ctrlKey || event.metaKey) && key === "z" && !typing) act(undo);
  else if (event.ctrlKey || event.metaKey || (event.repeat && !typing)) return;
  else if (key === "Enter" && (event.shiftKey || target.matches("button, summary, select"))) return;
  else if (event.altKey && /^Digit[1-9]$/.test(event.code) && !typing) act(() => $("comments").children[event.code[5] - 1]?.click());
  else if (key === "Escape") target.blur();
  else if (typing ? key !== "Enter" : key.length > 1 && key !== "Backspace" && !Object.hasOwn(KEYS, key)) return;
  else if (key === " " && target !== document.body) return;
  else act(() => press(key));
  event.preventDefault();
});

for (const [id, key] of Object.entries({ save: "Enter", accept: "a", clear: "u", undo: "z", next: "j", previous: "k", open: "o" })) {
  $(id).onclick = () => act(KEYS[key]);
}
$("notebook").onclose = () => document.activeElement.blur();
$("apart").onchange = () => act(() => open(view));
$("find").oninput = (event) => event.inputType?.startsWith("insertRepl") && act(findStudent);
$("hide").onchange = () => {
  sessionStorage.hide = $("hide").checked;
  if ($("hide").checked) $("find").value = "";
  showUnread();
  if (shown) showNames();
};
$("part").onchange = () => {
  const part = $("part").value; // read now: an action that is still running may reset the list
  $("part").blur();
  act(() => open(part ? { part } : {}));
};

act(async () => {
  if (sessionStorage.hide) $("hide").checked = sessionStorage.hide === "true";
  const parts = await request("parts");
  students = await request("students");
  $("part").replaceChildren(
    element("option", { value: "" }, "The queue: all that needs a person"),
    element("option", { value: "student", hidden: true }, "One student"),
    ...parts.map(({ name, label }) => element("option", { value: name }, `${label} ${name}`)),
  );
  $("students").replaceChildren(...students.map(({ student, about }) => element("option", { value: student }, about)));
  showUnread();
  const { at, of, ...last } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  const isKnown = parts.some(({ name }) => name === last.part) || students.some(({ student }) => student === last.student);
  await open(isKnown ? last : {}, at ? isItem(at, of) : undefined);
});
