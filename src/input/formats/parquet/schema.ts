// A file's columns, as plain data.

import type { ParquetType, SchemaElement, SchemaTree } from 'hyparquet';
import { DAY } from '../../../base/calendar.js';

const PER_SECOND: Record<string, number> = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 };
/** Booleans are given a byte each. */
const WIDTHS: Partial<Record<ParquetType, number>> = { BOOLEAN: 1, INT32: 4, FLOAT: 4, INT64: 8, DOUBLE: 8, INT96: 12 };

/** A column of values as they are stored. A nested column has one for each of its fields. */
export interface Leaf {
  /** Among the leaves of the file, and so among the chunks of a row group. */
  index: number;
  /** From the root of the schema down to the leaf. */
  path: SchemaTree[];
  physical: ParquetType;
  /** The bytes of a value, or 0 where each has a length of its own. */
  width: number;
  /** The logical type, such as `DECIMAL`, or empty. */
  annotation: string;
  isUnsigned: boolean;
  /** Of a decimal. */
  scale: number;
  /** `time` values are numbers since 1970 and `clock` values since midnight, in units of `1 / perSecond`. */
  kind: 'time' | 'clock' | 'binary' | 'other';
  perSecond: number;
  /** Whether a timestamp is in UTC, and not on some local clock. */
  isInstant: boolean;
  /** The definition level of a value that is not null. */
  mostDefinition: number;
  mostRepetition: number;
}

export interface ParquetColumn {
  name: string;
  kind: Leaf['kind'];
  tree: SchemaTree;
  leaves: Leaf[];
  /** The value in every row, of a column that the file does not store. */
  constant?: string;
}

export function constantColumn(name: string, constant: string): ParquetColumn {
  return {
    name,
    kind: 'other',
    tree: { element: { name }, children: [], count: 1, path: [name] },
    leaves: [],
    constant,
  };
}

export function columnsOf(root: SchemaTree): ParquetColumn[] {
  // A column goes to threads with its path, which should not drag all other columns along.
  const bareRoot = { ...root, children: [] };
  let leafCount = 0;
  return root.children.map((tree) => {
    const leaves = leafPaths([bareRoot], tree).map((path) => describeLeaf(leafCount++, path));
    const kind = isFlat(tree) ? leaves[0].kind : 'other';
    return { name: tree.element.name ?? '', kind, tree, leaves };
  });
}

export function isFlat({ element, children }: SchemaTree): boolean {
  return children.length === 0 && element.repetition_type !== 'REPEATED';
}

function leafPaths(above: SchemaTree[], tree: SchemaTree): SchemaTree[][] {
  const path = [...above, tree];
  return tree.children.length === 0 ? [path] : tree.children.flatMap((child) => leafPaths(path, child));
}

function describeLeaf(index: number, path: SchemaTree[]): Leaf {
  const { element } = path[path.length - 1];
  const { type: physical, converted_type: converted, logical_type: logical } = element;
  if (!physical) throw new Error('a column has no type');
  const annotation = logical?.type ?? converted ?? '';
  const repetitions = path.slice(1).map((tree) => tree.element.repetition_type);
  return {
    index,
    path,
    physical,
    width: widthOf(physical, element),
    annotation,
    isUnsigned: logical?.type === 'INTEGER' ? !logical.isSigned : annotation.startsWith('UINT'),
    scale: (logical?.type === 'DECIMAL' ? logical.scale : element.scale) ?? 0,
    kind: kindOf(physical, annotation),
    perSecond: unitOf(element, annotation),
    // The older kinds of timestamp are always in UTC.
    isInstant:
      logical?.type === 'TIMESTAMP' ? logical.isAdjustedToUTC : physical === 'INT96' || /^TIMESTAMP/.test(annotation),
    mostDefinition: repetitions.filter((repetition) => repetition !== 'REQUIRED').length,
    mostRepetition: repetitions.filter((repetition) => repetition === 'REPEATED').length,
  };
}

function widthOf(physical: ParquetType, { type_length: length = 0 }: SchemaElement): number {
  if (physical !== 'FIXED_LEN_BYTE_ARRAY') return WIDTHS[physical] ?? 0;
  if (!Number.isInteger(length) || length <= 0) throw new Error('a column of fixed length has no length');
  return length;
}

function kindOf(physical: ParquetType, annotation: string): Leaf['kind'] {
  if (physical === 'INT96') return 'time';
  if (physical === 'BYTE_ARRAY') return /^(GEO.*)?$/.test(annotation) ? 'binary' : 'other';
  if (physical !== 'INT32' && physical !== 'INT64') return 'other';
  if (annotation === 'DATE' || annotation.startsWith('TIMESTAMP')) return 'time';
  return annotation.startsWith('TIME') ? 'clock' : 'other';
}

function unitOf({ converted_type: converted, logical_type: logical }: SchemaElement, annotation: string): number {
  if (annotation === 'DATE') return 1 / DAY;
  const unit = logical && 'unit' in logical ? logical.unit : converted?.split('_')[1];
  return PER_SECOND[unit ?? ''] ?? 1;
}
