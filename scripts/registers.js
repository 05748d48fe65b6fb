// Turns firmware-bridge/registers.yaml into constants for TypeScript, C and Verilog.
import { Buffer } from 'node:buffer';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { parse } from 'yaml';

const NOTICE = '// Generated from firmware-bridge/registers.yaml by `npm run build`. Do not edit.';

function layOut(registers, firstOffset) {
  let end = firstOffset;
  const fields = Object.entries(registers).map(([name, [words, writer, meaning]]) => {
    end += 4 * words;
    return [name, end - 4 * words, `${meaning}. Written by the ${writer}.`];
  });
  return [...fields, ['size', end, 'The bytes before any array, or before what follows.']];
}

/** Groups of [name, value, meaning]. */
function readGroups() {
  const { header, commands, blocks } = parse(readFileSync('firmware-bridge/registers.yaml', 'utf8'));
  const headerFields = layOut(header, 0);
  const blockFields = ({ type, version, registers }) => [
    ['blockType', Buffer.from(type).readUInt32LE(), `"${type}"`],
    ['blockVersion', version, 'The layout below.'],
    ...layOut(registers, headerFields.at(-1)[1]),
  ];
  return Object.entries({
    header: headerFields,
    code: Object.entries(commands).map(([name, code]) => [name, code, 'A value of COMMAND_CODE.']),
    ...Object.fromEntries(Object.entries(blocks).map(([name, block]) => [name, blockFields(block)])),
  });
}

function writeIfChanged(path, lines) {
  const text = `${[NOTICE, ...lines].join('\n')}\n`;
  mkdirSync(dirname(path), { recursive: true });
  if (!existsSync(path) || readFileSync(path, 'utf8') !== text) writeFileSync(path, text);
}

export function generateRegisters() {
  const groups = readGroups();
  const upper = (name) => name.replace(/[A-Z]/g, '_$&').toUpperCase();
  const definitions = (define) =>
    groups.flatMap(([group, fields]) => [
      '',
      ...fields.map(
        ([name, value, meaning]) =>
          `${define(`HEDDLE_${upper(group)}_${upper(name)}`, value.toString(16))} // ${meaning}`,
      ),
    ]);
  writeIfChanged(
    'src/link/generated/registers.ts',
    groups.map(
      ([group, fields]) => `export const ${upper(group)} = ${JSON.stringify(Object.fromEntries(fields))};`,
    ),
  );
  writeIfChanged('firmware-bridge/include/heddle_registers.h', [
    '#ifndef HEDDLE_REGISTERS_H',
    '#define HEDDLE_REGISTERS_H',
    ...definitions((name, hex) => `#define ${name} 0x${hex}u`),
    '\n#endif',
  ]);
  writeIfChanged(
    'firmware-bridge/rtl/heddle_registers.vh',
    definitions((name, hex) => `localparam [31:0] ${name} = 32'h${hex};`),
  );
}
