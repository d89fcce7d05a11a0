import { cellsOf, columnsOf, integerIn, leavesOf, payloadOf } from './btree';
import type { Pages } from './pages';

export interface Table {
  rootPage: number;
  columns: string[];
}

/** Every value as text. `id` is the row's number, which SQLite does not store a second time. */
export type Row = Record<string, string | undefined>;

const SCHEMA: Table = { rootPage: 1, columns: ['type', 'name', 'tbl_name', 'rootpage', 'sql'] };

/** The readable rows of a small table. */
export async function readRows(pages: Pages, table: Table | undefined): Promise<Row[]> {
  if (!table) return [];
  const rows: Row[] = [];
  for (const [page, bytes] of leavesOf(pages, table.rootPage)) {
    for (const cell of cellsOf(pages, page, bytes)) {
      const payload = await payloadOf(pages, cell);
      if (!payload) continue;
      const row: Row = { id: String(cell.rowId) };
      columnsOf(payload).forEach((column, i) => {
        if (column.serialType === 0) return;
        const isText = column.serialType >= 12;
        row[table.columns[i]] = isText
          ? payload.toString('utf8', column.start, column.end)
          : integerIn(payload, column)?.toString();
      });
      rows.push(row);
    }
  }
  return rows;
}

function columnNames(createStatement: string): string[] {
  const declarations = createStatement.slice(createStatement.indexOf('(') + 1).split(',');
  return declarations.map((declaration) => /\w+/.exec(declaration)?.[0].toLowerCase() ?? '');
}

export async function readTables(pages: Pages): Promise<Map<string, Table>> {
  const rows = (await readRows(pages, SCHEMA)).filter((row) => row.type === 'table');
  return new Map(
    rows.map(({ name = '', rootpage, sql = '' }) => [name, { rootPage: Number(rootpage), columns: columnNames(sql) }]),
  );
}
