// Outbreaks as the page takes them.

import { circleRing } from '../../analysis/geometry/geometry.js';
import { capitalised, counted, grouped, rounded } from '../../base/phrases.js';
import type { NamedFinding } from '../../study/descriptions.js';
import type { Outbreak } from '../../study/scan/scan.js';
import { circleSeriesFinder, type StratumOf } from '../../study/scan/weekdays.js';
import type { Study } from '../../study/study.js';
import type { Finding, MapContent } from './data.js';
import { groundOf, MOST_FINDINGS } from './shapes.js';
import { descriptionFigures, placeName, readableSteps, whereIs } from './words.js';

/** The chart shows this many steps before an outbreak, and after it. */
const STEPS_AROUND = 45;

type DescribedOutbreak = Outbreak & NamedFinding & { when: string; isAlarm: boolean };

/** `verdict` says how many are beyond chance, or why none is. */
export async function outbreakMap(
  study: Study,
  outbreaks: DescribedOutbreak[],
  stratumOf: StratumOf | undefined,
  verdict: string,
): Promise<MapContent> {
  const { cube } = study;
  const shown = outbreaks.slice(0, MOST_FINDINGS);
  const memberLists = shown.map(({ places }) => places);
  const { notes, view, places, values, members } = await groundOf(study, memberLists, outbreaks.length);
  const steps = [...new Set(shown.flatMap((each) => stepsAround(each, cube.stepCount)))].sort((a, b) => a - b);
  const seriesOf = seriesFinder(study, stratumOf, steps);

  const findings = shown.map((outbreak, index): Finding => {
    const { cases, expected, when, p, radiusKm, isAlarm } = outbreak;
    const centre = cube.places.centreOf(outbreak.centre);
    const ratio = (cases / expected).toFixed(2);
    return {
      name: placeName(cube.places, outbreak.centre, outbreak.near),
      centre,
      members: members[index],
      circle: Array.from(circleRing(centre, radiusKm)),
      isDoubtful: !isAlarm,
      row: [when.replace(' to ', ' to\n'), `${ratio}×`, String(Number(p.toPrecision(3)))],
      figures: [
        ['When', when],
        ['Cases', `${grouped(cases)} where ${rounded(expected)} were expected, ${ratio} times as many`],
        ...descriptionFigures(outbreak),
        ['Circle', `${counted(outbreak.places.length, 'place')} within ${rounded(radiusKm)} km`],
        ['Verdict', `${isAlarm ? 'beyond chance' : 'could be chance'} (p = ${Number(p.toPrecision(3))})`],
      ],
      series: seriesOf(outbreak),
    };
  });
  return {
    title: 'Outbreaks',
    headline: headlineOf(study, outbreaks[0], capitalised(verdict.replace(/:$/, ''))),
    notes,
    view,
    layer: {
      kind: 'findings',
      legend: { found: 'outbreak', doubtful: 'could be chance (dashed)', values: 'cases' },
      chart: { observed: 'cases', expected: 'expected' },
      headings: ['When', 'Ratio', 'p'],
      steps: readableSteps(steps.map(study.stepName)),
      places,
      values,
      findings,
    },
  };
}

function stepsAround({ first, last }: Outbreak, stepCount: number): number[] {
  const from = Math.max(0, first - STEPS_AROUND);
  const to = Math.min(stepCount - 1, last + STEPS_AROUND);
  return Array.from({ length: to - from + 1 }, (_, index) => from + index);
}

function seriesFinder({ cube }: Study, stratumOf: StratumOf | undefined, pageSteps: number[]) {
  const seriesOfCircle = circleSeriesFinder(cube, stratumOf);
  return (outbreak: Outbreak): Finding['series'] => {
    const { cases, expected } = seriesOfCircle(outbreak.places);
    const steps = stepsAround(outbreak, cube.stepCount);
    return {
      start: pageSteps.indexOf(steps[0]),
      observed: steps.map((step) => cases[step]),
      expected: steps.map((step) => Number(expected[step].toPrecision(6))),
      marked: [outbreak.first - steps[0], outbreak.last - steps[0]],
    };
  };
}

function headlineOf({ cube }: Study, first: DescribedOutbreak | undefined, verdict: string): string {
  if (!first?.isAlarm) return `${verdict}.`;
  const size = `${counted(first.cases, 'case')} where ${rounded(first.expected)} were expected`;
  return `${verdict}. The clearest is centred ${whereIs(cube.places, first.centre, first.near)}, ${first.when}: ${size}.`;
}
