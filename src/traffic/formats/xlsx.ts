// The cells of an Excel workbook, as the rows of a table.
import { InputError, quote } from '../../kernels/errors.js';
import { noted, NUMBER, placeOfChoice, quoteAll, type ReadOptions, type Traffic } from '../traffic-file.js';
import { filledWidth, numberField, tableOf, type Row, type Table } from './fields.js';
import { readTable } from './table.js';
import { elementsOf, type Element } from './xml-elements.js';
import type { Archive } from './zip.js';

const WORKBOOK = 'xl/workbook.xml';
const MOST = { columns: 2 ** 14, cells: 2 ** 26, strings: 2 ** 21, sheets: 1024 };
/** A sheet with fewer numbers is a cover or a page of notes. */
const LEAST_NUMBERS = 4;
/** The days from the start of each of Excel's calendars to 1970. */
const UNIX_DAY = { from1900: 25_569, from1904: 24_107 };

interface Sheet {
  readonly name: string;
  readonly path: string;
  readonly isHidden: boolean;
}

interface Workbook {
  readonly sheets: Sheet[];
  readonly strings: string[];
  /** For each style, whether it shows a number as a date or a time. */
  readonly dateStyles: boolean[];
  readonly unixDay: number;
  /** A program wrote it, and left its formulas for a spreadsheet to work out. */
  readonly isUncalculated: boolean;
  elementsOf(path: string): Iterable<[Element, Element]>;
}

export function isXlsx(archive: Archive): boolean {
  return archive.has(WORKBOOK);
}

/** The sheet that is named, or else the first visible one that holds a table of numbers. */
export function readXlsx(archive: Archive, options: ReadOptions): Traffic {
  const workbook = openWorkbook(archive);
  const names = workbook.sheets.map(({ name }) => name);
  const sheets =
    options.sheet === undefined
      ? workbook.sheets.filter(({ isHidden }) => !isHidden)
      : workbook.sheets.filter((_, place) => place === placeOfChoice(options.sheet ?? '', names));
  if (sheets.length === 0 && options.sheet !== undefined)
    throw new InputError(`--sheet is ${quote(options.sheet)}, but its sheets are ${quoteAll(names)}`);
  const inSheet = <T>({ name }: Sheet, act: () => T): T => {
    try {
      return act();
    } catch (error) {
      const others =
        names.length > 1 && options.sheet === undefined
          ? `; --sheet picks another of ${quoteAll(names)}`
          : '';
      throw error instanceof InputError
        ? new InputError(`sheet ${quote(name)}: ${error.message}${others}`)
        : error;
    }
  };
  let chosen: { sheet: Sheet; table: Table; numbers: number } | undefined;
  for (const sheet of sheets) {
    const table = inSheet(sheet, () => tableOfSheet(workbook, sheet));
    const numbers = table.head
      .slice(0, 64)
      .flatMap(({ fields }) => fields.filter((field) => NUMBER.test(field))).length;
    if (!chosen || numbers > chosen.numbers) chosen = { sheet, table, numbers };
    if (numbers >= LEAST_NUMBERS) break;
  }
  if (!chosen) throw new InputError('it holds no matrix');
  const { sheet, table } = chosen;
  const others = names.filter((name) => name !== sheet.name);
  return noted(
    { ...inSheet(sheet, () => readTable(table, options)), format: 'xlsx' },
    options.sheet === undefined &&
      others.length > 0 &&
      `its sheet ${quote(sheet.name)} was read, and not ${quoteAll(others)}; --sheet picks another`,
  );
}

function openWorkbook(archive: Archive): Workbook {
  const inPart = (path: string): Iterable<[Element, Element]> => {
    const source = archive.get(path)?.();
    return source ? elementsOf(source) : [];
  };
  const [paths, parts] = [new Map<string, string>(), new Map<string, string>()];
  for (const [{ attributes }] of inPart('xl/_rels/workbook.xml.rels')) {
    const { Id = '', Type = '', Target = '' } = attributes;
    const path = Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`;
    paths.set(Id, path);
    parts.set(Type.slice(Type.lastIndexOf('/') + 1), path);
  }
  const sheets: Sheet[] = [];
  let [unixDay, isUncalculated] = [UNIX_DAY.from1900, false];
  for (const [{ name, attributes }] of inPart(WORKBOOK)) {
    if (name === 'workbookPr' && /^(1|true)$/.test(attributes.date1904 ?? '')) unixDay = UNIX_DAY.from1904;
    if (name === 'calcPr') isUncalculated = /^(1|true)$/.test(attributes.fullCalcOnLoad ?? '');
    if (name !== 'sheet') continue;
    const path = paths.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1] ?? '') ?? '';
    if (!archive.has(path) || sheets.some((sheet) => sheet.path === path))
      throw new InputError(`it is damaged: its sheet ${quote(attributes.name)} is missing`);
    if (
      sheets.push({ name: attributes.name ?? '', path, isHidden: /hidden/i.test(attributes.state ?? '') }) >
      MOST.sheets
    )
      throw new InputError(`it has over ${MOST.sheets} sheets, which is the limit`);
  }
  return {
    sheets,
    unixDay,
    isUncalculated,
    strings: stringsOf(inPart(parts.get('sharedStrings') ?? 'xl/sharedStrings.xml')),
    dateStyles: dateStylesOf(inPart(parts.get('styles') ?? 'xl/styles.xml')),
    elementsOf: inPart,
  };
}

/** A string may come in runs of different fonts, and with a guide to its sound, which is no part of it. */
function isText({ name }: Element, parent: Element): boolean {
  return name === 't' && parent.name !== 'rPh';
}

function stringsOf(elements: Iterable<[Element, Element]>): string[] {
  const strings: string[] = [];
  let text = '';
  for (const [element, parent] of elements) {
    if (isText(element, parent)) text += element.text;
    if (element.name !== 'si') continue;
    if (strings.push(text) > MOST.strings)
      throw new InputError('it has over 2^21 different strings, which is the limit; save the sheet as CSV');
    text = '';
  }
  return strings;
}

function dateStylesOf(elements: Iterable<[Element, Element]>): boolean[] {
  // The numbers of the built-in formats for dates and times.
  const dateFormats = new Set([14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47].map(String));
  const styles: boolean[] = [];
  for (const [{ name, attributes }, parent] of elements) {
    const { numFmtId = '', formatCode = '' } = attributes;
    if (
      name === 'numFmt' &&
      /^[^0#?]*(yy|dd|h:|:ss|d\/|\/d)/i.test(formatCode.slice(0, 256).replace(/"[^"]*"|\[[^\]]*\]/g, ''))
    )
      dateFormats.add(numFmtId);
    if (name === 'xf' && parent.name === 'cellXfs') styles.push(dateFormats.has(numFmtId));
  }
  return styles;
}

/** A sheet stores only the cells that hold something, so its rows are filled out to one width, as in a CSV file. */
function tableOfSheet(workbook: Workbook, { path }: Sheet): Table {
  const table = tableOf('xlsx', 'row', () => rowsOf(workbook, path));
  const widest = Math.max(0, ...table.head.map(filledWidth));
  // With a blank diagonal, the last column of a matrix can be empty.
  const width =
    widest === table.head.length - 1 && table.head.every(({ fields }, row) => !fields[row])
      ? widest + 1
      : widest;
  const filledOut = ({ line, fields }: Row): Row => ({
    line,
    fields: Array.from({ length: Math.max(width, fields.length) }, (_, column) => fields[column] ?? ''),
  });
  return {
    ...table,
    head: table.head.map(filledOut),
    *rowsFrom(line) {
      for (const row of table.rowsFrom(line)) yield filledOut(row);
    },
  };
}

function* rowsOf(workbook: Workbook, path: string): Generator<Row> {
  let [line, column, widest, rows] = [0, -1, 0, 0];
  let fields: string[] = [];
  let [zeroFormula, hasResults] = [undefined as string | undefined, false];
  let [stored, hasFormula] = [undefined as string | undefined, false];
  for (const [element, parent] of workbook.elementsOf(path)) {
    const { name, attributes, text } = element;
    if (name === 'v' || isText(element, parent)) stored = (stored ?? '') + text;
    if (name === 'f' && parent.name === 'c') hasFormula = true;
    if (name === 'c' && parent.name === 'row') {
      column = attributes.r === undefined ? column + 1 : columnOf(attributes.r);
      if (!(column >= 0 && column < MOST.columns))
        throw new InputError(`it is damaged: there is no cell ${quote(attributes.r)}`);
      if (hasFormula && !stored && attributes.t !== 'str') throw unsaved(attributes.r);
      if (hasFormula && stored === '0') zeroFormula ??= attributes.r;
      else hasResults ||= hasFormula;
      const field = fieldOf(stored ?? '', attributes, workbook);
      if (field !== '') {
        while (fields.length < column) fields.push('');
        fields[column] = field;
      }
      [stored, hasFormula] = [undefined, false];
    }
    if (name !== 'row') continue;
    line = Number(attributes.r) > line ? Number(attributes.r) : line + 1;
    widest = Math.max(widest, fields.length);
    if (fields.length > 0 && ++rows * widest > MOST.cells)
      throw new InputError('it spans over 2^26 cells, which is the limit; save it as CSV');
    if (fields.length > 0) yield { line, fields };
    [fields, column] = [[], -1];
  }
  // Some programs save 0 as the result of every formula.
  if (workbook.isUncalculated && zeroFormula !== undefined && !hasResults) throw unsaved(zeroFormula);
}

function unsaved(cell: string | undefined): InputError {
  return new InputError(
    `the formula in cell ${quote(cell)} has no saved result; open the workbook in a spreadsheet and save it`,
  );
}

/** From 0, of a cell such as AB12. */
function columnOf(cell: string): number {
  const letters = /^[A-Z]{1,3}(?=\d)/.exec(cell)?.[0] ?? '';
  return Array.from(letters).reduce((number, letter) => 26 * number + parseInt(letter, 36) - 9, 0) - 1;
}

function fieldOf(
  stored: string,
  { t: type = 'n', s: style }: Element['attributes'],
  workbook: Workbook,
): string {
  if (stored === '') return '';
  if (type === 's') {
    const text = workbook.strings[Number(stored)] as string | undefined;
    if (text === undefined) throw new InputError('it is damaged: a cell names a string that is missing');
    return text.trim();
  }
  if (type === 'b') return stored === '1' ? 'TRUE' : 'FALSE';
  if (type !== 'n' || !NUMBER.test(stored)) return stored.trim();
  if (!workbook.dateStyles[Number(style ?? 0)]) return numberField(Number(stored));
  const date = new Date(Math.round((Number(stored) - workbook.unixDay) * 86_400_000));
  return Number.isNaN(date.getTime()) ? stored : date.toISOString().replace(/(\.000)?Z$/, '');
}
