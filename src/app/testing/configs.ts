import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseDocument } from 'yaml';
import { parseConfig } from '../../config/load.js';

const FOLDER = fileURLToPath(new URL('../../../board-configs/', import.meta.url));

export const BOARD_CONFIGS = readdirSync(FOLDER).filter((name) => name.endsWith('.yaml'));

/** A shipped configuration as YAML, with changes given by dotted key. Undefined removes a key. */
export function configText(name, changes = {}) {
  const document = parseDocument(readFileSync(FOLDER + name, 'utf8'));
  for (const [key, value] of Object.entries(changes)) {
    if (value === undefined) document.deleteIn(key.split('.'));
    else document.setIn(key.split('.'), value);
  }
  return document.toString();
}

export function boardConfig(name, changes = {}) {
  return parseConfig(FOLDER + name, configText(name, changes));
}
