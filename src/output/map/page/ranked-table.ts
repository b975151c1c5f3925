import { html } from './dom.js';

interface RowEvents {
  /** The row under the pointer or with the focus; none when it leaves. */
  hover(row: number | undefined): void;
  choose(row: number): void;
}

export class RankedTable {
  readonly #rows: HTMLTableRowElement[];

  /** The last `numericColumns` columns hold numbers. */
  constructor(
    private readonly container: HTMLElement,
    headings: string[],
    numericColumns: number,
    rows: (Node | string)[][],
    events: RowEvents,
  ) {
    const firstNumeric = headings.length - numericColumns;
    const attributesOf = (column: number) => ({ class: column >= firstNumeric ? 'number' : 'text' });
    this.#rows = rows.map((contents, index) => {
      const rank = html('td', { class: 'rank' }, String(index + 1));
      const cells = contents.map((content, column) => html('td', attributesOf(column), content));
      const row = html('tr', { tabindex: 0 }, rank, ...cells);
      this.#listen(row, index, events);
      return row;
    });
    const headCells = headings.map((heading, column) => html('th', attributesOf(column), heading));
    for (const cell of headCells) cell.classList.toggle('symbol', cell.textContent?.length === 1);
    const head = html('tr', {}, html('th', { class: 'rank' }, '#'), ...headCells);
    container.append(html('table', {}, html('thead', {}, head), html('tbody', {}, ...this.#rows)));
    if (rows.length === 0) container.append(html('p', { class: 'hint' }, 'Nothing to rank.'));
  }

  #listen(row: HTMLElement, index: number, events: RowEvents): void {
    for (const type of ['mouseenter', 'focus']) row.addEventListener(type, () => events.hover(index));
    for (const type of ['mouseleave', 'blur']) row.addEventListener(type, () => events.hover(undefined));
    row.addEventListener('click', () => events.choose(index));
    row.addEventListener('keydown', (event) => {
      if (event.key === 'Enter' || event.key === ' ') events.choose(index);
      else if (event.key === 'ArrowDown') this.#rows[index + 1]?.focus();
      else if (event.key === 'ArrowUp') this.#rows[index - 1]?.focus();
      else return;
      event.preventDefault();
    });
  }

  /** Marks a row, or none, and scrolls the table to it without moving the page. */
  select(index: number | undefined): void {
    for (const [i, row] of this.#rows.entries()) row.classList.toggle('selected', i === index);
    const row = index === undefined ? undefined : this.#rows[index];
    if (!row) return;
    const { scrollTop, clientHeight } = this.container;
    const isInView =
      row.offsetTop >= scrollTop + row.offsetHeight && row.offsetTop + row.offsetHeight <= scrollTop + clientHeight;
    if (!isInView) this.container.scrollTop = row.offsetTop - clientHeight / 2;
  }
}
