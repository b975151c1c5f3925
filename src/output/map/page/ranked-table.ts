import { html } from './dom.js';
import type { Shell } from './shell.js';

interface RowEvents {
  /** The row under the pointer or with the focus; none when it leaves. */
  hover(row: number | undefined): void;
  choose(row: number): void;
}

export class RankedTable {
  readonly #rows: HTMLTableRowElement[];
  readonly #container: HTMLElement;

  /** The last `numericColumns` columns hold numbers. */
  constructor(shell: Shell, headings: string[], numericColumns: number, rows: (Node | string)[][], events: RowEvents) {
    this.#container = shell.ranking;
    const choose = (row: number) => {
      events.choose(row);
      shell.bringMapIntoView();
    };
    const firstNumeric = headings.length - numericColumns;
    const attributesOf = (column: number) => ({ class: column >= firstNumeric ? 'number' : 'text' });
    this.#rows = rows.map((contents, index) => {
      const rank = html('td', { class: 'rank' }, String(index + 1));
      const cells = contents.map((content, column) => html('td', attributesOf(column), content));
      const row = html('tr', { tabindex: 0 }, rank, ...cells);
      this.#listen(row, index, { ...events, choose });
      return row;
    });
    const headCells = headings.map((heading, column) => html('th', attributesOf(column), heading));
    for (const cell of headCells) cell.classList.toggle('symbol', cell.textContent?.length === 1);
    const head = html('tr', {}, html('th', { class: 'rank' }, '#'), ...headCells);
    this.#container.append(html('table', {}, html('thead', {}, head), html('tbody', {}, ...this.#rows)));
    if (rows.length === 0) this.#container.append(html('p', { class: 'hint' }, 'Nothing to rank.'));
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

  dim(isDim: (row: number) => boolean): void {
    for (const [index, row] of this.#rows.entries()) row.classList.toggle('dim', isDim(index));
  }

  /** Marks a row, or none, and scrolls the table to it without moving the page. */
  select(index: number | undefined): void {
    for (const [i, row] of this.#rows.entries()) row.classList.toggle('selected', i === index);
    const row = index === undefined ? undefined : this.#rows[index];
    if (!row) return;
    const { scrollTop, clientHeight } = this.#container;
    const isInView =
      row.offsetTop >= scrollTop + row.offsetHeight && row.offsetTop + row.offsetHeight <= scrollTop + clientHeight;
    if (!isInView) this.#container.scrollTop = row.offsetTop - clientHeight / 2;
  }
}
