import { showBoard } from './board.js';
import { ownBoard } from './broker.js';
import { showFleet } from './fleet.js';

const query = new URLSearchParams(location.search);
const name = query.has('boards') ? undefined : (query.get('board') ?? ownBoard);
// Any other name could hold a wildcard, and mix the boards up.
if (name !== undefined && /^\w[\w.-]{0,63}$/.test(name)) showBoard(name);
else showFleet();
