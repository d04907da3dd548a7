import { type SchemaElement, asyncBufferFromFile, parquetMetadataAsync, parquetReadObjects } from 'hyparquet';
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import type { Cell, Column, FileFormat } from './table';

const ELEMENTS: Record<Column['type'], Partial<SchemaElement>> = {
  integer: { type: 'INT64' },
  number: { type: 'DOUBLE' },
  boolean: { type: 'BOOLEAN' },
  text: { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } },
  timestamp: {
    type: 'INT64',
    converted_type: 'TIMESTAMP_MILLIS',
    logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MILLIS' },
  },
};

function toStored(type: Column['type'], cell: Cell = null): Cell | bigint {
  return cell !== null && ELEMENTS[type].type === 'INT64' ? BigInt(cell) : cell;
}

function fromStored(value: Cell | bigint | Date = null): Cell {
  return typeof value === 'bigint' || value instanceof Date ? Number(value) : value;
}

/** Each batch is a row group, compressed with Snappy. */
export const parquet: FileFormat = {
  async *write(columns, batches) {
    const writer = new ByteWriter();
    const schema = columns.map(({ name, type }): SchemaElement => ({
      name,
      repetition_type: 'OPTIONAL',
      ...ELEMENTS[type],
    }));
    const file = new ParquetWriter({
      writer,
      schema: [{ name: 'root', num_children: columns.length }, ...schema],
    });
    // The writer counts its offset in the file apart from its place in the buffer, which can so be used again.
    const takeBytes = (): Uint8Array => {
      const bytes = writer.getBytes().slice();
      writer.index = 0;
      return bytes;
    };
    for await (const rows of batches) {
      const columnData = columns.map(({ name, type }, index) => ({
        name,
        data: rows.map((row) => toStored(type, row[index])),
      }));
      await file.write({ columnData, rowGroupSize: rows.length });
      yield takeBytes();
    }
    await file.finish();
    yield takeBytes();
  },

  async *read(columns, name) {
    const file = await asyncBufferFromFile(name);
    const metadata = await parquetMetadataAsync(file);
    let rowEnd = 0;
    for (const group of metadata.row_groups) {
      const rowStart = rowEnd;
      rowEnd += Number(group.num_rows);
      const rows = await parquetReadObjects({ file, metadata, rowStart, rowEnd });
      yield rows.map((row) => columns.map((column) => fromStored(row[column.name] as Cell)));
    }
  },
};
