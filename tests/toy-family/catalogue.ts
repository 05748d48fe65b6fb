import { z } from 'zod';
import { withExamples } from '../../contract/catalogue.js';
import { parseProblem } from '../../contract/problem.js';
import { fullestTurn } from './fullest-turn.js';

export const CATALOGUE = withExamples('toy', 'Heddle', [
  {
    id: 'fullest-turn',
    summary: 'The rotation whose queues hold most.',
    guarantee: 'None.',
    roles: ['planned'],
    solve(problem) {
      const { demand } = parseProblem(z.strictObject({ demand: z.array(z.array(z.int())) }), problem);
      return { turn: fullestTurn(demand.flat(), demand.length, 0) };
    },
  },
]);
