import { describe, expect, it } from 'vitest';
import { parseTable } from '../../../src/main/formats/table';

const SHAPE = {
  kind: 'a table of points',
  isHeader: (names) => ['x', 'y', 'z'].every((name) => names.includes(name)),
  bareWidths: [3],
  maxRows: 5,
};

function pointsOf(text: string) {
  const table = parseTable(text, 'p.csv', SHAPE);
  const columns = ['x', 'y', 'z'].map((name, at) => table.names?.indexOf(name) ?? at);
  return table.rows.map((row) => columns.map((column) => table.number(row, column)));
}

describe('a table', () => {
  it.each([
    ['commas', 'x,y,z\n1.5,-2,3\n1234.5,0.125,6\n'],
    ['no header', '1.5, -2, 3\n1234.5, 0.125, 6'],
    ['aligned columns', '# x y z\n  1.5     -2  3\n  1234.5 0.125 6'],
    ['tabs and a typographic minus', 'x\ty\tz\n1.5\t−2\t3\n1234.5\t1.25E-01\t6'],
    ['semicolons and decimal commas', 'sep=;\nx;y;z;\n1,5;-2;3;\n;;;\n1.234,5;0,125;6;'],
    ['quoted decimal commas', '"x","y","z"\n"1,5","-2","3"\n"1 234,5","0,125","6"'],
    ['titles, comments and a second header', 'Yard, Monday,,\n\nx,y,z\n1.5,-2,3\n# later\nx,y,z\n"1,234.5",0.125,6'],
    ['a title and no header', 'Yard;;\n1,5;-2;3\n1234,5;0,125;6'],
    ['notes', 'z,note,y,x\n3,"by the ""old"",\nred door",-2,1.5\n6,a 6" pipe,0.125,1234.5'],
  ])('is read with %s', (_, text) => {
    expect(pointsOf(text)).toEqual([
      [1.5, -2, 3],
      [1234.5, 0.125, 6],
    ]);
  });

  it.each([
    ['', 'is empty'],
    ['x,y,z\n', 'holds no rows'],
    ['a,b,c\n1,2,3', 'is not a table of points; line 1 is "a,b,c"'],
    ['1,oops,3\n1,2,3', 'line 1 is "1,oops,3"'],
    ['x,y,z\n1,5,2,3', 'line 2 has 4 values where 3 are expected'],
    ['x,y,z\n\n1,2', 'line 3: "z" is missing'],
    ['x,y,z\n1,2,3\n#DIV/0!,2,3', 'line 3: "x" is "#DIV/0!"'],
    ['x,y,z\n1,2,1e999', '"z" is "1e999", which is not a number'],
    ['x;y;z\n0,5;1.234;3', '"y" is "1.234", but the other numbers have ","'],
    ['x,y,z\n0.5,"1,234",3', 'without thousands separators'],
    ['x,y,z\n1,2,"3\n4,5,6', 'line 2 opens a quotation'],
    ['1,2,3\n'.repeat(1e6), 'limit of 5 rows'],
    ['1,'.repeat(1e6), 'line 1 is longer than'],
  ])('is refused, case %#', (text, cause) => expect(() => pointsOf(text)).toThrow(cause));

  it('tells an empty cell from a row that was cut short', () => {
    const table = parseTable('x,y,z\n#N/A,,NaN\n1,2', 'p.csv', SHAPE);
    expect([0, 1, 2].map((column) => table.optionalNumber(table.rows[0], column))).toEqual(Array(3).fill(undefined));
    expect(() => table.optionalNumber(table.rows[1], 2)).toThrow('line 3: "z" is missing');
  });
});
