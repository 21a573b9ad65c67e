for (const button of document.querySelectorAll("th button")) {
  button.onclick = () => {
    const heading = button.parentElement;
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of heading.parentElement.children) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const body = heading.closest("table").tBodies[0];
    const words = new Intl.Collator(undefined, { numeric: true });
    const keyed = [...body.rows].map((row) => [row.cells[heading.cellIndex], row]);
    // A figure that is not known comes last, either way.
    const unknown = (cell) => cell.dataset.value === "";
    keyed.sort(([a], [b]) => unknown(a) - unknown(b) || sign * ("value" in a.dataset
      ? a.dataset.value - b.dataset.value : words.compare(a.textContent, b.textContent)));
    body.append(...keyed.map(([, row]) => row));
  };
}
