// What every kind of place provides, from the user's options to the places of a cube.

import type { Axes, Coverage } from '../../analysis/cube/binning.js';
import type { CellSums } from '../../analysis/cube/cell-sums.js';
import type { Places } from '../../analysis/cube/places.js';
import type { Rectangle } from '../../analysis/geometry/geometry.js';
import type { Occupancy } from '../../analysis/survey/footprint.js';
import type { Survey, SurveyScope } from '../../analysis/survey/survey.js';
import type { PointSet } from '../../engine/engine.js';
import type { Needs } from '../../input/columns/columns.js';
import type { Context } from '../context.js';
import type { StudyDesign } from '../design.js';
import type { StudyOptions } from '../options.js';

export interface PlaceKind {
  fits(options: StudyOptions): boolean;
  /** Reads whatever the places are made from. */
  prepare(context: Context, options: StudyOptions, design: StudyDesign): Promise<PlacePlan>;
}

export interface PlacePlan {
  needs: Omit<Needs, 'time'>;
  layOver(points: PointSet): Promise<StudyArea>;
}

export interface StudyArea {
  /** Whether a survey has to settle the places. */
  isOpen: boolean;
  surveyScope: Omit<SurveyScope, 'period'>;
  /** Finest first. */
  choicesFrom(survey: Survey): Promise<PlaceChoice[]>;
  /** `cellSize` is that of the choice, if there was one to make. */
  layoutFor(cellSize?: string): Layout;
}

/** A study area's places, as far as a survey can tell. */
export interface PlaceChoice extends Occupancy {
  /** As `--cell-size` takes it. Missing where there is nothing to choose. */
  cellSize?: string;
}

export interface Layout {
  space: Axes['space'];
  /** Around the bulk of the points, if a survey has shown that. */
  busyArea?: Rectangle;
  /** How many places there are, if that does not depend on the points. */
  placeCount?: number;
  /** Says what became of the points outside, and throws if that is all of them. */
  reportOutside(coverage: Coverage): void;
  placesOf(sums: CellSums): Promise<Places>;
  /** What `--per` divides a place's value by. */
  divisorOf?(places: Places, place: number): number;
  statistics: Record<string, unknown>;
}
