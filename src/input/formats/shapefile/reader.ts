import type { InputOptions } from '../../columns/columns.js';
import type { Source } from '../../sources/source.js';
import { type Content, checkHeldBytes, type FormatReader } from '../format.js';
import {
  type MissingCrs,
  NoPolygons,
  numberProperty,
  type PolygonRow,
  type PolygonTable,
  type PropertyValue,
} from '../polygons.js';
import { type RowTable, rowTableReader, type TableLayout, type TableRow } from '../row-table.js';
import { type DbfField, type DbfHeader, fieldText } from './dbf.js';
import { openShapefile, type ShapeRecord } from './file.js';
import { shapePolygons, shapeText } from './shapes.js';

const NO_PRJ: MissingCrs = {
  cause: 'the shapefile has no .prj to say what they are',
  remedy: 'Put the .prj of the same name beside it.',
};

export const reader: FormatReader<TableLayout> = { ...rowTableReader(openTable), openPolygons };

async function openTable(source: Source, { options }: TableLayout): Promise<RowTable> {
  const { crs, table, records, close } = await openShapefile(source, options.encoding);
  const { fields, decode } = table;
  const rowOf = ({ shape, attributes }: ShapeRecord): TableRow => ({
    fieldAt: (column) => (column < fields.length ? fieldText(attributes, fields[column], decode) : shapeText(shape)),
  });
  async function* rows() {
    for await (const some of records) yield some.map((record) => record && rowOf(record));
  }
  return {
    description: 'shapefile',
    names: [...fields.map(({ name }) => name), 'geometry'],
    width: fields.length + 1,
    geometryColumn: fields.length,
    crs,
    missingCrs: NO_PRJ,
    firstLine: 1,
    rows: rows(),
    close,
  };
}

async function openPolygons({ source }: Content, { encoding }: InputOptions): Promise<PolygonTable> {
  const { name } = source;
  checkHeldBytes(source, 'a shapefile of zones');
  const { kind, crs, table, records, close } = await openShapefile(source, encoding);
  async function* rows(): AsyncGenerator<PolygonRow> {
    let number = 0;
    try {
      if (kind !== 'POLYGON') throw new NoPolygons(name);
      for await (const some of records) {
        for (const record of some) {
          number++;
          if (!record) continue;
          const properties = propertiesOf(record.attributes, table);
          yield { where: `${name}: feature ${number}`, properties, polygons: () => shapePolygons(record.shape) };
        }
      }
    } finally {
      await close();
    }
  }
  return { rows: rows(), crs: () => crs, missingCrs: NO_PRJ };
}

function propertiesOf(attributes: Buffer, { fields, decode }: DbfHeader): PolygonRow['properties'] {
  const entries = fields.map((field) => [field.name, typed(field, fieldText(attributes, field, decode))]);
  return Object.fromEntries(entries);
}

function typed({ kind }: DbfField, text: string): PropertyValue {
  if (text === '') return null;
  if (kind === 'number') return numberProperty(text);
  return kind === 'logical' ? text === 'true' : text;
}
