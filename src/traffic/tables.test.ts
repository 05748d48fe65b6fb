import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseTraffic } from './read.js';
import { whole } from './testing/reading.js';

/** Rows are written with " / " between them. */
const read = (text, options) => whole(parseTraffic('f', text.replaceAll(' / ', '\n'), options));
const saying = (text) => expect.stringContaining(text);
const M = [0, 5, 1, 2, 0, 7, 3, 4, 0];
const ABC = ['A', 'B', 'C'];
const CITIES = ['Oslo', 'Rome', 'Bern'];

describe('labels', () => {
  test.each([
    [', c ,a,b / A,1,0,5 / B,7,2,0 / C,0,3,4', ABC],
    ['C A B / A 1 0 5 / B 7 2 0 / C 0 3 4', ABC],
    ['dst C A B / src / A 1 0 5 / B 7 2 0 / C 0 3 4', ABC],
    ['to,C,A,B / from,,, / A,1,0,5 / B,7,2,0 / C,0,3,4', ABC],
    [',to C,to A,to B / A,1,0,5 / B,7,2,0 / C,0,3,4', ABC],
    [',out2,out0,out1 / in0,1,0,5 / in1,7,2,0 / in2,0,3,4', ['in0', 'in1', 'in2']],
    ['"C","A","B" / "A",1,0,5 / "B",7,2,0 / "C",0,3,4', ABC],
    ['| | C | A | B | / |---|---|---|---| / | A | 1 | 0 | 5 | / | B | 7 | 2 | 0 | / | C | 0 | 3 | 4 |', ABC],
    [',,Week 12,,, / ,,,C,A,B / ,,A,1,0,5 / ,,B,7,2,0 / ,,C,0,3,4 / ,,Source: the lab,,,', ABC],
    [',A,B,C / ,Gbps,Gbps,Gbps / A,0,5,1 / B,2,0,7 / C,3,4,0', ABC],
    [',A,B,C / 0,0,5,1 / 1,2,0,7 / 2,3,4,0', ABC],
    ['A,B,C / 0,5,1 / 2,0,7 / 3,4,0', ABC],
    ['src,0,1,2 / A,0,5,1 / B,2,0,7 / C,3,4,0', ABC],
    [',0,1,2 / A,0,5,1 / B,2,0,7 / C,3,4,0', ABC],
    [',V1,V2,V3 / A,0,5,1 / B,2,0,7 / C,3,4,0', ABC],
    [',103,101,102 / 101,1,0,5 / 102,7,2,0 / 103,0,3,4', ['101', '102', '103']],
    ['AS,3356,174,701 / 701,7,2,0 / 174,1,0,5 / 3356,0,3,4', ['174', '701', '3356']],
    ['101 102 103 / 101 0 5 1 / 102 2 0 7 / 103 3 4 0', ['101', '102', '103']],
    [',101,102,103 / 101,-,5,1 / 102,2,-,7 / 103,3,4,-', ['101', '102', '103']],
    [',1.2,1.1,1.10 / 1.1,1,0,5 / 1.10,7,2,0 / 1.2,0,3,4', ['1.1', '1.10', '1.2']],
    ['port,1.1,1.2,2.1 / 1.1,0,5,1 / 1.2,2,0,7 / 2.1,3,4,0', ['1.1', '1.2', '2.1']],
    [';1550,1;1550,9;1551,7 / 1550,1;0;5;1 / 1550,9;2;0;7 / 1551,7;3;4;0', ['1550,1', '1550,9', '1551,7']],
    ['Traffic Matrix / 0 5 1 / 2 0 7 / 3 4 0', undefined],
    ['Week 12,Draft / 0,5,1 / 2,0,7 / 3,4,0', undefined],
    [',0,1,2 / 0,,5,1 / 1,2,,7 / 2,3,4,', undefined],
    [',2,0,1 / 1,7,2,0 / 0,1,0,5 / 2,0,3,4', undefined],
    [',1,2,core / 1,0,5,1 / 2,2,0,7 / core,3,4,0', ['1', '2', 'core']],
    [',1/1/3,1/1/1,1/1/2 / 1/1/1,1,0,5 / 1/1/2,7,2,0 / 1/1/3,0,3,4', ['1/1/1', '1/1/2', '1/1/3']],
    [
      ',10.0.0.3,10.0.0.1,10.0.0.2 / 10.0.0.1,1,0,5 / 10.0.0.2,7,2,0 / 10.0.0.3,0,3,4',
      ['10.0.0.1', '10.0.0.2', '10.0.0.3'],
    ],
    [',NA,EU,x / EU,5,0,1 / NA,0,2,7 / x,4,3,0', ['EU', 'NA', 'x']],
    [',a,A,b / a,0,5,1 / A,2,0,7 / b,3,4,0', ['a', 'A', 'b']],
    [',A,A,B / A,0,5,1 / A,2,0,7 / B,3,4,0', ['A', 'A', 'B']],
  ])('%s', (text, names) => {
    expect(read(text)).toMatchObject({ cells: M, names });
  });

  test.each([
    [',x,y / a,1,2 / b,3,4', ['a', 'b', 'x', 'y'], [0, 0, 1, 2, 0, 0, 3, 4, 0, 0, 0, 0, 0, 0, 0, 0]],
    [',a,b,c / b,1,0,2', ['b', 'a', 'c'], [0, 1, 2, 0, 0, 0, 0, 0, 0]],
    ['src,c / a,1 / b,2', ['a', 'b', 'c'], [0, 0, 1, 0, 0, 2, 0, 0, 0]],
    ['src,b,d / a,1,0 / b,0,2', ['a', 'b', 'd'], [0, 1, 0, 0, 0, 2, 0, 0, 0]],
    [',b,c / a,, / b,,2', ['a', 'b', 'c'], [0, 0, 0, 0, 0, 2, 0, 0, 0]],
    [',1,2 / 0,7,0 / 1,0,8', undefined, [0, 7, 0, 0, 0, 8, 0, 0, 0]],
  ])('that differ make more ports, with a note: %s', (text, names, cells) => {
    expect(read(text)).toMatchObject({ names, cells, notes: saying('no row for') });
  });

  test.each([
    'src,A,B,C,Remarks / A,0,5,1,checked / B,2,0,7, / C,3,4,0,new in May',
    'Week 12 / ;C;A;B;Summe;Ort;Remarks / A;1;0;5;6;Oslo; / B;7;2;0;9;Rome;ok / C;0;3;4;7;Bern;',
  ])('show which columns are only remarks: %s', (text) => {
    expect(read(text)).toMatchObject({ cells: M, names: ABC, notes: saying('"Remarks" were left out') });
  });

  test("do not let a port's column of words pass for remarks", () => {
    expect(() => read(',A,B,C / A,0,5,high / B,2,0,low / C,3,4,')).toThrow('"high" is not a number');
  });

  test('give way to --match position, and to --labels', () => {
    expect(read(',x,y / a,1,2 / b,3,4', { match: 'position' })).toMatchObject({
      cells: [1, 2, 3, 4],
      notes: '',
    });
    expect(read('7,8,9 / 0,5,1 / 2,0,7 / 3,4,0', { labels: 'columns' })).toMatchObject({
      cells: M,
      names: ['7', '8', '9'],
    });
    expect(read('7,0,5,1 / 8,2,0,7 / 9,3,4,0', { labels: 'rows' })).toMatchObject({
      cells: M,
      names: ['7', '8', '9'],
    });
  });

  test('that name the rows as destinations bring a note, and --orient turns the table', () => {
    expect(read('dst\\src,A,B / A,0,1 / B,2,0').notes).toContain('--orient columns');
    expect(read('dst\\src,A,B / A,0,1 / B,2,0', { orient: 'columns' })).toMatchObject({
      cells: [0, 2, 1, 0],
      notes: '',
    });
  });

  test.each([
    '0,5,2 / 5,0,7 / 2,7,0',
    '0,1,2,3 / 1,0,1,2 / 2,1,0,1 / 3,2,1,0',
    '0,10,20,30 / 10,0,5,6 / 20,5,0,7 / 30,6,7,0',
    '0,1,2,3 / 4,5,6,7 / 8,9,10,11 / 12,13,14,15',
    '0,4,4,4 / 4,0,1,2 / 4,3,0,5 / 4,6,7,0',
    ',1,2 / 1,,3 / 2,4,',
    '0,1,1 / 1,0,1 / 1,1,0',
    '0,38,39 / 38,0,1 / 39,1,0',
    '0,5,6 / 5,0,0 / 6,0,0',
    '1,1,2 / 1,1,2 / 2,2,4',
    '0,0,0 / 0,0,0 / 0,0,0',
    ',5,1 / ,0,7 / ,4,0',
  ])('a plain matrix keeps its reading: %s', (text) => {
    expect(read(text).cells).toEqual(text.split(/,| \/ /).map(Number));
  });

  test('any rows and columns of a matrix, in any order and with totals or not, put each value at its own pair', () => {
    const names = ['Oslo', 'Rome', 'Bern', 'Kyiv', 'Riga', 'Graz'];
    const some = fc.shuffledSubarray(names, { minLength: 2 });
    const valueOf = (from, to) =>
      100 + (((37 * names.indexOf(from) + 11) * (names.indexOf(to) + 3)) ** 2 % 89);
    const sum = (values) => values.reduce((a, b) => a + b);
    fc.assert(
      fc.property(some, some, fc.boolean(), fc.boolean(), (down, across, hasColumn, hasRow) => {
        const lineOf = (label, values) => [label, ...values, ...(hasColumn ? [sum(values)] : [])].join();
        const lines = down.map((from) =>
          lineOf(
            from,
            across.map((to) => valueOf(from, to)),
          ),
        );
        if (hasRow)
          lines.push(
            lineOf(
              'Jumlah',
              across.map((to) => sum(down.map((from) => valueOf(from, to)))),
            ),
          );
        const file = read([['', ...across, ...(hasColumn ? ['Jumlah'] : [])].join(), ...lines].join('\n'));
        expect(new Set(file.names)).toEqual(new Set([...down, ...across]));
        expect(file.cells).toEqual(
          file.names.flatMap((from) =>
            file.names.map((to) => (down.includes(from) && across.includes(to) ? valueOf(from, to) : 0)),
          ),
        );
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe('totals', () => {
  test.each([
    ',A,B,C,Jumla / A,0,5,1,6 / B,2,0,7,9 / C,3,4,0,7 / Jumla,5,9,8,22',
    ',A,B,C,Jumla / A,0,5,1,6 / B,2,0,7,9 / C,3,4,0,7 / Jumla,5,9,8,',
    ',A,B,C,Sent / A,0,5,1,6 / B,2,0,7,9 / C,3,4,0,7 / Received,5,9,8,22',
    ',A,B,C / A,0,5,1 / B,2,0,7 / C,3,4,0 / 合計,5,9,8',
    ',A,B,C,Kopā / A,0,5,1,6 / B,2,0,7,9 / C,3,4,0,7',
    ',Kopā,A,B,C / Kopā,22,5,9,8 / A,6,0,5,1 / B,9,2,0,7 / C,7,3,4,0',
    ',Kopā,A,B,C / A,6,0,5,1 / B,9,2,0,7 / C,7,3,4,0 / Kopā,22,5,9,8',
    ',A,B,C, / A,0,5,1,6 / B,2,0,7,9 / C,3,4,0,7 / ,5,9,8,22',
    ',A,B,C,Σ / A,0,5,1,7 / B,2,0,7,9 / C,3,4,0,8 / Σ,5,10,8,23',
    ',1,2,3,Summe / 1,0,5,1,6 / 2,2,0,7,9 / 3,3,4,0,7 / Summe,5,9,8,22',
    ',A,B,C,Total / A,0,5,1,60 / B,2,0,7,90 / C,3,4,0,70',
    ',A,B,C,Total,Mean / A,0,5,1,6,2 / B,2,0,7,9,3 / C,3,4,0,7,2.3',
    'A,0,5,1,6 / B,2,0,7,9 / C,3,4,0,7 / Jumla,5,9,8,22',
    'A,B,C,Jumla / 0,5,1,6 / 2,0,7,9 / 3,4,0,7',
    ',A,B,C,Summe / A,0,5,1,60 / B,2,0,7,9 / C,3,4,0,7 / Summe,5,63,8,76',
    ',A,B,C / A,0,5,1 / B,2,0,7 / C,3,4,0 / Summe,5,9,8 / Total,10,18,16',
    '0,5,1,6 / 2,0,7,9 / 3,4,0,7 / 5,9,8,22',
    '0,5,1 / 2,0,7 / 3,4,0 / 5,9,8',
    ',A,B,C,S / A,0,5,1,6 / B,2,0,7,9 / C,3,4,0,7 / S,5,9,8,22',
    '0 5 1 6 / 2 0 7 9 / 3 4 0 7',
  ])('are left out, with a note: %s', (text) => {
    expect(read(text)).toMatchObject({ cells: M, notes: saying('--totals none') });
  });

  test('may be rounded', () => {
    const text =
      ';Oslo;Rome;Bern;Alles / Oslo;0;5,1;1,3;6,3 / Rome;2,2;0;7,4;9,7 / Bern;3,3;4,4;0;7,7 / Alles;5,6;9,5;8,6;23,7';
    expect(read(text)).toMatchObject({ names: CITIES });
  });

  test('do not make a series of a matrix of nine ports', () => {
    expect(read(`${'1 2 3 4 5 6 7 8 9\n'.repeat(9)}9 18 27 36 45 54 63 72 81`)).toMatchObject({
      ports: 9,
      records: 1,
    });
  });

  test.each([
    [',Oslo,Rome,Bern / Oslo,0,5,1 / Rome,2,0,7 / Bern,2,5,8', ''],
    [',Oslo,Rome,Bern / Oslo,0,4,4 / Rome,4,0,4 / Bern,4,4,0', ''],

    [',A,B,C / A,1,1,2 / B,1,1,2 / C,2,2,4', saying('--totals both')],
    [',r1,r2 / r1,0,5 / r2,2,0 / r3,2,5', saying('--totals row')],
    [',Oslo,Rome,Soma / Oslo,0,5,40 / Rome,2,0,70 / Soma,30,9,0', saying('could be totals')],
  ])('a port that happens to add up stays: %s', (text, notes) => {
    expect(read(text)).toMatchObject({ ports: 3, notes });
  });

  test('a hub that adds up both ways stays, with a note', () => {
    expect(read(',a,b,c,hub / a,0,1,2,3 / b,4,0,5,9 / c,6,7,0,13 / hub,10,8,7,0')).toMatchObject({
      ports: 4,
      notes: saying('--totals both'),
    });
  });

  test('are settled by --totals', () => {
    expect(read(',A,B,C / A,1,1,2 / B,1,1,2 / C,2,2,4', { totals: 'both' })).toMatchObject({
      cells: [1, 1, 1, 1],
      notes: '',
    });
    expect(read('0,5,1,99 / 2,0,7,99 / 3,4,0,99', { totals: 'column' }).cells).toEqual(M);
  });
});

test.each([
  '-,5,1 / 2,–,7 / 3,4,—',
  'x 5 1 / 2 x 7 / 3 4 x',
  'NaN,5,1 / 2,NaN,7 / 3,4,NaN',
  ',A,B,C / A,n/a,5,1 / B,2,NULL,7 / C,3,4,#N/A',
  '3 3 / 0 5 1 / 2 0 7 / 3 4 0',
  '3 / 0,5,1 / 2,0,7 / 3,4,0',
  '3 / 0 5 1 2 0 7 3 4 0',
  '3 6 / 0 1 5 / 0 2 1 / 1 0 2 / 1 2 7 / 2 0 3 / 2 1 4',
  '6 / 0 1 5 / 0 2 1 / 1 0 2 / 1 2 7 / 2 0 3 / 2 1 4',
])('placeholders and counts: %s', (text) => {
  expect(read(text).cells).toEqual(M);
});

test('--empty names any other placeholder', () => {
  expect(read('0,? / 3,0', { empty: '?' }).cells).toEqual([0, 0, 3, 0]);
});

test('a series takes its interval from its dates, and its pairs from its header', () => {
  expect(read('time,B->A,A->B / 2024-01-01 00:00,1,2 / 2024-01-01 00:15,3,4')).toMatchObject({
    names: ['B', 'A'],
    matrices: [
      [0, 1, 2, 0],
      [0, 3, 4, 0],
    ],
    intervalSeconds: 900,
  });
  expect(read('time,a_a,b_a,a_b,b_b / 10:00,0,1,2,0 / 10:01,0,3,4,0').cells).toEqual([0, 2, 1, 0]);
  expect(read('time,w,x,y,z / 10:00,0,1,2,0 / 10:01,0,3,4,0')).toMatchObject({
    ports: 2,
    records: 2,
    intervalSeconds: 60,
  });
  expect(read('A->B,B->A / 1,2 / 3,4')).toMatchObject({ names: ['A', 'B'], records: 2 });
});

test.each([
  ['Traffic in Gb/s / 0,1 / 2,0', 'Gbps'],
  ['# unit: bytes / 0,1 / 2,0', 'B'],
  ['Mbit/s,A,B / A,0,1 / B,2,0', 'Mbps'],
  [',A (MB),B (MB) / A,0,1 / B,2,0', 'MB'],
  ['Cells on 100 Gb/s links / 0,1 / 2,0', undefined],
  ['Cells (100 Gb/s links) / 0,1 / 2,0', undefined],
  ['Plan (B) / 0,1 / 2,0', undefined],
  ['B,A,C / A,0,1 / C,2,0', undefined],
])('the unit of %s is %s', (text, unit) => {
  expect(read(text)).toMatchObject({ unit, cells: [0, 1, 2, 0] });
});

test.each([
  [',A,B / A,0,1 / A,2,0', 'two rows are labelled "A"'],
  [',A,A,B / A,0,1,1 / B,2,0,1', 'two columns are labelled "A"'],
  [',A,B,C / A,0,5,1 / ,2,0,7 / C,3,4,0', 'row 2 of its values has no label'],
  [',A,B,C / A,0,5,1 / B,2,7 / C,3,4,0', 'line 3 has 2 values'],
  [',A,B,C,D / A,0,5,1 / B,2,0,7 / C,3,4,0', 'line 2 has 3 values'],
  ['0,1,2,3 / 1,0,5,1 / 2,2,0,7 / 3,3,4,0', '--labels both'],
  ['0,101,102,103 / 101,0,5,1 / 102,5,0,7 / 103,1,7,0', '--labels both'],
  ['101,102,103 / 0,5,1 / 2,0,7 / 3,4,0', '--labels columns'],
  ['1,2,3 / 0,5,1 / 2,0,7 / 3,4,0', '--labels columns'],
  ['101,0,5,1 / 102,2,0,7 / 103,3,4,0', '--labels rows'],
  ['0,3356,174,701 / 3356,0,5,1 / 174,2,0,7 / 701,3,4,0', '--labels both'],
  ['0,20,30,40 / 10,1,0,0 / 20,0,2,0 / 30,0,0,3', '--labels both'],
  ['4 / 0 1 5 / 1 2 6 / 2 0 7', 'gives a count of 4'],
  ['0,N/A / 3,0', '--empty N/A'],
  ['5 / 0 5 1 1 / 2 0 7 1 / 3 4 0 1 / 1 1 1 0', 'gives a count of 5'],
  [' 0 1 ... 98 99 / 0 0 1 ... 2 3 / 1 4 5 ... 6 7', 'left out in printing'],
  [',A (MB),B (GB) / A,0,1 / B,2,0', 'different units'],
])('refuses %s', (text, message) => {
  expect(() => read(text)).toThrow(message);
});
