// Outbreaks as the page takes them.

import { capitalised, counted, grouped, rounded } from '../../base/phrases.js';
import type { Times } from '../../engine/counters/findings.js';
import type { Context } from '../../study/context.js';
import { type NamedFinding, placeInWords } from '../../study/descriptions.js';
import { ALARM_P } from '../../study/scan/cases.js';
import type { Outbreak } from '../../study/scan/scan.js';
import { circleSeriesFinder, type StratumOf } from '../../study/scan/weekdays.js';
import type { Study } from '../../study/study.js';
import type { MapContent, Series } from './data.js';
import { circleFigures, circleOf, findingMap, valuedBy } from './finding-map.js';
import { chanceInWords, datesInWords, readableSteps } from './words.js';

/** The chart shows this many steps before an outbreak, and after it. */
const STEPS_AROUND = 45;

type DescribedOutbreak = Outbreak & NamedFinding & { when: Times };

/** `verdict` says how many are beyond chance, or why none is. */
export function outbreakMap(
  context: Context,
  study: Study,
  outbreaks: DescribedOutbreak[],
  stratumOf: StratumOf | undefined,
  verdict: string,
): Promise<MapContent> {
  const { cube } = study;
  const steps = [...new Set(outbreaks.flatMap((each) => stepsAround(each, cube.stepCount)))].sort((a, b) => a - b);
  const seriesOf = seriesFinder(study, stratumOf, steps);
  return findingMap(context, valuedBy(study), {
    title: 'Outbreaks',
    headline: headlineOf(outbreaks[0], capitalised(verdict.replace(/:$/, ''))),
    noun: 'outbreak',
    headings: ['When', 'Ratio', 'Chance?'],
    steps: readableSteps(steps.map(study.stepName), study.period),
    found: outbreaks,
    tell(outbreak) {
      const { cases, expected, when, p } = outbreak;
      const ratio = (cases / expected).toFixed(2);
      return {
        ...circleOf(cube.places, outbreak),
        row: [datesInWords(when).replace(' to ', ' to\n'), `${ratio}×`, chanceInWords(p)],
        figures: [
          ['When', datesInWords(when)],
          ['How many', `${grouped(cases)} where ${rounded(expected)} were expected, ${ratio} times as many`],
          ...circleFigures(cube.places, outbreak),
        ],
        series: seriesOf(outbreak),
      };
    },
  });
}

function stepsAround({ first, last }: Outbreak, stepCount: number): number[] {
  const from = Math.max(0, first - STEPS_AROUND);
  const to = Math.min(stepCount - 1, last + STEPS_AROUND);
  return Array.from({ length: to - from + 1 }, (_, index) => from + index);
}

function seriesFinder({ cube }: Study, stratumOf: StratumOf | undefined, pageSteps: number[]) {
  const seriesOfCircle = circleSeriesFinder(cube, stratumOf);
  return (outbreak: Outbreak): Series => {
    const { cases, expected } = seriesOfCircle(outbreak.places);
    const steps = stepsAround(outbreak, cube.stepCount);
    return {
      names: { observed: 'cases', expected: 'expected' },
      start: pageSteps.indexOf(steps[0]),
      observed: steps.map((step) => cases[step]),
      expected: steps.map((step) => Number(expected[step].toPrecision(6))),
      marked: [outbreak.first - steps[0], outbreak.last - steps[0]],
    };
  };
}

function headlineOf(first: DescribedOutbreak | undefined, verdict: string): string {
  if (!first || first.p > ALARM_P) return `${verdict}.`;
  const size = `${counted(first.cases, 'case')} where ${rounded(first.expected)} were expected`;
  return `${verdict}. The clearest is ${placeInWords(first)}, ${datesInWords(first.when)}: ${size}.`;
}
