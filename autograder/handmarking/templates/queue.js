// Which items there are, and moving among them. KINDS, in mark.js, says how each is shown and saved.
let view = {}; // {part} or {student}, and perhaps a {kind}; with none, the queue
let items = [];
let index = 0;
let revision = null;
let shown = null; // the server's account of items[index]
let students = [];

const kindOf = (wanted) => KINDS[wanted.kind ?? "answers"];
const viewOf = (option) => (option === "(groups)" ? GROUPS : option ? { part: option } : {});
const isItem = (part, student) => (item) => item.part === part && item.students.includes(student);

// Without `isStart`, it starts at the first item that waits.
async function open(wanted, isStart = undefined) {
  const listed = await kindOf(wanted).list(wanted);
  const free = isStart ? undefined : await firstFree(listed.items, [...listed.items.keys()]);
  const place = free ?? Math.max(0, listed.items.findIndex(isStart ?? ((item) => !item.waiting)));
  // Nothing changes until all has come, so that a mark can only go to the item in view.
  const loaded = listed.items.length ? await loadItem(wanted, listed.items[place]) : null;
  ({ items, revision } = listed);
  view = wanted;
  $("part").value = view.kind ? "(groups)" : view.student ? "student" : view.part ?? "";
  document.body.classList.toggle("groups", Boolean(view.kind));
  if (document.activeElement !== $("find")) $("find").value = isNameless() ? "" : view.student ?? "";
  display(place, loaded);
}

async function show(position) {
  const place = Math.max(0, Math.min(position, items.length - 1));
  if (items.length) display(place, await loadItem(view, items[place]));
}

function display(place, loaded) {
  [index, shown] = [place, loaded];
  $("empty").hidden = Boolean(shown);
  document.querySelector("main").hidden = !shown;
  // A reload comes back here. The address is left bare, since it would show a name.
  history.replaceState({ ...view, at: items[index]?.part, of: items[index]?.students[0] }, "", location.pathname);
  tell("");
  showProgress();
  if (shown) kindOf(view).show();
}

function showProgress() {
  const count = (chosen) => chosen.reduce((sum, item) => sum + (view.kind ? 1 : item.students.length), 0);
  const [all, left] = [count(items), count(items.filter((item) => item.waiting))];
  Object.assign($("progress"), { max: all || 1, value: all - left });
  $("done").textContent = `${left} to mark, of ${all}`;
}

async function showNext() {
  if (view.student || (view.part && !isShared)) return show(index + 1);
  await refreshItems();
  const places = [...items.keys()];
  const free = await firstFree(items, [...places.slice(index + 1), ...places.slice(0, index + 1)]);
  return show(free ?? (view.part && !items.some((item) => item.waiting) ? index + 1 : index));
}

function movePart(step) {
  const options = [...$("part").options].filter((option) => !option.hidden);
  const option = options[options.findIndex((known) => known.selected) + step];
  return option && open(viewOf(option.value));
}

// "undo" or "redo". The server says where the change is, and may name the view that shows it.
async function retrace(route) {
  const { what, part, students: [student], cell, view: wanted } = await request(route, { tab }, {});
  const isCell = cell !== undefined;
  // A group shows only its first student's cells.
  const isThere = (item) => isItem(part, student)(item) && !(isCell && item.students[0] !== student);
  if (!isCell || items[index]?.students[0] !== student) closeNotebook();
  await open(wanted ?? (items.some(isThere) && (isCell || !view.kind) ? view : isCell ? { student } : { part }), isItem(part, student));
  tell(`${route === "undo" ? "Undone" : "Redone"}: ${what}.`);
}

function findStudent() {
  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const typed = plain($("find").value.trim());
  const exact = students.filter(({ student }) => student === $("find").value.trim());
  const fitting = exact[0] ? exact : students.filter(({ student, about }) => plain(`${student} ${about}`).includes(typed));
  if (fitting.length !== 1) throw new Error(`${fitting.length || "No"} students fit that name.`);
  $("find").blur();
  return open({ student: fitting[0].student }, () => true);
}

function showStudents() {
  const suggested = isNameless() ? [] : students;
  $("students").replaceChildren(...suggested.map(({ student, about }) => element("option", { value: student }, about)));
  const unread = students.filter((known) => known.unread);
  const button = ({ student }, number) => onPress(
    element("button", {}, isNameless() ? `Submission ${number + 1}` : student), () => open({ student }),
  );
  $("unread").hidden = !unread.length;
  $("unread").replaceChildren("These students sent no readable notebook. Mark them from their files: ", ...unread.map(button));
}
