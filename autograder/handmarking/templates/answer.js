// Showing an answer, and all that stands beside it.
function showHtml(id, html, opening = "") {
  $(id).hidden = !html;
  $(id).innerHTML = opening + html;
}

function showText(id, text) {
  $(id).hidden = !text;
  $(id).textContent = text ?? "";
}

// Markdown can swallow a * or a $, so the source is there too. The style sheet shows one of the two.
const bothWays = (html, typed) => [
  element("div", { className: typed ? "rendered" : "", innerHTML: html }),
  ...(typed ? [element("pre", { className: "typed" }, typed)] : []),
];

function showAnswer() {
  $("exercise").textContent = `${shown.label} ${shown.name} · ${shown.exercise}`;
  $("prompt").innerHTML = shown.prompt;
  const marked = shown.score === null || shown.asked ? "" : ` · marked${shown.marker ? ` by ${shown.marker}` : ""}`;
  $("position").textContent = `Distinct answer ${index + 1} of ${items.length}${marked}`;
  showText("holder", shown.holder && `${shown.holder} has this in view, so it cannot be marked here.`);
  showText("asked", shown.asked);
  showText("adjusted", shown.adjusted);
  showText("stale", shown.conflict.length ? "" : shown.stale);
  showHtml("review", shown.review, "<b>For review.</b> ");
  $("answer").replaceChildren(...(
    shown.figure ? [element("img", { src: `data:image/png;base64,${shown.figure}`, alt: "The student's plot" })]
      : shown.html ? bothWays(shown.html, shown.typed)
        : shown.text || shown.raw ? [element("pre", {}, shown.text || shown.raw)]
          : [element("p", { className: "soft" }, shown.status === "pending" ? "The box is blank." : "No value was read.")]
  ));
  $("outside").hidden = !shown.outside;
  $("outside").replaceChildren(
    element("p", { className: "soft" }, "Just outside the answer's box:"), ...bothWays(shown.outside, shown.outside_typed),
  );
  $("automatic").replaceChildren(
    shown.automatic === null ? "" : `Automatic mark: ${shown.automatic}. `,
    element("span", { innerHTML: shown.feedback }),
  );
  $("why").hidden = !shown.reasons.length;
  $("reasons").replaceChildren(...shown.reasons.map((reason) => element("li", { innerHTML: reason })));
  showHtml("cells", shown.cells);
  showRemarks();
  showTotal();
  showConflict();
  showNames();
}

function showTotal() {
  const { score, out_of: most, penalty, unmarked, to_review: doubts } = shown.total;
  const words = [
    `Total ${score} / ${most}${penalty ? `, after ${penalty} off for lateness` : ""}`,
    unmarked && `${counted(unmarked, "point")} still to mark`,
    doubts && `${counted(doubts, "part")} to review`,
  ];
  showText("total", items[index].students[1] ? "" : words.filter(Boolean).join(" · "));
}

function showConflict() {
  const row = (rival, number) => element(
    "div", { className: "rival" },
    element(
      "div", {},
      element("b", {}, `${rival.score} from ${rival.marker || "an unnamed marker"}`),
      rival.of_other_work ? ", for another version of the answer" : "",
      ...rival.ticks.map((tick) => element("div", { className: "soft", innerHTML: `✓ ${shown.rubric[tick].html}` })),
      element("div", { className: "plain" }, rival.comment),
    ),
    onPress(element("button", { className: "small" }, number ? "Take " : "Keep", number === 1 ? element("kbd", {}, "m") : ""), () => take(rival)),
  );
  $("conflict").hidden = !shown.conflict.length;
  $("conflict").replaceChildren("Its markers disagree. The first mark stands until you choose.", ...shown.conflict.map(row));
}

// All that can tell who the student is.
function showNames() {
  const group = items[index].students;
  const names = group.slice(0, 4).join(", ") + (group[4] ? ", …" : "");
  const isBlank = shown.status === "pending" && !shown.html && !shown.outside;
  const alike = view.kind ? "answers that are wrong alike" : isBlank ? "blank answers" : "identical answers";
  const many = group.length > 1 ? `${group.length} ${alike}` : "";
  $("who").textContent = isNameless() ? many || "One student" : [many, names].filter(Boolean).join(": ");
  $("cells-heading").textContent = !shown.cells ? "" : group[1] ? "The first student's cells" : "The student's cells";
  const right = isNameless() ? shown.right_nameless : shown.right;
  $("model").replaceChildren(right ? element("pre", {}, right) : element("div", { innerHTML: shown.model }));
  showFiles();
  if (view.kind) showForms();
}

function sentFile({ name: realName, attempt, address, type, refusal }, number) {
  const name = isNameless() ? `file-${number + 1}${realName.match(/\.\w{1,5}$/)?.[0] ?? ""}` : realName;
  const isShown = type.startsWith("image/") || type === "application/pdf";
  const link = element("a", { href: address, ...(isShown ? { target: "_blank" } : { download: name }) }, isShown ? "Open" : "Save");
  const about = [`${name} `, attempt ? `(attempt ${attempt}) ` : "", !refusal ? link : isNameless() ? "cannot be shown" : refusal];
  const preview = type.startsWith("image/") ? element("img", { src: address, alt: "A picture that the student sent" })
    : isShown && navigator.pdfViewerEnabled ? element("iframe", { src: address, title: "A PDF that the student sent" }) : "";
  return element("div", {}, element("p", {}, ...about), preview);
}

// The same files stay as they are, so that a PDF keeps its page from one part to the next.
function showFiles() {
  const state = [isNameless(), ...shown.files.map((file) => file.address)].join();
  $("sent").hidden = !shown.files.length;
  if ($("files").dataset.state !== state) $("files").replaceChildren(...shown.files.map(sentFile));
  $("files").dataset.state = state;
}
