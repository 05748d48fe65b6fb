import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { objectionToNode } from './node-version.js';

test('the command takes the Nodes that the manifest names, and no others', () => {
  expect(JSON.parse(readFileSync('package.json', 'utf8')).engines.node).toBe('^20.19 || >=22.6');
  for (const version of ['20.19.0', '20.20.2', '22.6.0', '22.22.3', '23.0.0', '24.3.0', '100.0.0'])
    expect(objectionToNode(version)).toBeUndefined();
  for (const version of ['16.20.2', '18.20.8', '20.9.0', '20.18.3', '21.7.3', '22.5.1'])
    expect(objectionToNode(version)).toContain(`Node ${version} is too old`);
});
