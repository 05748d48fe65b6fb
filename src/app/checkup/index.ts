// What `heddle doctor` looks at. Nothing here changes a file, or touches a board whose daemon answers.
import { statePathOf } from '../../config/load.js';
import type { Config } from '../../config/schema.js';
import { checkLink } from './board.js';
import { checkBroker } from './broker.js';
import { askEmbeddedBroker, askPage, checkListeners } from './listeners.js';
import { ok, type Finding } from './outcome.js';
import { checkSecrets } from './secrets.js';
import { checkState } from './state.js';

export type { Finding };

export async function checkup(path: string, config: Config): Promise<Finding[]> {
  const { route, findings: secrets } = checkSecrets(config);
  const findings = [...secrets, { check: 'state', ...checkState(statePathOf(path, config)) }];
  // The page's own broker still answers when an outside one is the trouble.
  let running = config.mqtt.url === undefined ? await askEmbeddedBroker(config) : await askPage(config);
  if (route) {
    const { outcome, status } = await checkBroker(route, config, running);
    findings.push({ check: 'broker', ...outcome });
    running ??= status;
  } else if (running && config.mqtt.url === undefined) {
    findings.push({ check: 'broker', ...ok('the embedded broker takes the login, and its daemon answers') });
  }
  if (!running) findings.push(...(await checkListeners(config)));
  return [...findings, ...(await checkLink(config, running))];
}
