import { parseYaml } from '../../config/yaml-file.js';
import { InputError } from '../../kernels/errors.js';
import { readTextFile } from '../../traffic/text-file.js';

const MAX_JSON_BYTES = 256 * 2 ** 20;
const MAX_YAML_BYTES = 4 * 2 ** 20;

/** Reads a YAML or JSON file and hands its data to `use`, whose complaints then name the file. */
export function withDataFile<T>(path: string, use: (data: unknown) => T): T {
  const data = parseData(path, readTextFile(path, MAX_JSON_BYTES));
  const rename = (error: unknown): never => {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  };
  try {
    const result = use(data);
    return result instanceof Promise ? (result.catch(rename) as T) : result;
  } catch (error) {
    return rename(error);
  }
}

/** JSON is tried first, because a YAML parser takes a hundred times as long over it. */
function parseData(path: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    if (text.length > MAX_YAML_BYTES)
      throw new InputError(`${path}: it is not valid JSON, and YAML is limited to 4 MiB`);
    return parseYaml(path, text).data;
  }
}
