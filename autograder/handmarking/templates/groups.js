// The queue of unexplained groups: what it shows besides the first member's answer.
const GROUPS = { kind: "groups" };
const keepPlace = () => ["keep", items[index].group];

function showGroup() {
  const size = items[index].students.length;
  const marked = shown.score === null ? "" : ` · marked${shown.marker ? ` by ${shown.marker}` : ""}`;
  $("position").textContent = `Group ${index + 1} of ${items.length} · ${counted(shown.at_stake, "point")} at stake${marked}`;
  $("comment").placeholder = size > 1 ? "Comment for every member: what went wrong" : "Comment: what went wrong";
  $("keep").disabled = Boolean(shown.not_keepable);
  $("keep").checked = !shown.not_keepable && (drafts.get(keepPlace()) ?? shown.kept);
  $("keep-note").textContent = shown.not_keepable;
}

function showForms() {
  const { group, students: all } = items[index];
  const row = ({ student, answer, has_own_mark: hasOwn }) => element(
    "li", {},
    isNameless() ? "" : `${student}: `, element("code", {}, answer || "no value"), hasOwn ? " (has a mark of its own) " : " ",
    all[1] || shown.is_apart
      ? onPress(element("button", { className: "small" }, shown.is_apart ? "Put back" : "Take out"), () => moveMember(group, student))
      : "",
  );
  const form = ({ lines, members }) => element(
    "div", { className: "form" },
    element("pre", {}, ...lines.flatMap(({ text, is_new: isNew }) => [isNew ? element("mark", {}, text) : text, "\n"])),
    element("details", { open: members.length < 3 }, element("summary", {}, counted(members.length, "student")), element("ul", {}, ...members.map(row))),
  );
  $("forms").replaceChildren(...shown.forms.map(form));
}

async function moveMember(group, student) {
  if (items[index]?.group !== group) return;
  const { is_apart: wasApart, kept } = shown;
  await store("member", { group, student });
  await open(GROUPS, (item) => item.group === group.split("+")[0]);
  tell(wasApart ? "Put back." : `Taken out. That answer is now a group of its own.${kept ? " The decision is no longer kept." : ""}`);
}

async function saveGroup(item, { score, comment }) {
  const warning = await store("judgement", { group: item.group, score, comment, keep: $("keep").checked, revision, seen: shown.seen });
  drafts.drop(keepPlace());
  return warning;
}

function toggleKeep() {
  if (!view.kind || $("keep").disabled) return;
  $("keep").checked = !$("keep").checked;
  drafts.keep(keepPlace(), $("keep").checked, shown.kept);
}
