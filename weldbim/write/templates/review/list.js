// A list of any length, which makes elements only for the rows that are in view.

const ROW_HEIGHT = 48; // pixels, as in page.css
const SPARE_ROWS = 4; // above and below those in view

class List {
  /** `cells` returns the content of a row, and `onChoose` is given the row that was clicked or stepped to. */
  constructor(box, cells, onChoose) {
    Object.assign(this, { box, cells, onChoose, rows: [], selected: null, drawn: new Map(), inner: text("div") });
    box.append(this.inner);
    box.addEventListener("scroll", () => this.draw());
    box.addEventListener("keydown", (event) => this.step(event));
    new ResizeObserver(() => this.draw()).observe(box);
  }

  setRows(rows) {
    this.rows = rows;
    this.drawn.clear();
    this.inner.replaceChildren();
    this.inner.style.height = `${rows.length * ROW_HEIGHT}px`;
    this.box.scrollTop = 0;
    this.draw();
  }

  /** Mark a row, or none, and bring it into view. */
  select(row) {
    const { box } = this;
    const top = this.rows.indexOf(row) * ROW_HEIGHT;
    this.selected = row;
    if (top >= 0) box.scrollTop = Math.min(top, Math.max(box.scrollTop, top + ROW_HEIGHT - box.clientHeight));
    this.draw();
  }

  step(event) {
    const way = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!way) return;
    event.preventDefault();
    let at = this.rows.indexOf(this.selected) + way;
    while (this.rows[at]?.type === "heading") at += way;
    if (this.rows[at]) this.onChoose(this.rows[at]);
  }

  draw() {
    const { box, rows, drawn } = this;
    const first = Math.max(Math.floor(box.scrollTop / ROW_HEIGHT) - SPARE_ROWS, 0);
    const last = Math.min(Math.ceil((box.scrollTop + box.clientHeight) / ROW_HEIGHT) + SPARE_ROWS, rows.length);
    for (const [at, made] of drawn) {
      if (at >= first && at < last) continue;
      made.remove();
      drawn.delete(at);
    }
    let below = null;
    for (let at = last - 1; at >= first; at--) {
      if (!drawn.has(at)) drawn.set(at, this.inner.insertBefore(this.rowElement(at), below));
      below = drawn.get(at);
      if (rows[at].type !== "heading") below.setAttribute("aria-selected", rows[at] === this.selected);
    }
  }

  rowElement(at) {
    const row = this.rows[at];
    const made = text(`div.row.${row.type ?? "place"}`, this.cells(row));
    made.style.top = `${at * ROW_HEIGHT}px`;
    if (row.type === "heading") return made;
    made.setAttribute("role", "option");
    made.title = [...made.children].map((cell) => cell.textContent).filter(Boolean).join("\n");
    made.addEventListener("click", () => this.onChoose(row));
    return made;
  }
}
