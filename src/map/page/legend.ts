import { html, swatch } from './dom.js';

export interface LegendEntry {
  colour: string;
  label: string;
}

export interface Legend {
  title: string;
  entries: LegendEntry[];
}

export function legendNodes({ title, entries }: Legend): Node[] {
  const items = entries.map(({ colour, label }) => html('li', {}, swatch(colour), label));
  return [html('h2', {}, title), html('ul', {}, ...items)];
}
