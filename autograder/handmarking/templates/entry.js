// The mark, the comment and the rubric: entering them, and saving them.
const RUBRIC_KEYS = [..."qwertyi"];
const boxes = () => [...$("rubric").querySelectorAll("input")];
const ticks = () => boxes().filter((box) => box.checked).map((box) => Number(box.value));
const entryPlace = () => [view.kind ?? "mark", items[index].part, items[index].students[0], shown.digest];
// A draft knows its ticks by their words, since a regrade can move them.
const tickName = (item) => (item.added ? `${item.points} ${item.html}` : item.html);
const asDraft = (score, comment, ticked) => (
  { score: String(score ?? ""), comment, ticks: ticked.map((number) => tickName(shown.rubric[number])) }
);

function keepDraft() {
  drafts.keep(entryPlace(), asDraft($("score").value, $("comment").value, ticks()), asDraft(shown.score, shown.comment, shown.ticks));
}

function showEntry() {
  const draft = drafts.get(entryPlace());
  const entry = draft ?? asDraft(shown.score, shown.comment, shown.ticks);
  setScore(entry.score);
  $("points").textContent = shown.points;
  $("accept").hidden = !mayAccept();
  $("comment").value = entry.comment;
  $("comment").placeholder = shown.asked ? "Your answer to the student" : shown.automatic === null ? "Comment for the student" : "Reason for changing the mark";
  const listed = [...shown.rubric.entries()].filter(([number, item]) => !item.withdrawn || shown.ticks.includes(number));
  $("rubric").replaceChildren(...listed.map(([number, item], row) => rubricRow(item, number, row, entry.ticks.includes(tickName(item)))));
  $("comments-heading").hidden = !shown.comments.length;
  $("comments").replaceChildren(...shown.comments.map((text, number) => onPress(
    element("button", {}, element("kbd", {}, `Alt ${number + 1}`), " ", element("span", { className: "plain" }, text)),
    () => { $("comment").value = text; keepDraft(); },
  )));
  showNewItem(drafts.get(["item", shown.name]));
  if (draft) tell(`What you entered here is not saved yet.${shown.score === null ? "" : ` The saved mark is ${shown.score}.`}`);
}

function rubricRow(item, number, row, checked) {
  const part = shown.name;
  const box = element("input", { type: "checkbox", value: number, checked });
  // A click during a save waits its turn, as a key does, and so is for the next answer.
  box.action = () => shown?.name === part && tick(boxes().find((known) => known.value === box.value));
  box.onclick = (event) => {
    if (!pending) return addUpRubric();
    event.preventDefault();
    act(box.action);
  };
  const label = element(
    "label", {}, box, " ", ...(RUBRIC_KEYS[row] ? [element("kbd", {}, RUBRIC_KEYS[row]), " "] : []),
    element("b", {}, `${item.points} `), element("span", { className: item.added ? "plain" : "", innerHTML: item.html }),
  );
  const withdraw = element("button", { className: "small", ariaLabel: `Withdraw the item ${item.text}` }, "Withdraw");
  return element("div", {}, label, item.added && !item.withdrawn ? onPress(withdraw, () => withdrawItem(part, item)) : "");
}

function tick(box) {
  if (!box) return;
  box.checked = !box.checked;
  addUpRubric();
}

function addUpRubric() {
  const ticked = ticks().map((number) => shown.rubric[number]);
  const hasOwn = shown.rubric.some((item) => !item.added);
  // With nothing there that earns points, a deduction comes off full marks.
  const start = hasOwn || ticked.some((item) => item.points > 0) ? 0 : shown.points;
  const sum = ticked.reduce((total, item) => total + item.points, start);
  setScore(hasOwn || ticked.length ? Number(Math.max(0, Math.min(sum, shown.points)).toFixed(4)) : shown.score);
  keepDraft();
}

function setScore(score, isBeingTyped = false) {
  $("score").value = score ?? "";
  $("score").dataset.typed = isBeingTyped ? "yes" : "";
}

// A digit only ever goes into the field, so that 10 and 1.5 can be typed. Backspace takes back no more than those.
function typeDigit(key) {
  const typed = $("score").dataset.typed ? $("score").value : "";
  if (key === "Backspace" && !typed) return;
  setScore(key === "Backspace" ? typed.slice(0, -1) : typed + key, true);
  keepDraft();
}

// The reason for an override goes with it, unless the marker has written it anew.
function commentFor(score, isAccepted) {
  const isOldReason = shown.overrides && $("comment").value === shown.comment;
  const endsOverride = score === shown.automatic && (isAccepted || score !== shown.score);
  return score === null || (isOldReason && endsOverride) ? "" : $("comment").value.trim();
}

async function save(score, ticked = ticks(), comment = commentFor(score, false)) {
  const item = items[index];
  const { label, points, automatic, review } = shown;
  $("score").dataset.typed = "";
  if (![null, score].includes(automatic) && score !== null && score <= points && !comment && !ticked.length) {
    setScore(score);
    keepDraft();
    $("comment").focus(); // or else the reason's letters would be taken for commands
    throw new Question("Not saved. Give a reason for changing the automatic mark, and press Enter.");
  }
  if (shown.asked && score !== null && !comment) {
    setScore(score);
    $("comment").focus();
    throw new Question("Not saved. Answer the student's question in the comment, and press Enter.");
  }
  // Marks that were typed in a row, past the request for a reason.
  if (automatic !== null && /^[\d.,\s]+$/.test(comment)) {
    $("comment").select();
    throw new Error("Not saved. A reason needs words.");
  }
  const warning = await kindOf(view).save(item, { score, comment, ticks: ticked });
  drafts.drop(entryPlace());
  item.waiting = score === null && (Boolean(view.kind) || automatic === null || Boolean(review));
  if (document.activeElement !== $("part")) document.activeElement.blur();
  await (score === null ? show(index) : showNext());
  const left = items.some((other) => other.waiting);
  const done = !left ? "Nothing is left to mark here." : isShared && score !== null && !view.student && !items[index].waiting ? "The rest is with other markers." : "";
  // Under another question, the news would seem to be about that one.
  const news = score === null ? "Cleared." : items[index].part === item.part ? `Saved ${score} / ${points} for ${label}.` : "";
  tell([news, done, $("message").textContent, warning].filter(Boolean).join(" "));
}

function saveTyped() {
  $("score").dataset.typed = "";
  const typed = $("score").value.trim().replace(",", ".");
  if (!/^(\d+\.?\d*|\.\d+)$/.test(typed)) throw new Error("Not saved. Enter a mark first, such as 2 or 1.5.");
  return save(Number(typed));
}

const saveFull = () => save(shown.points, shown.rubric.flatMap((item, number) => (item.added ? [] : [number])));
// To a student's question, it would seem to keep the mark that they have.
const mayAccept = () => shown.automatic !== null && !(shown.asked && shown.score !== shown.automatic);
const accept = () => mayAccept() && save(shown.automatic, [], commentFor(shown.automatic, true));

function take(rival) {
  // A second click, queued behind the first, must not give this mark to the next answer.
  return shown.conflict.includes(rival) && save(rival.score, rival.ticks, rival.comment);
}

const NO_ITEM = { text: "", points: "" };
const newItem = () => ({ text: $("item-text").value, points: $("item-points").value });

function showNewItem(entered) {
  $("new-item").hidden = !entered;
  $("add").hidden = Boolean(entered);
  $("item-text").value = entered?.text ?? "";
  $("item-points").value = entered?.points ?? "";
}

function beginItem() {
  if (view.kind) return;
  showNewItem(newItem());
  $("item-text").focus();
}

function endItem() {
  document.activeElement.blur();
  drafts.drop(["item", shown.name]);
  showNewItem(null);
}

async function addItem() {
  const [text, typed] = [newItem().text.trim(), newItem().points.trim().replace(",", ".").replace("−", "-")];
  if (!/^[-+]?(\d+\.?\d*|\.\d+)$/.test(typed)) {
    $("item-points").select();
    throw new Question("Give the item's points, such as 1 or -0.5, and press Enter.");
  }
  await store("rubric", { ...items[index], text, points: Number(typed) });
  endItem();
  await show(index);
  const number = shown.rubric.findIndex((item) => item.text === text && item.points === Number(typed));
  tick(boxes().find((box) => Number(box.value) === number && !box.checked));
  tell("The item is in this part's rubric, and ticked here. The mark is not saved yet.");
}

async function withdrawItem(part, { text, points }) {
  if (shown?.name !== part) return;
  await store("rubric", { ...items[index], text, points, offered: false });
  await show(index);
  tell("The item is withdrawn. Saved marks that tick it keep it.");
}
