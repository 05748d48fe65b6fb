// Run by the guard of exclusive.ts, once the process that held a pty has died.
import { terminalCalls } from './system-calls.js';

const INHERITED_PORT = 3;

terminalCalls()?.setExclusive(INHERITED_PORT, false);
