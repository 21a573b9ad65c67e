// How the jobs are joined: the kinds of item, the keys, the controls, and the start.
const KINDS = {
  answers: {
    list: ({ part = "", student = "" }) => request("items", { part, student, section: $("section").value, apart: $("apart").checked ? "yes" : "" }),
    load: (item) => request("answer", { part: item.part, student: item.students[0] }),
    show() {
      showAnswer();
      showEntry();
    },
    save: (item, entry) => store("mark", { ...item, ...entry, revision, digest: shown.digest, seen: shown.seen }),
  },
  groups: {
    list: () => request("groups"),
    load: (item) => request("group", { id: item.group }),
    show() {
      showAnswer();
      showEntry();
      showGroup();
    },
    save: saveGroup,
  },
};

const [undo, redo] = [() => retrace("undo"), () => retrace("redo")];
const SHARED_KEYS = { z: undo, Undo: undo, x: redo, Redo: redo, v: () => $("as-typed").click() };
const PAGE_KEYS = {
  "]": () => movePart(1),
  "[": () => movePart(-1),
  "/": () => $("find").select(),
  g: () => open(view.kind ? {} : GROUPS),
  h: () => $("hide").click(),
  Escape: () => document.activeElement.blur(),
};
const ITEM_KEYS = {
  Enter: saveTyped,
  f: saveFull,
  n: () => save(0, []),
  a: accept,
  u: () => save(null),
  m: () => take(shown.conflict[1]),
  "+": beginItem,
  p: toggleKeep,
  o: openNotebook,
  l: remarkBeside,
  c: () => $("comment").select(),
  s: () => $("score").select(),
  j: () => show(index + 1),
  k: () => show(index - 1),
  ArrowRight: () => show(index + 1),
  ArrowLeft: () => show(index - 1),
};
const NOTEBOOK_KEYS = {
  j: () => moveCell(1),
  k: () => moveCell(-1),
  c: () => currentButton()?.action(),
  l: () => currentButton()?.action(),
  o: closeNotebook,
  Escape: closeNotebook,
};
const ENTER_IN = {
  find: findStudent,
  score: saveTyped,
  comment: () => ($("score").value === "" ? $("comment").blur() : saveTyped()),
  "item-text": () => (newItem().points ? addItem() : $("item-points").focus()),
  "item-points": addItem,
};

for (const [id, key] of Object.entries({ save: "Enter", accept: "a", clear: "u", next: "j", previous: "k", open: "o", add: "+" })) {
  onPress($(id), () => shown && ITEM_KEYS[key]());
}
for (const [id, action] of Object.entries({ undo, redo, close: closeNotebook, "item-add": addItem, "item-cancel": endItem })) {
  onPress($(id), action);
}
// The second half of a double click would mark the next answer unseen.
for (const button of [$("save"), $("accept")]) button.onclick = (event) => event.detail < 2 && act(button.action);
$("notebook").oncancel = (event) => {
  event.preventDefault();
  act(closeNotebook, true);
};
$("score").oninput = $("comment").oninput = keepDraft;
$("new-item").oninput = () => drafts.keep(["item", shown.name], newItem(), NO_ITEM);
$("find").oninput = (event) => event.inputType?.startsWith("insertRepl") && act(findStudent);
$("keep").action = toggleKeep;
// A click during a save waits its turn, as a key does.
$("keep").onclick = (event) => {
  if (!pending) return drafts.keep(keepPlace(), $("keep").checked, shown.kept);
  event.preventDefault();
  act(toggleKeep);
};
$("apart").onchange = () => act(() => open(view), true);
$("section").onchange = () => {
  sessionStorage.section = $("section").value;
  $("section").blur();
  act(() => open(view), true);
};
$("again").onclick = () => act(() => open(view), true);
$("part").onchange = () => {
  const part = $("part").value; // read now: an action that is still running may reset the list
  $("part").blur();
  act(() => open(viewOf(part)), true);
};
$("hide").onchange = () => {
  sessionStorage.hide = isNameless();
  if (isNameless()) $("find").value = "";
  showStudents();
  if (shown) showNames();
};
$("as-typed").onchange = () => {
  sessionStorage.asTyped = document.body.classList.toggle("as-typed", $("as-typed").checked);
};

act(async () => {
  if (sessionStorage.hide) $("hide").checked = sessionStorage.hide === "true";
  $("section").value = [...$("section").options].find(({ value }) => value === sessionStorage.section)?.value ?? "";
  $("as-typed").checked = sessionStorage.asTyped === "true";
  $("as-typed").onchange();
  const parts = await request("parts");
  students = await request("students");
  $("part").replaceChildren(
    element("option", { value: "" }, "The queue: all that needs a person"),
    element("option", { value: "(groups)" }, "Unexplained groups, if you wish"),
    element("option", { value: "student", hidden: true }, "One student"),
    ...parts.map(({ name, label }) => element("option", { value: name }, `${label} ${name}`)),
  );
  showStudents();
  const { at, of, ...last } = history.state ?? Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  const isKnown = parts.some(({ name }) => name === last.part) || students.some(({ student }) => student === last.student);
  await open(isKnown || Object.hasOwn(KINDS, last.kind) ? last : {}, at ? isItem(at, of) : undefined);
});
