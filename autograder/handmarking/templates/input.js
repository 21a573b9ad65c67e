// Keys and clicks. While an action runs they wait their turn, and then go where the focus has come to be.
const FIELD = "textarea, input:not([type=checkbox])";
const BUTTON = "button, summary, a";
const EDITS = ["Backspace", "Delete", "ArrowLeft", "ArrowRight", "Home", "End"];
const isCharacter = (key) => [...key].length === 1;

function keyName(event) {
  const { key, code, shiftKey } = event;
  if ((event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph")) {
    return { z: shiftKey ? "Redo" : "Undo", y: "Redo" }[key.toLowerCase()];
  }
  if (event.altKey && /^Digit[1-9]$/.test(code) && !event.target.matches(FIELD)) return `Alt ${code[5]}`;
  if (event.isComposing || (event.altKey && !isCharacter(key))) return undefined;
  return !shiftKey ? key : { Enter: "\n", Tab: "Shift Tab" }[key] ?? key;
}

// What a key does outside a field, if anything.
function commandFor(key) {
  const from = (table) => (Object.hasOwn(table, key) ? table[key] : undefined);
  if ($("notebook").open) return from(NOTEBOOK_KEYS) ?? from(SHARED_KEYS);
  if (!shown) return from(PAGE_KEYS) ?? from(SHARED_KEYS);
  if (/^([-\d.,]|Backspace)$/.test(key) || (key === "/" && $("score").dataset.typed)) return () => typeDigit(key);
  if (RUBRIC_KEYS.includes(key)) return () => tick(boxes()[RUBRIC_KEYS.indexOf(key)]);
  if (key.startsWith("Alt ")) return () => $("comments").children[key[4] - 1]?.action();
  return from(ITEM_KEYS) ?? from(PAGE_KEYS) ?? from(SHARED_KEYS);
}

function insert(field, text, start = field.selectionStart, end = field.selectionEnd) {
  field.setRangeText(text, start, end, "end");
  field.dispatchEvent(new Event("input", { bubbles: true }));
}

// As the browser would have, had the key not had to wait.
function edit(field, key) {
  const { selectionStart: start, selectionEnd: end, value } = field;
  const before = start < end ? start : start - ([...value.slice(0, start)].at(-1)?.length ?? 0);
  const after = start < end ? end : end + ([...value.slice(end)][0]?.length ?? 0);
  const caret = { ArrowLeft: before, ArrowRight: after, Home: 0, End: value.length }[key];
  if (caret !== undefined) field.setSelectionRange(caret, caret);
  else if (key === "Backspace") insert(field, "", before, end);
  else if (key === "Delete") insert(field, "", start, after);
  else if (isCharacter(key)) insert(field, key);
}

function enter(field) {
  if (!field.isConnected) throw new Error("The page had moved on to another answer before that click.");
  field.focus();
  field.setSelectionRange(field.value.length, field.value.length);
}

async function leave(focused = document.activeElement) {
  await focused.save?.();
  focused.blur();
}

async function tabOn(step) {
  const stops = [...document.querySelectorAll(`${BUTTON}, input, textarea, select`)].filter((stop) => stop.offsetParent);
  const next = stops[stops.indexOf(document.activeElement) + step];
  await leave();
  next?.focus();
  if (next?.matches("input")) next.select();
}

function press(key, isRepeat) {
  const focused = document.activeElement;
  if (key.endsWith("Tab")) return tabOn(key === "Tab" ? 1 : -1);
  if (focused.matches(FIELD)) {
    if (key !== "Enter" && key !== "Escape") return edit(focused, key);
    if (isRepeat) return undefined;
    return focused.finish ? focused.finish() : key === "Enter" ? ENTER_IN[focused.id]() : focused.blur();
  }
  if (isRepeat) return undefined;
  if (isOwnKey(focused, key)) return focused.action ? focused.action() : focused.click();
  const command = commandFor(key);
  // A command takes the focus from any control, so that the Enter after a mark can only save it.
  if (command && !$("notebook").open && focused.matches(`${BUTTON}, input, select`)) focused.blur();
  return command?.();
}

const isOwnKey = (control, key) => (key === "Enter" && control.matches(BUTTON)) || (key === " " && control.matches(`${BUTTON}, input, select`));

document.addEventListener("keydown", (event) => {
  const [key, { target }] = [keyName(event), event];
  if (!key) return;
  const isOurs = target.matches(FIELD) ? key === "Enter" || key === "Escape" : !isOwnKey(target, key) && commandFor(key);
  const mustWait = pending && (isCharacter(key) || EDITS.includes(key) || key === "Enter" || key.endsWith("Tab"));
  if (!isOurs && !mustWait) return;
  event.preventDefault();
  act(() => press(key, event.repeat));
});

document.addEventListener("paste", (event) => {
  if (!pending) return;
  const text = event.clipboardData.getData("text/plain");
  event.preventDefault();
  act(() => document.activeElement.matches(FIELD) && insert(document.activeElement, text));
});

// The mouse never leaves the focus on a button, where Enter would press it again.
document.addEventListener("mousedown", (event) => {
  const field = event.target.closest(FIELD);
  if (event.target.closest("select") || !(pending || event.target.closest(BUTTON))) return;
  event.preventDefault();
  act(async () => {
    await leave();
    if (field) enter(field);
  });
});
