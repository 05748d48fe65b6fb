import { parseYaml } from '../../config/yaml-file.js';
import type { CommandInfo } from '../../contract/command.js';
import { InputError, quote } from '../../kernels/errors.js';
import { withDataFile } from './data-file.js';
import { portCalled, type PortNames } from './port-text.js';

interface ArgumentsSchema {
  readonly properties?: Record<string, { type?: string } | undefined>;
  readonly required?: string[];
}

export function usageOf({ name, arguments: schema }: CommandInfo): string {
  const { properties = {}, required = [] } = schema as ArgumentsSchema;
  const words = Object.keys(properties).map((key) => (required.includes(key) ? `<${key}>` : `[${key}]`));
  return [name, ...words].join(' ');
}

export function isPortKey(key: string): boolean {
  return ['port', 'input', 'output'].includes(key);
}

export function portArgumentsOf({ arguments: schema }: CommandInfo): string[] {
  return Object.keys((schema as ArgumentsSchema).properties ?? {}).filter(isPortKey);
}

/** A word is `name=value`, or a bare value for the next argument not yet given. A value is YAML, or `@file`. */
export function argumentsFrom(
  words: readonly string[],
  command: CommandInfo,
  portNames?: PortNames,
): Record<string, unknown> {
  const { properties = {} } = command.arguments as ArgumentsSchema;
  const pairs = words.map(
    (word) => (portNames?.includes(word) ? null : /^(\w+)=(.*)$/s.exec(word))?.slice(1) ?? ['', word],
  );
  const unnamed = Object.keys(properties).filter((key) => !pairs.some(([name]) => name === key));
  const entries = pairs.map(([name, text]) => {
    const key = name || unnamed.shift();
    if (key === undefined || !Object.hasOwn(properties, key))
      throw new InputError(`${quote(name || text)} is not expected; write: heddle ctl ${usageOf(command)}`);
    if (portNames && isPortKey(key)) return [key, portCalled(text, name !== '', portNames)] as const;
    if (text.startsWith('@')) return [key, withDataFile(text.slice(1), (data) => data)] as const;
    return [key, properties[key]?.type === 'string' ? text : parseYaml(key, text).data] as const;
  });
  return Object.fromEntries(entries);
}
