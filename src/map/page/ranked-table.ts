import { html } from './dom.js';

export interface RowEvents {
  /** The row under the pointer or with the focus; none when it leaves. */
  point(row: number | undefined): void;
  choose(row: number): void;
}

export class RankedTable {
  readonly #rows: HTMLTableRowElement[];

  /** The last `numeric` columns hold numbers. */
  constructor(
    private readonly container: HTMLElement,
    headings: string[],
    numeric: number,
    rows: (Node | string)[][],
    events: RowEvents,
  ) {
    const kind = (column: number) => ({ class: column >= headings.length - numeric ? 'number' : 'text' });
    this.#rows = rows.map((cells, index) => {
      const row = html(
        'tr',
        { tabindex: 0 },
        html('td', { class: 'rank' }, String(index + 1)),
        ...cells.map((cell, i) => html('td', kind(i), cell)),
      );
      for (const type of ['mouseenter', 'focus']) row.addEventListener(type, () => events.point(index));
      for (const type of ['mouseleave', 'blur']) row.addEventListener(type, () => events.point(undefined));
      row.addEventListener('click', () => events.choose(index));
      row.addEventListener('keydown', (event) => {
        if (event.key === 'Enter' || event.key === ' ') events.choose(index);
        else if (event.key === 'ArrowDown') this.#rows[index + 1]?.focus();
        else if (event.key === 'ArrowUp') this.#rows[index - 1]?.focus();
        else return;
        event.preventDefault();
      });
      return row;
    });
    const head = html(
      'tr',
      {},
      html('th', { class: 'rank' }, '#'),
      ...headings.map((heading, i) => html('th', kind(i), heading)),
    );
    container.append(html('table', {}, html('thead', {}, head), html('tbody', {}, ...this.#rows)));
    if (rows.length === 0) container.append(html('p', { class: 'hint' }, 'Nothing to rank.'));
  }

  /** Marks a row, or none, and scrolls the table to it without moving the page. */
  select(index: number | undefined): void {
    for (const [i, row] of this.#rows.entries()) row.classList.toggle('selected', i === index);
    const row = this.#rows[index ?? -1];
    if (!row) return;
    const { scrollTop, clientHeight } = this.container;
    const isInView =
      row.offsetTop >= scrollTop + row.offsetHeight && row.offsetTop + row.offsetHeight <= scrollTop + clientHeight;
    if (!isInView) this.container.scrollTop = row.offsetTop - clientHeight / 2;
  }
}
