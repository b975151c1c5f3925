// Ties the map, the panel and the table of a task's findings together.

import type { Finding, FindingLayer, Series } from '../data.js';
import { spanOf } from '../lines.js';
import { MUTED } from './colours.js';
import { figures, html, numberText, streetLink } from './dom.js';
import { coloursOf, FindingDrawing, markOf } from './finding-drawing.js';
import { RankedTable } from './ranked-table.js';
import { seriesChart } from './series-chart.js';
import type { Shell } from './shell.js';

const HOURS = Array.from({ length: 24 }, (_, hour) => `${String(hour).padStart(2, '0')}:00`);
const WEEKDAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];

export function showFindings(shell: Shell, layer: FindingLayer): void {
  const { findings } = layer;
  const drawing = new FindingDrawing(layer, shell.geometryOf(layer.places), shell.middle);
  const titleOf = (index: number) => `${index + 1}. ${markOf(findings[index])}${findings[index].name}`;

  const hover = (index: number | undefined) => {
    if (index === undefined) shell.hideTooltip();
    else shell.showTooltip(figures(titleOf(index), findings[index].figures.slice(0, 2)), drawing.centreOf(index));
  };
  const choose = (index: number) => {
    const finding = findings[index];
    const zoom = html('button', { type: 'button', class: 'zoom' }, 'Zoom in');
    zoom.addEventListener('click', () => shell.zoomTo(drawing.boxOf(index)));
    const links = html('p', { class: 'links' }, zoom, streetLink(finding.centre, spanOf(drawing.boxOf(index))));
    shell.detail.replaceChildren(figures(titleOf(index), finding.figures), ...chartsOf(layer, finding), links);
    table.select(index);
    drawing.chosen = index;
    shell.scene.redraw();
  };
  const chooseRow = (index: number) => {
    choose(index);
    shell.zoomTo(drawing.boxOf(index));
  };

  const rows = findings.map((finding) => [
    html('span', {}, `${markOf(finding)}${finding.name}`, finding.gist !== '' && html('small', {}, finding.gist)),
    ...finding.row,
  ]);
  const table = new RankedTable(shell, ['Place', ...layer.headings], layer.headings.length, rows, {
    hover,
    choose: chooseRow,
  });
  table.dim((row) => findings[row].isDoubtful === true);

  shell.showLegend('', drawing.legend());
  shell.open(drawing);
  shell.listen({
    noun: `${layer.nouns.finding}s`,
    count: findings.length,
    centreOf: (index) => drawing.centreOf(index),
    under: (event) => drawing.findingAt(event.containerPoint, shell.placeNear(drawing.geometry, event.latlng)),
    current: () => drawing.chosen,
    hover,
    choose,
  });
  if (findings.length > 0) choose(0);
}

function chartsOf({ steps }: FindingLayer, finding: Finding): Element[] {
  const { amounts, series, hours, weekdays } = finding;
  const { line } = coloursOf(finding);
  const cycleChart = (counts: number[], names: string[], caption: string, ticks: number) => {
    const bars = counts.map((value, step) => ({
      step,
      value,
      colour: line,
      title: `${names[step]}: ${numberText(value)}`,
    }));
    return seriesChart({ bars, names, caption, ticks, isSmall: true });
  };
  const cycles = [
    hours && cycleChart(hours, HOURS, 'By the hour', 6),
    weekdays && cycleChart(weekdays, WEEKDAYS, 'By weekday, in %', 1),
  ];
  return [
    amounts && amountBars(amounts, line),
    series && series.observed.length > 1 && stepChart(steps, series, line),
    (hours || weekdays) && html('div', { class: 'cycles' }, ...cycles),
  ].filter((chart) => chart instanceof Element);
}

function amountBars(amounts: [string, number][], colour: string): Element {
  const most = Math.max(...amounts.map(([, value]) => value));
  const cells = amounts.flatMap(([name, value], index) => {
    const style = `width:${(80 * value) / most}%;background:${index === amounts.length - 1 ? colour : MUTED}`;
    const text = numberText(value < 10 ? value : Math.round(value));
    return [html('dt', {}, name), html('dd', {}, html('span', { class: 'bar', style }), text)];
  });
  return html('dl', { class: 'amounts' }, ...cells);
}

function stepChart(steps: string[], series: Series, colour: string): Element {
  const { start, observed, expected, marked = [0, Infinity] } = series;
  const names = steps.slice(start, start + observed.length);
  const bars = observed.map((value, step) => ({
    step,
    value,
    colour: step >= marked[0] && step <= marked[1] ? colour : MUTED,
    title: `${names[step]}: ${series.names.observed} ${numberText(value)}, ${series.names.expected} ${numberText(expected[step])}`,
  }));
  return seriesChart({
    bars,
    names,
    caption: `Bars: ${series.names.observed}. Line: ${series.names.expected}.`,
    expected,
  });
}
