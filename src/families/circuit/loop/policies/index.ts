import type { PolicyName } from '../../part.js';
import { paced } from '../paced.js';
import type { LoopContext, LoopPolicy } from '../policy.js';
import { backlog } from './backlog.js';
import { Fair } from './fair.js';
import { forecast } from './forecast.js';
import { Predictive } from './predictive.js';
import { rotor } from './rotor.js';

export const LOOP_POLICIES: Record<PolicyName, (context: LoopContext) => LoopPolicy> = {
  predictive: (context) => new Predictive(context),
  backlog: (context) => paced(backlog(context), context),
  forecast,
  rotor,
  fair: (context) => paced(new Fair(context), context),
};
