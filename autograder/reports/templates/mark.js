"use strict";
// innerHTML receives only what the server's Markdown renderer wrote. All else is set as text.
const $ = (id) => document.getElementById(id);
const RUBRIC_KEYS = "qwerty";
let part = null;
let answers = [];
let index = 0;
let queue = Promise.resolve();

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
  queue = queue.then(action).catch((error) => tell(`Not saved. ${error.message}`, true));
}

async function request(path, body) {
  const response = await fetch(path, body && { method: "POST", body: JSON.stringify(body) }).catch(() => {
    throw new Error("'autograder mark' is no longer running.");
  });
  const data = await response.json();
  if (!response.ok) throw new Error(data.error);
  return data;
}

const isWaiting = (answer) => Boolean(answer.stale) || (answer.score === null && (answer.automatic === null || Boolean(answer.review)));
const label = (name, waiting) => (waiting ? `${name} (${waiting} to mark)` : name);

async function openPart(name, position) {
  part = await request(`parts/${name}`);
  answers = $("apart").checked
    ? part.answers.flatMap((answer) => answer.students.map((student) => ({ ...answer, students: [student] })))
    : part.answers;
  $("part").value = name;
  $("exercise").textContent = part.exercise;
  $("prompt").innerHTML = part.prompt;
  $("points").textContent = $("score").max = part.points;
  $("rubric-heading").hidden = !part.rubric.length;
  $("rubric").replaceChildren(...part.rubric.map((item, number) => element(
    "label", {},
    element("input", { type: "checkbox", onchange: addUpRubric }), " ",
    element("kbd", {}, RUBRIC_KEYS[number] ?? ""), " ",
    element("b", {}, `${item.points} `), element("span", { innerHTML: item.html }),
  )));
  show(position ?? answers.findIndex(isWaiting));
}

function addUpRubric() {
  const boxes = [...$("rubric").querySelectorAll("input")];
  const total = part.rubric.reduce((sum, item, number) => sum + item.points * boxes[number].checked, 0);
  $("score").value = Number(total.toFixed(4));
}

function showNames() {
  const students = answers[index].students;
  const names = students.slice(0, 4).map((student) => student.name).join(", ") + (students[4] ? ", …" : "");
  const many = students.length > 1 ? `${students.length} identical answers` : "";
  $("who").textContent = $("hide").checked ? many || "One student" : [many, names].filter(Boolean).join(": ");
  $("who").title = $("hide").checked ? "" : students.map((student) => student.file).join("\n");
}

function show(position) {
  index = Math.max(0, Math.min(position, answers.length - 1));
  const answer = answers[index];
  if (!answer) return tell("No submission was graded.");
  history.replaceState(null, "", `#${part.name}/${index}`);
  const waiting = answers.filter(isWaiting).reduce((sum, group) => sum + group.students.length, 0);
  $("part").selectedOptions[0].textContent = label(part.name, waiting);
  $("position").textContent = `${index + 1} of ${answers.length}${answer.score === null ? "" : " · marked"}`;
  showNames();
  $("stale").hidden = !answer.stale;
  $("stale").textContent = answer.stale;
  $("review").hidden = !answer.review;
  $("review").innerHTML = `<b>For review.</b> ${answer.review}`;
  $("outside").hidden = !answer.outside;
  $("outside").innerHTML = `<p class="soft">Just outside the answer's marks:</p>${answer.outside}`;
  $("answer").replaceChildren(
    answer.figure ? element("img", { src: `data:image/png;base64,${answer.figure}`, alt: "The student's plot" })
      : answer.html ? element("div", { innerHTML: answer.html })
        : answer.text ? element("pre", {}, answer.text)
          : element("p", { className: "soft" }, "No answer was found."),
  );
  $("automatic").replaceChildren(
    answer.automatic === null ? "" : `Automatic mark: ${answer.automatic}. `,
    element("span", { innerHTML: answer.feedback }),
  );
  $("model").replaceChildren(answer.right ? element("pre", {}, answer.right) : element("div", { innerHTML: part.model }));
  $("score").value = answer.score ?? "";
  $("comment").value = answer.comment;
  $("comment").placeholder = answer.automatic === null ? "Comment for the student" : "Reason for changing the mark";
  for (const box of $("rubric").querySelectorAll("input")) box.checked = false;
  $("comments-heading").hidden = !part.comments.length;
  $("comments").replaceChildren(...part.comments.map((text, number) => element(
    "button", { onclick: () => { $("comment").value = text; } },
    ...(number < 9 ? [element("kbd", {}, `Alt ${number + 1}`), " "] : []), text,
  )));
}

async function save(score) {
  const answer = answers[index];
  const comment = score === null ? "" : $("comment").value.trim();
  const students = answer.students.map((student) => student.name);
  const { unwritten } = await request("mark", { part: part.name, revision: part.revision, students, digest: answer.digest, score, comment });
  Object.assign(answer, { score, comment, stale: null });
  if (comment && !part.comments.includes(comment)) part.comments.push(comment);
  document.activeElement.blur();
  show(score === null ? index : index + 1);
  const done = answers.some(isWaiting) ? "" : " Nothing is left to mark in this part.";
  tell(score === null ? "Cleared." : `Saved ${score} / ${part.points}.${done} ${unwritten.join(" ")}`);
}

function saveTyped() {
  if ($("score").value === "") throw new Error("Enter a mark first.");
  return save(Number($("score").value));
}

function movePart(step) {
  const option = $("part").options[$("part").selectedIndex + step];
  return option && openPart(option.value);
}

const KEYS = {
  Enter: saveTyped,
  f: () => save(part.points),
  a: () => answers[index].automatic !== null && save(answers[index].automatic),
  u: () => save(null),
  j: () => show(index + 1),
  k: () => show(index - 1),
  ArrowRight: () => show(index + 1),
  ArrowLeft: () => show(index - 1),
  "]": () => movePart(1),
  "[": () => movePart(-1),
  h: () => $("hide").click(),
};

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  const typing = target.matches("textarea, #score, select");
  if (event.ctrlKey || event.metaKey || event.repeat || (key === "Enter" && (event.shiftKey || target.matches("button")))) return;
  if (event.altKey && /^Digit[1-9]$/.test(event.code) && !typing) act(() => $("comments").children[event.code[5] - 1]?.click());
  else if (key === "Escape") target.blur();
  else if (typing && key !== "Enter") return;
  else if (typing && target.id === "comment" && $("score").value === "") target.blur();
  else if (key === "c" || key === "s") act(() => $(key === "c" ? "comment" : "score").select());
  else if (/^\d$/.test(key)) act(() => save(Number(key)));
  else if (key.length === 1 && RUBRIC_KEYS.includes(key)) act(() => $("rubric").querySelectorAll("input")[RUBRIC_KEYS.indexOf(key)]?.click());
  else if (Object.hasOwn(KEYS, key)) act(KEYS[key]);
  else return;
  event.preventDefault();
});

$("save").onclick = () => act(saveTyped);
$("clear").onclick = () => act(KEYS.u);
$("next").onclick = () => act(KEYS.j);
$("previous").onclick = () => act(KEYS.k);
$("apart").onchange = () => act(() => openPart(part.name));
$("hide").onchange = () => {
  sessionStorage.hide = $("hide").checked;
  showNames();
};
$("part").onchange = () => {
  $("part").blur();
  act(() => openPart($("part").value));
};

act(async () => {
  if (sessionStorage.hide) $("hide").checked = sessionStorage.hide === "true";
  const parts = await request("parts");
  $("part").replaceChildren(...parts.map(({ name, waiting }) => element("option", { value: name }, label(name, waiting))));
  const [name, position] = location.hash.slice(1).split("/");
  await (parts.some((known) => known.name === name) ? openPart(name, Number(position) || 0) : openPart(parts[0].name));
});
