"use strict";
// Sorts and filters each table. Only a few thousand cells of a table are in the page at first, to keep it quick.
const CELLS_AT_FIRST = 4000;
const ROWS_WORTH_FILTERING = 8;
const collator = new Intl.Collator("en", { numeric: true });

const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
// A name that repeats the one above it is blank in the table.
const textOf = cell => cell.dataset.name ?? cell.textContent;

// Numbers in order, then text; a failure or a blank has no number, and so comes last in both directions.
function sorted(rows, column, direction) {
  const keyed = rows.map(row => {
    const cell = row.cells[column], text = textOf(cell);
    const number = cell.classList.contains("text") ? NaN : parseFloat(cell.dataset.value ?? text.replace("<", ""));
    return { row, text, number };
  });
  keyed.sort((a, b) => isNaN(a.number) - isNaN(b.number)
    || direction * (isNaN(a.number) ? collator.compare(a.text, b.text) : a.number - b.number));
  return keyed.map(key => key.row);
}

function enliven(table) {
  const body = table.tBodies[0], original = [...body.rows], headings = [...table.tHead.lastElementChild.cells];
  const words = new Map(original.map(row => [row, [...row.cells].map(textOf).join(" ").toLowerCase()]));
  const filter = element("input", { type: "search", placeholder: "Filter rows", ariaLabel: "Filter rows" });
  const count = element("output"), all = element("button", { textContent: "Show all" });
  let rows = original, most = Math.max(50, Math.floor(CELLS_AT_FIRST / headings.length / 10) * 10);

  function show() {
    const wanted = filter.value.toLowerCase().split(/\s+/);
    const matching = rows.filter(row => wanted.every(word => words.get(row).includes(word)));
    const shown = document.createDocumentFragment();
    body.replaceChildren();
    matching.slice(0, most).forEach(row => shown.append(row));
    body.append(shown);
    table.classList.toggle("rearranged", rows !== original || matching.length < original.length);
    count.value = `${body.rows.length} of ${original.length} rows`;
    all.hidden = matching.length <= most;
    if (table.tFoot) table.tFoot.hidden = matching.length < original.length;  // the totals are those of all rows
  }

  headings.forEach((heading, column) => {
    const button = element("button", { title: "Sort" });
    button.append(...heading.childNodes);
    heading.replaceChildren(button);
    button.onclick = () => {
      const order = { null: "ascending", ascending: "descending" }[heading.getAttribute("aria-sort")];
      headings.forEach(other => other.removeAttribute("aria-sort"));
      if (order) heading.setAttribute("aria-sort", order);
      rows = order ? sorted(original, column, order === "ascending" ? 1 : -1) : original;
      show();
    };
  });
  filter.oninput = show;
  all.onclick = () => { most = Infinity; show(); };
  addEventListener("beforeprint", all.onclick);
  if (original.length >= ROWS_WORTH_FILTERING) {
    const tools = element("div", { className: "tools" });
    tools.append(filter, count, all);
    table.parentElement.before(tools);
  }
  show();
}

document.querySelectorAll("table").forEach(enliven);
addEventListener("beforeprint", () => document.querySelectorAll("details.table").forEach(own => { own.open = true; }));
