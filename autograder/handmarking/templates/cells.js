// The whole notebook, and comments on cells. A comment is saved when its box is left.
async function openNotebook() {
  $("all-cells").innerHTML = (await request("notebook", { student: items[index].students[0] })).html;
  tell("");
  $("notebook").append($("message")); // which the dialog would cover
  $("notebook").showModal();
  showRemarks();
  $("all-cells").scrollTop = 0;
}

// The dialog's own event comes too late for keys that were typed ahead.
function closeNotebook() {
  if (!$("notebook").open) return;
  $("notebook").close();
  document.activeElement.blur();
  $("keys").before($("message"));
  showRemarks();
}

function showRemarks() {
  for (const cell of $($("notebook").open ? "all-cells" : "cells").querySelectorAll(".cell")) {
    const [number, button] = [Number(cell.dataset.cell), cell.querySelector(".remark")];
    const others = shown.cell_comments.filter((comment) => comment.cell === number && !comment.mine);
    const box = remarkBox(number, button);
    cell.querySelector(".remarks").replaceChildren(
      ...others.map(({ marker, text }) => element("p", { className: "plain" }, element("b", {}, `${marker || "A marker"}: `), text)),
      box,
    );
    onPress(button, () => {
      box.hidden = false;
      enter(box);
    });
  }
}

function remarkBox(cell, button) {
  const [{ attempt, cell_comments: comments }, { part, students: [student, second] }] = [shown, items[index]];
  const place = ["cell", student, attempt, cell];
  let mine = comments.find((comment) => comment.cell === cell && comment.mine);
  const saved = () => mine?.text ?? "";
  const box = element("textarea", {
    rows: 2,
    value: drafts.get(place) ?? saved(),
    ariaLabel: button.ariaLabel,
    placeholder: `For ${second ? "the first student alone" : "the student"}. Enter saves it.`,
  });
  const note = () => {
    drafts.keep(place, box.value.trim() === saved() ? saved() : box.value, saved());
    box.className = box.value.trim() === saved() ? "" : "unsaved";
  };
  note();
  box.hidden = !box.value && !saved();
  box.oninput = note;
  box.save = async () => {
    const text = box.value.trim();
    if (text === saved()) return;
    const warning = await store("cell-comment", { student, attempt, cell, part, text, seen: saved() });
    if (!mine) comments.push(mine = { cell, mine: true });
    mine.text = text;
    note();
    tell(`${text ? "Saved" : "Removed"} the comment on the cell. ${warning}`.trim());
  };
  box.finish = async () => {
    await box.save();
    if ($("notebook").open) button.focus();
    else box.blur();
    box.hidden = !saved();
  };
  box.onblur = () => box.value.trim() !== saved() && act(box.save, true);
  return box;
}

const remarkButtons = () => [...$("all-cells").querySelectorAll(".remark")];

// The cell with the focus, or else the first in view.
function currentButton() {
  const top = $("all-cells").getBoundingClientRect().top;
  return document.activeElement.closest(".cell")?.querySelector(".remark")
    ?? remarkButtons().find((button) => button.getBoundingClientRect().top >= top) ?? remarkButtons().at(-1);
}

function moveCell(step) {
  const isOnCell = Boolean(document.activeElement.closest(".cell"));
  remarkButtons()[remarkButtons().indexOf(currentButton()) + (isOnCell ? step : 0)]?.focus();
}

// The last cell beside an answer is the one that gives it. A written answer has none.
async function remarkBeside() {
  const button = [...$("cells").querySelectorAll(".remark")].at(-1);
  if (button) return button.action();
  await openNotebook();
  moveCell(0);
}
